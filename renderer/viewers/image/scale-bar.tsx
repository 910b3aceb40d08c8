import { formatLength, roundStep } from '../../controls/format';
import { useViewport } from './viewport';

/** A bar of a round length, up to a quarter of the viewer's width. */
export function ScaleBar({ unit }: { readonly unit: string }) {
  const { scale, width } = useViewport();
  const length = roundStep(Math.min(140, width / 4) / scale[0]);
  return (
    <div className="scale-bar" style={{ width: length * scale[0] }}>
      {formatLength(length, unit)}
    </div>
  );
}
