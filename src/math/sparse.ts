import type { LinearOperator } from './krylov';
import type { Floats } from './vectors';

/** Compressed rows: row r holds the entries from `starts[r]` up to `starts[r + 1]`. It is plain data, which tasks can pass. */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly starts: Int32Array;
  /** The column of each entry. */
  readonly indices: Int32Array;
  readonly values: Floats;
}

export interface SparseOptions {
  /** `single` halves the memory of the values. Products are summed in double precision either way. */
  readonly precision?: 'single' | 'double';
  /** Puts the arrays where every thread sees them, so that passing the matrix to a task copies nothing. */
  readonly isShared?: boolean;
}

/** Adds to the entry in a column of the current row. A column may be named many times, in any order. */
export type AddToRow = (column: number, value: number) => void;

/** Builds a matrix row by row. Entries keep the order in which their columns were first named. */
export function sparseFromRows(
  rows: number,
  columns: number,
  fillRow: (row: number, add: AddToRow) => void,
  options: SparseOptions = {},
): SparseMatrix {
  const starts = new Int32Array(rows + 1);
  const lastEntryOf = new Int32Array(columns).fill(-1);
  let indices = new Int32Array(1024);
  let values = new Float64Array(1024);
  let [count, rowStart] = [0, 0];
  const add: AddToRow = (column, value) => {
    if (value === 0) return;
    if (lastEntryOf[column] < rowStart) {
      if (count === indices.length) {
        indices = copyInto(new Int32Array(2 * count), indices);
        values = copyInto(new Float64Array(2 * count), values);
      }
      indices[count] = column;
      lastEntryOf[column] = count++;
    }
    values[lastEntryOf[column]] += value;
  };
  for (let row = 0; row < rows; row++) {
    fillRow(row, add);
    starts[row + 1] = rowStart = count;
  }
  return stored(
    { rows, columns, starts, indices: indices.subarray(0, count), values: values.subarray(0, count) },
    options,
  );
}

/** Builds a matrix from entries in any order, as finite elements give them. Entries at one place are summed. */
export function sparseFromEntries(
  rows: number,
  columns: number,
  fill: (add: (row: number, column: number, value: number) => void) => void,
  options: SparseOptions = {},
): SparseMatrix {
  const pairsOfRow = Array.from({ length: rows }, (): number[] => []);
  fill((row, column, value) => pairsOfRow[row].push(column, value));
  const fillRow = (row: number, add: AddToRow) => {
    const pairs = pairsOfRow[row];
    for (let i = 0; i < pairs.length; i += 2) add(pairs[i], pairs[i + 1]);
  };
  return sparseFromRows(rows, columns, fillRow, options);
}

function copyInto<Target extends Floats | Int32Array>(target: Target, source: ArrayLike<number>): Target {
  target.set(source);
  return target;
}

function stored(matrix: SparseMatrix, { precision = 'double', isShared = false }: SparseOptions): SparseMatrix {
  const room = (bytes: number): ArrayBufferLike => (isShared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
  const integers = (source: Int32Array) => copyInto(new Int32Array(room(source.byteLength)), source);
  const { length } = matrix.values;
  const values = precision === 'single' ? new Float32Array(room(4 * length)) : new Float64Array(room(8 * length));
  return {
    ...matrix,
    starts: integers(matrix.starts),
    indices: integers(matrix.indices),
    values: copyInto(values, matrix.values),
  };
}

/** A x, written over `output` if that is given. */
export function multiplySparse(
  { rows, starts, indices, values }: SparseMatrix,
  input: Floats,
  output: Float64Array = new Float64Array(rows),
): Float64Array {
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
      sum += values[entry] * input[indices[entry]];
    }
    output[row] = sum;
  }
  return output;
}

/** Aᵀ y, written over `output` if that is given. */
export function multiplySparseTransposed(
  { rows, columns, starts, indices, values }: SparseMatrix,
  input: Floats,
  output: Float64Array = new Float64Array(columns),
): Float64Array {
  output.fill(0);
  for (let row = 0; row < rows; row++) {
    const factor = input[row];
    if (factor === 0) continue;
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
      output[indices[entry]] += values[entry] * factor;
    }
  }
  return output;
}

export function forEachEntry(matrix: SparseMatrix, visit: (row: number, column: number, value: number) => void): void {
  const { rows, starts, indices, values } = matrix;
  for (let row = 0; row < rows; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) visit(row, indices[entry], values[entry]);
  }
}

export function forEachInRow({ starts, indices, values }: SparseMatrix, row: number, visit: AddToRow): void {
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) visit(indices[entry], values[entry]);
}

/** A B. */
export function sparseProduct(left: SparseMatrix, right: SparseMatrix): SparseMatrix {
  return sparseFromRows(left.rows, right.columns, (row, add) =>
    forEachInRow(left, row, (inner, factor) =>
      forEachInRow(right, inner, (column, value) => add(column, factor * value)),
    ),
  );
}

/** Visits the terms whose sums are the entries of AᵀA on and below its diagonal. */
export function forEachGramTerm(
  matrix: SparseMatrix,
  visit: (row: number, column: number, term: number) => void,
): void {
  const { rows, starts, indices, values } = matrix;
  for (let row = 0; row < rows; row++) {
    for (let a = starts[row]; a < starts[row + 1]; a++)
      for (let b = starts[row]; b <= a; b++)
        visit(Math.max(indices[a], indices[b]), Math.min(indices[a], indices[b]), values[a] * values[b]);
  }
}

export function sparseOperator(matrix: SparseMatrix): LinearOperator {
  return {
    rows: matrix.rows,
    columns: matrix.columns,
    apply: (input, output) => multiplySparse(matrix, input, output),
    applyTransposed: (input, output) => multiplySparseTransposed(matrix, input, output),
  };
}
