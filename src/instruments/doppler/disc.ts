import { InputError } from '../../model/errors';
import { type Grid, positionAt } from '../../model/grid';

/** The pixels inside the unit disc, on a lattice that continues the result's grid over the whole disc. */
export interface Disc {
  /** The pixel's size, as a share of the radius. */
  readonly pixel: number;
  readonly columns: number;
  readonly rows: number;
  /** The lattice's first column and row, counted on the result's grid. */
  readonly origin: readonly number[];
  /** As [row][column]: each pixel's number, or −1 outside the disc. */
  readonly numbers: Int32Array;
  /** By pixel number. */
  readonly cells: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** A complex number, or a vector, for each pixel of the disc. */
export type ComplexField = readonly [real: Float64Array, imaginary: Float64Array];

const leastPixels = 12;
const mostPixels = 512;

/** The pixel's size over the radius, for a grid that the method can work on. */
export function relativePixel({ spacing }: Grid, radius: number): number {
  if (Math.abs(spacing[0] / spacing[1] - 1) > 1e-6)
    throw new InputError(`grid.spacing is ${spacing.join(' × ')}, but the pixels must be square.`);
  const across = Math.round((2 * radius) / spacing[0]);
  if (across < leastPixels || across > mostPixels)
    throw new InputError(
      `The ring is ${across} pixels across, and must be ${leastPixels} to ${mostPixels}. ` +
        'Check that setup.radius and grid.spacing are both in mm.',
    );
  return spacing[0] / radius;
}

export function discOf(grid: Grid, radius: number): Disc {
  const pixel = relativePixel(grid, radius);
  const origin = [0, 1].map((axis) => Math.floor((-radius - positionAt(grid, axis, 0)) / grid.spacing[axis]) - 1);
  const columns = Math.ceil(2 / pixel) + 4;
  const xOf = (cell: number) => positionAt(grid, 0, origin[0] + (cell % columns)) / radius;
  const yOf = (cell: number) => positionAt(grid, 1, origin[1] + Math.floor(cell / columns)) / radius;
  const numbers = new Int32Array(columns ** 2).fill(-1);
  const cells = Int32Array.from(numbers.keys()).filter((cell) => Math.hypot(xOf(cell), yOf(cell)) < 1);
  for (const [number, cell] of cells.entries()) numbers[cell] = number;
  const [x, y] = [Float64Array.from(cells, xOf), Float64Array.from(cells, yOf)];
  return { pixel, columns, rows: columns, origin, numbers, cells, x, y };
}

/** −1 outside the disc. */
export const numberAt = ({ columns, rows, numbers }: Disc, column: number, row: number): number =>
  column < 0 || row < 0 || column >= columns || row >= rows ? -1 : numbers[row * columns + column];

/** As [2][y][x], and 0 outside the disc. */
export function onGrid(field: ComplexField, disc: Disc, { size: [columns, rows] }: Grid): Float32Array {
  return new Float32Array(2 * columns * rows).map((_, index) => {
    const row = Math.floor(index / columns);
    const number = numberAt(disc, (index % columns) - disc.origin[0], (row % rows) - disc.origin[1]);
    return number < 0 ? 0 : field[Math.floor(row / rows)][number];
  });
}
