// Into and out of the projector's arrays, in which rows and slices are innermost.
import type { RunOptions } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { defineTask, sharedFloats } from '../../compute/task';
import { clamp } from '../../math/scalar';
import { type Grid, positionAt, sizeOf, spacingOf } from '../../model/grid';
import { lengthOf, type Range } from '../../model/range';
import { binBand, rowsBeforeBinning } from '../band';
import { type Geometry, radians } from '../geometry';
import { resampleUpright, rowsUnder, uprightDetector } from '../upright';
import { type ViewSource, withViews } from '../views/view-source';
import { type PreparedViews, ViewSupply, viewRanges } from '../views/view-supply';
import type { Support } from './support';

/** Only a roll calls for resampling: the projector follows a curved detector itself. */
const resampled = ({ averaged }: Support): Geometry =>
  averaged.roll === 0 ? { ...averaged, curved: false } : averaged;

function scanRowsOf(support: Support): Range {
  const geometry = resampled(support);
  return rowsBeforeBinning(
    rowsUnder(geometry, uprightDetector(geometry), support.rows[0], support.rows[support.rows.length - 1]),
    support.averaging[1],
  );
}

interface LoadInput {
  readonly source: ViewSource;
  readonly support: Support;
  readonly views: readonly number[];
  readonly target: Float32Array;
}

const loadRays = defineTask('iterative.loadRays', ({ source, support, views, target }: LoadInput, context) => {
  const { columns, rows } = support.level;
  const image = new Float32Array(rows * columns);
  return withViews(source, context, async (read) => {
    for (const [place, view] of views.entries()) {
      resampleUpright(
        resampled(support),
        view,
        binBand(await read(view, scanRowsOf(support)), support.averaging),
        support.rows,
        image,
      );
      for (let column = 0, at = place * image.length; column < columns; column++) {
        for (let row = 0; row < rows; row++) target[at++] = image[row * columns + column];
      }
    }
  });
});

/** The corrected line integrals of some views, in that order, as [view][column][row]. */
export async function loadMeasured(prepared: PreparedViews, support: Support, views: readonly number[], work: Work) {
  const raysPerView = support.level.columns * support.level.rows;
  const measured = sharedFloats(views.length * raysPerView);
  const rows = scanRowsOf(support);
  const supply = new ViewSupply(prepared, { mostRows: lengthOf(rows), remember: true }, work);
  const options: RunOptions = { signal: work.signal };
  try {
    const source = await supply.provide(rows, options);
    const inputs = viewRanges(views.length, work).map(({ first, end }) => ({
      source,
      support,
      views: views.slice(first, end),
      target: measured.subarray(first * raysPerView),
    }));
    supply.countRepairs(await work.pool.map(loadRays, inputs, options));
  } finally {
    await supply.close();
  }
  return { measured, warnings: supply.warnings() };
}

interface SampleInput {
  /** As [y][x][z]. */
  readonly volume: Float32Array;
  readonly from: Grid;
  /** Turned as `from` is. */
  readonly to: Grid;
}

/** The volume on another grid, as shared [z][y][x]: linear along x and y, and the nearest slice. On its own lattice that is a copy. */
export const sampleVolume = defineTask('iterative.sample', ({ volume, from, to }: SampleInput) => {
  const [source, size, spacing] = [sizeOf(from), sizeOf(to), spacingOf(from)];
  const turn = radians(from.rotation ?? 0);
  const [x, y] = [to.centre[0] - from.centre[0], to.centre[1] - from.centre[1]];
  const apart = [
    x * Math.cos(turn) + y * Math.sin(turn),
    y * Math.cos(turn) - x * Math.sin(turn),
    (to.centre[2] ?? from.centre[2]) - from.centre[2],
  ];
  const [xs, ys, zs] = size.map((count, axis) =>
    Array.from({ length: count }, (_, i) => {
      const index =
        (apart[axis] + positionAt(to, axis, i) - (to.centre[axis] ?? 0)) / spacing[axis] + (source[axis] - 1) / 2;
      return clamp(
        axis === 2 || Math.abs(index - Math.round(index)) < 1e-4 ? Math.round(index) : index,
        0,
        source[axis] - 1,
      );
    }),
  );
  const values = sharedFloats(size[0] * size[1] * size[2]);
  const startOf = (column: number, row: number) => (row * source[0] + column) * source[2];
  for (const [j, row] of ys.entries()) {
    for (const [i, column] of xs.entries()) {
      const [left, right, near, far] = [Math.floor(column), Math.ceil(column), Math.floor(row), Math.ceil(row)];
      const [a, b, c, d] = [startOf(left, near), startOf(right, near), startOf(left, far), startOf(right, far)];
      for (let k = 0; k < zs.length; k++) {
        const z = zs[k];
        const nearValue = volume[a + z] + (column - left) * (volume[b + z] - volume[a + z]);
        const farValue = volume[c + z] + (column - left) * (volume[d + z] - volume[c + z]);
        values[(k * size[1] + j) * size[0] + i] = nearValue + (row - near) * (farValue - nearValue);
      }
    }
  }
  return values;
});

export const transferTasks = [loadRays, sampleVolume];
