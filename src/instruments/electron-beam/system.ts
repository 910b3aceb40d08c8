import { defineTask } from '../../compute/task';
import { type AddToRow, type SparseMatrix, sparseFromRows } from '../../math/sparse';
import type { PlanePoint } from '../../model/drawing';
import { InputError } from '../../model/errors';
import { type Grid, positionAt } from '../../model/grid';
import type { Pipe, Ray } from './setup';

/** The rays that cross the pipe, and the pixels that it covers. It is plain data, and the same for every frame. */
export interface PipeSystem {
  readonly grid: Grid;
  /** The share of each pixel that lies in the wall, and in the bore. */
  readonly wall: Float64Array;
  readonly bore: Float64Array;
  /** The pixels that the pipe covers at all. The rest stay 0. */
  readonly support: Int32Array;
  /** Which of the scan's rays each row of the matrix is, and its gain. */
  readonly rays: Int32Array;
  readonly gains: Float64Array;
  /** The length in mm that each ray counts in each pixel of the support, as [ray][pixel of the grid]. */
  readonly matrix: SparseMatrix;
}

export const buildSystem = defineTask(
  'electron-beam.system',
  (input: { rays: readonly Ray[]; pipe: Pipe; grid: Grid }, context): PipeSystem => {
    const { rays, pipe, grid } = input;
    const [whole, bore] = [pipe.outerRadius, pipe.innerRadius].map((radius) => coverOf(grid, pipe.centre, radius));
    const traceInside = (ray: number, add: AddToRow) =>
      trace(rays[ray], grid, (pixel, length) => whole[pixel] > 0 && add(pixel, length));
    const crosses = (ray: number) => {
      let chord = 0;
      traceInside(ray, (_, length) => {
        chord += length;
      });
      return rays[ray].gain > 0 && chord > 0;
    };
    const used = Int32Array.from(rays.keys()).filter(crosses);
    if (used.length === 0)
      throw new InputError('No ray crosses the pipe. Check setup.pipe, data.sourceAngles and data.detectorAngles.');
    const fillRow = (row: number, add: AddToRow) => {
      context.throwIfCancelled();
      traceInside(used[row], add);
    };
    return {
      grid,
      bore,
      wall: whole.map((share, pixel) => share - bore[pixel]),
      support: Int32Array.from(whole.keys()).filter((pixel) => whole[pixel] > 0),
      rays: used,
      gains: Float64Array.from(used, (ray) => rays[ray].gain),
      matrix: sparseFromRows(used.length, whole.length, fillRow, { precision: 'single', isShared: true }),
    };
  },
);

const samples = 8;

/** The share of each pixel that a disc covers, from 8 × 8 samples. */
function coverOf(grid: Grid, centre: PlanePoint, radius: number): Float64Array {
  const [columns, rows] = grid.size;
  const [across, up] = [0, 1].map((axis) =>
    Array.from(
      { length: grid.size[axis] * samples },
      (_, i) => (positionAt(grid, axis, (i + 0.5) / samples - 0.5) - centre[axis]) ** 2,
    ),
  );
  const shares = new Float64Array(columns * rows);
  for (let y = 0; y < up.length; y++) {
    for (let x = 0; x < across.length; x++)
      if (across[x] + up[y] <= radius ** 2)
        shares[Math.floor(y / samples) * columns + Math.floor(x / samples)] += 1 / samples ** 2;
  }
  return shares;
}

/** Joseph's projector: one sample in each column that the ray passes, or each row if it is steep, linear across it. */
function trace({ from, to }: Ray, grid: Grid, visit: (pixel: number, length: number) => void): void {
  const steps = [0, 1].map((axis) => (to[axis] - from[axis]) / grid.spacing[axis]);
  const start = [0, 1].map((axis) => (from[axis] - positionAt(grid, axis, 0)) / grid.spacing[axis]);
  const along = Math.abs(steps[0]) >= Math.abs(steps[1]) ? 0 : 1;
  const across = 1 - along;
  const strides = [1, grid.size[0]];
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]) / Math.abs(steps[along]);
  for (let line = 0; line < grid.size[along]; line++) {
    const place = start[across] + ((line - start[along]) * steps[across]) / steps[along];
    const below = Math.floor(place);
    const pixel = line * strides[along] + below * strides[across];
    if (below >= 0 && below < grid.size[across]) visit(pixel, length * (below + 1 - place));
    if (below >= -1 && below < grid.size[across] - 1) visit(pixel + strides[across], length * (place - below));
  }
}
