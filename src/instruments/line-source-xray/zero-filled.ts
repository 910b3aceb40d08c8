// The paper's baseline (Section 5.3). The line (θ, t) is x cos θ + (y − the tunnel's middle) sin θ = t.
import { defineTask } from '../../compute/task';
import { convolveEven } from '../../math/convolution';
import { type Matrix, matrixOf, rowsOf } from '../../math/dense/matrix';
import { bilinear } from '../../math/interpolation';
import { radians } from '../../xray/geometry';
import type { ViewAxis } from '../raw-data';
import { backprojectProfiles, profilesOf } from '../shared/profile-backprojection';
import type { RailData } from './rail-data';

const angles: ViewAxis = { title: 'Angle of the normal', unit: '°', first: -89.5, step: 1, count: 180 };
const angleAt = (index: number) => radians(angles.first + index * angles.step);

export interface ParallelSinogram {
  readonly angles: ViewAxis;
  readonly offsets: ViewAxis;
  /** As [angle][offset]. A line that meets no source is NaN. */
  readonly lines: Matrix;
}

export function parallelSinogram(data: RailData): ParallelSinogram {
  const { halfWidth, near, far } = data.setup;
  const step = Math.min(...data.grid.spacing);
  const reach = Math.floor(Math.hypot(halfWidth, (far - near) / 2) / step) + 2;
  const offsets = { title: 'Offset', unit: 'mm', first: -reach * step, step, count: 2 * reach + 1 };
  return {
    angles,
    offsets,
    lines: matrixOf(angles.count, offsets.count, (angle, i) => readLine(data, angleAt(angle), (i - reach) * step)),
  };
}

/** From the source at which the line meets the rail, to the array through which it leaves the tunnel. */
function readLine({ setup, grid, top, left, right }: RailData, angle: number, offset: number): number {
  const { sourceHalfLength, halfWidth, near, far } = setup;
  const [cosine, sine, middle] = [Math.cos(angle), Math.sin(angle), grid.centre[1]];
  const xAt = (y: number) => (offset - (y - middle) * sine) / cosine;
  if (Math.abs(xAt(0)) > sourceHalfLength) return Number.NaN;
  const source = ((xAt(0) / sourceHalfLength + 1) * (top.rows - 1)) / 2;
  const read = ({ values, columns, rows }: Matrix, element: number) =>
    element < 0 || element > columns - 1 ? 0 : bilinear(values, columns, rows, element, source);
  const onRoof = xAt(far);
  if (Math.abs(onRoof) <= halfWidth) return read(top, (onRoof + halfWidth) / grid.spacing[0]);
  const height = middle + (offset - Math.sign(onRoof) * halfWidth * cosine) / sine;
  return read(onRoof > 0 ? right : left, (height - near) / grid.spacing[1]);
}

/** Filtered backprojection, with zeros for the missing lines. */
export const backprojectZeroFilled = defineTask('line-source-xray.fbp', (data: RailData, context) => {
  const { offsets, lines } = parallelSinogram(data);
  const scale = Math.PI / (angles.count * offsets.step);
  const ramp = Float64Array.from(
    { length: offsets.count },
    (_, lag) => scale * (lag === 0 ? 0.25 : -(lag % 2) / (Math.PI * lag) ** 2),
  );
  const rows = rowsOf(lines).map((row) =>
    convolveEven(
      row.map((value) => value || 0),
      ramp,
    ),
  );
  const normals = rows.map((_, angle) => [Math.cos(angleAt(angle)), Math.sin(angleAt(angle)), 0] as const);
  const grid = { ...data.grid, centre: [0, 0] };
  return Float64Array.from(
    backprojectProfiles({ ...profilesOf(rows, normals, offsets.first, offsets.step), grid }, context),
  );
});
