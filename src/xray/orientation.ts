import { lengthOf, type Range, wholeRange } from '../model/range';
import type { ImageStack } from '../model/scan';

/** What turns a stored image so that u runs along the columns and v along the rows. It is applied in this order. */
export interface Orientation {
  readonly transpose: boolean;
  readonly flipColumns: boolean;
  readonly flipRows: boolean;
}

/** The same images, turned. Any row of a transposed image needs the whole file. */
export function orient(stored: ImageStack, { transpose, flipColumns, flipRows }: Orientation): ImageStack {
  if (!transpose && !flipColumns && !flipRows) return stored;
  const stack = transpose ? transposed(stored) : stored;
  const { count, rows, columns } = stack;
  async function read(image: number, range: Range): Promise<Float32Array> {
    const values = await stack.read(image, flipRows ? { first: rows - range.end, end: rows - range.first } : range);
    // Reversing the whole array flips both ways.
    if (flipRows) values.reverse();
    if (flipRows !== flipColumns) {
      for (let start = 0; start < values.length; start += columns) values.subarray(start, start + columns).reverse();
    }
    return values;
  }
  return { count, rows, columns, read };
}

function transposed(stored: ImageStack): ImageStack {
  const { count, rows: columns, columns: rows } = stored;
  let last: { image: number; values: Float32Array } | undefined;
  async function read(image: number, range: Range): Promise<Float32Array> {
    if (last?.image !== image) last = { image, values: await stored.read(image, wholeRange(columns)) };
    const source = last.values;
    const values = new Float32Array(lengthOf(range) * columns);
    for (let column = 0; column < columns; column++) {
      for (let row = range.first; row < range.end; row++) {
        values[(row - range.first) * columns + column] = source[column * rows + row];
      }
    }
    return values;
  }
  return { count, rows, columns, read };
}
