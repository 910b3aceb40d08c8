import { withUnit } from '../../../src/analysis/csv';
import type { VolumeHeader } from '../../../src/model/volume';
import { extentOf, type Picture, topValueAt } from '../../viewers/image/picture';
import { Plot } from '../../viewers/plot/plot';
import { profileAxis } from '../../viewers/plot/profile-axis';

interface PreviewCurveProps {
  readonly header: VolumeHeader;
  readonly curves: readonly { readonly label: string; readonly pictures: readonly Picture[] }[];
}

/** The preview of a result with one axis. */
export function PreviewCurve({ header, curves }: PreviewCurveProps) {
  const sharpest = curves[0].pictures.at(-1);
  const [first, last] = sharpest ? extentOf(sharpest).x : [0, 1];
  const count = sharpest?.width ?? 0;
  const x = Array.from({ length: count }, (_, index) => first + ((index + 0.5) * (last - first)) / count);
  return (
    <div className="preview-curve">
      <Plot
        label="Preview slice"
        {...profileAxis(header, x)}
        yLabel={withUnit(header.quantity, header.valueUnit)}
        series={curves.map(({ label, pictures }) => ({
          label,
          values: x.map((at) => topValueAt(pictures, at, 0) ?? Number.NaN),
        }))}
      />
    </div>
  );
}
