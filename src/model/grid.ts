import type { Range } from './range';

export type Triple = readonly [x: number, y: number, z: number];

/**
 * A regular grid with one, two or three axes, in x, y, z order.
 * Sample i of an axis lies at `centre + (i - (size - 1) / 2) * spacing`.
 */
export interface Grid {
  readonly size: readonly number[];
  readonly spacing: readonly number[];
  readonly centre: readonly number[];
  /** Degrees by which the grid's axes are turned about z, from x toward y, around the grid's centre. */
  readonly rotation?: number;
}

/** The size along x, y and z. An axis that the grid lacks has one sample. */
export const sizeOf = ({ size }: Grid): Triple => [size[0], size[1] ?? 1, size[2] ?? 1];

/** The spacing along x, y and z. An axis that the grid lacks takes that of x. */
export const spacingOf = ({ spacing }: Grid): Triple => [
  spacing[0],
  spacing[1] ?? spacing[0],
  spacing[2] ?? spacing[0],
];

export const voxelCount = (grid: Grid): number => grid.size.reduce((product, length) => product * length, 1);

/** The position of a sample, which may be fractional, along one axis of the unturned grid. */
export function positionAt(grid: Grid, axis: number, index: number): number {
  if (axis >= grid.size.length) return 0;
  return grid.centre[axis] + (index - (grid.size[axis] - 1) / 2) * grid.spacing[axis];
}

/** The grid that holds only some of the slices, each in the place that it had. */
export function withSlices(grid: Grid, slices: Range): Grid {
  if (grid.size.length < 3) return grid;
  return {
    ...grid,
    size: [grid.size[0], grid.size[1], slices.end - slices.first],
    centre: [grid.centre[0], grid.centre[1], positionAt(grid, 2, (slices.first + slices.end - 1) / 2)],
  };
}

/**
 * The grid over some columns and rows of another, with samples `coarsening` times as far apart in x and y.
 * With a coarsening of 1, its samples are samples of the other.
 */
export function withRegion(grid: Grid, columns: Range, rows: Range, coarsening = 1): Grid {
  const counts = [columns, rows].map((range) => Math.ceil((range.end - range.first) / coarsening));
  const [x, y] = [columns, rows].map(
    (range, axis) =>
      positionAt(grid, axis, range.first + (counts[axis] * coarsening - 1) / 2) - (grid.centre[axis] ?? 0),
  );
  const turn = ((grid.rotation ?? 0) * Math.PI) / 180;
  const middle = [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn)];
  return {
    ...grid,
    size: grid.size.map((length, axis) => counts[axis] ?? length),
    spacing: grid.spacing.map((step, axis) => (axis < 2 ? step * coarsening : step)),
    centre: grid.centre.map((position, axis) => position + (middle[axis] ?? 0)),
  };
}

/** The same slices, with at most about `side` samples along x and y. */
export function coarsenedTo(grid: Grid, side: number): Grid {
  const [columns, rows] = sizeOf(grid);
  return withRegion(
    grid,
    { first: 0, end: columns },
    { first: 0, end: rows },
    Math.ceil(Math.max(columns, rows) / side),
  );
}
