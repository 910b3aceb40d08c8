import type { PlanePoint } from '../../model/drawing';
import { InputError } from '../../model/errors';
import { type Grid, positionAt } from '../../model/grid';

/**
 * The grid of a result that is found all at once: `usual`, changed as far as the scan and the recipe say. A size or a
 * spacing that is given alone keeps the usual extent.
 */
export function completeGrid(given: Partial<Grid>, usual: Grid, mostSamples: number): Grid {
  const axes = usual.size.length;
  const wrong = (['size', 'spacing', 'centre'] as const).find((key) => given[key] && given[key].length !== axes);
  if (wrong)
    throw new InputError(
      `grid.${wrong} needs ${axes === 1 ? 'one number' : 'two numbers'}, one for each axis of the result.`,
    );
  if (given.rotation) throw new InputError('This instrument’s grid cannot be turned. Leave out grid.rotation.');
  const extent = usual.size.map((count, axis) => count * usual.spacing[axis]);
  const spacing = given.spacing ?? (given.size ?? usual.size).map((count, axis) => extent[axis] / count);
  const size = given.size ?? spacing.map((step, axis) => Math.max(1, Math.round(extent[axis] / step)));
  if (size.reduce((product, count) => product * count) > mostSamples)
    throw new InputError(
      `A grid of ${size.join(' × ')} is too large: it may have ${mostSamples} samples. Lower grid.size.`,
    );
  return { size, spacing, centre: given.centre ?? usual.centre };
}

/** The positions of the samples along one axis. */
export const positionsAlong = (grid: Grid, axis: number): Float64Array =>
  new Float64Array(grid.size[axis]).map((_, index) => positionAt(grid, axis, index));

/** A function of position on a grid of two axes, as [y][x]. */
export function mapOver(grid: Grid, valueAt: (x: number, y: number, sample: number) => number): Float64Array {
  const [xs, ys] = [positionsAlong(grid, 0), positionsAlong(grid, 1)];
  return new Float64Array(xs.length * ys.length).map((_, sample) =>
    valueAt(xs[sample % xs.length], ys[Math.floor(sample / xs.length)], sample),
  );
}

/** The points of an array of [point][2]. */
export const pointsIn = (pairs: Float64Array): PlanePoint[] =>
  Array.from({ length: pairs.length / 2 }, (_, point) => [pairs[2 * point], pairs[2 * point + 1]]);
