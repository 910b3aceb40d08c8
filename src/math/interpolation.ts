import { clamp } from './scalar';

/**
 * Reads an image, stored as [row][column], at a fractional column and row.
 * Beyond the outer samples it gives the value at the nearest point of the edge.
 */
export type Interpolation = (
  values: ArrayLike<number>,
  columns: number,
  rows: number,
  column: number,
  row: number,
) => number;

export const bilinear: Interpolation = (values, columns, rows, column, row) => {
  const x = clamp(column, 0, columns - 1);
  const y = clamp(row, 0, rows - 1);
  const left = Math.floor(x);
  const low = Math.floor(y);
  const at = low * columns + left;
  const right = left < columns - 1 ? 1 : 0;
  const above = at + (low < rows - 1 ? columns : 0);
  const lower = values[at] + (x - left) * (values[at + right] - values[at]);
  const upper = values[above] + (x - left) * (values[above + right] - values[above]);
  return lower + (y - low) * (upper - lower);
};

/** Keys's (1981) cubic convolution. Its slope is continuous, and away from the edges it is exact for quadratics. */
export const bicubic: Interpolation = (values, columns, rows, column, row) =>
  cubic((j) => cubic((i) => values[j * columns + i], columns, column), rows, row);

/** Cubic convolution along one axis. The sample beyond either end continues the line through the last two. */
function cubic(sampleAt: (index: number) => number, length: number, place: number): number {
  if (length === 1) return sampleAt(0);
  const inside = clamp(place, 0, length - 1);
  const first = Math.min(Math.floor(inside), length - 2);
  const t = inside - first;
  const b = sampleAt(first);
  const c = sampleAt(first + 1);
  const a = first > 0 ? sampleAt(first - 1) : 2 * b - c;
  const d = first + 2 < length ? sampleAt(first + 2) : 2 * c - b;
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

/** The shape of a `Grid`, of which the first two axes count. */
interface Lattice {
  readonly size: readonly number[];
  readonly spacing: readonly number[];
  readonly centre: readonly number[];
}

/** An image on an unturned grid, as a function of position. */
export function imageSampler(values: ArrayLike<number>, { size, spacing, centre }: Lattice, read = bilinear) {
  const [columns, rows] = size;
  const [stepX, stepY] = spacing;
  const [centreX, centreY] = centre;
  return (x: number, y: number): number =>
    read(values, columns, rows, (x - centreX) / stepX + (columns - 1) / 2, (y - centreY) / stepY + (rows - 1) / 2);
}
