import type { Settings } from '../../../src/model/recipe';
import { formatLength } from '../../controls/format';

const [left, right, middle, halfWidth] = [22, 306, 48, 38];

const lengthIn = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);
const named = (name: string, length?: number) =>
  length === undefined ? name : `${name} ${formatLength(length, 'mm', 5)}`;

/** The scanner from above, with each length of the form in its place, and the voxel size that they give. */
export function BeamDiagram({ setup, hasSource }: { readonly setup: Settings; readonly hasSource: boolean }) {
  const [toAxis, toDetector] = [lengthIn(setup.sourceToAxis), lengthIn(setup.sourceToDetector)];
  const pixel = Array.isArray(setup.pixel) ? lengthIn(setup.pixel[0]) : undefined;
  const ratio = hasSource ? toAxis && toDetector && toAxis / toDetector : 1;
  const share = hasSource ? Math.min(0.85, Math.max(0.3, ratio ?? 0.5)) : 0.6;
  const axis = left + share * (right - left);
  const opening = hasSource ? 0 : halfWidth;
  const radius = 0.75 * halfWidth * (hasSource ? share : 1);
  return (
    <svg
      className="beam-diagram"
      viewBox={`0 ${hasSource ? 0 : -16} 340 140`}
      role="img"
      aria-label="The scanner from above"
    >
      <path
        className="beam"
        d={`M${left} ${middle - opening}L${right} ${middle - halfWidth}v${2 * halfWidth}L${left} ${middle + opening}z`}
      />
      <path className="guide" d={`M${left} ${middle}H${right}`} />
      <circle className="object" cx={axis} cy={middle} r={radius} />
      <path d={`M${axis - 3} ${middle}h6m-3 -3v6`} />
      <path className="detector" d={`M${right + 2} ${middle - halfWidth}v${2 * halfWidth}`} />
      <text transform={`translate(${right + 14} ${middle}) rotate(90)`} textAnchor="middle">
        {named('Pixel', pixel)}
      </text>
      {hasSource && (
        <>
          <circle className="source" cx={left} cy={middle} r={4} />
          <path
            className="guide"
            d={`M${left} ${middle}V132M${axis} ${middle}V110M${right} ${middle + halfWidth}V132`}
          />
          <path d={`M${left} 103v8m0 -4H${axis}m0 -4v8M${left} 127v8m0 -4H${right}m0 -4v8`} />
          <text x={left + 5} y={102}>
            {named('Source to axis', toAxis)}
          </text>
          <text x={left + 5} y={126}>
            {named('Source to detector', toDetector)}
          </text>
        </>
      )}
      {ratio && pixel && (
        <text x={left} y={hasSource ? 14 : 110}>
          Voxel {formatLength(pixel * ratio, 'mm')}
        </text>
      )}
    </svg>
  );
}
