import { addScaled, dot } from '../vectors';

/** A real matrix, stored by rows. It is plain data, so it can pass between threads. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export const zeroMatrix = (rows: number, columns: number): Matrix => ({
  rows,
  columns,
  values: new Float64Array(rows * columns),
});

export function matrixOf(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
  const matrix = zeroMatrix(rows, columns);
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) matrix.values[row * columns + column] = entry(row, column);
  return matrix;
}

export function matrixFromRows(rows: readonly ArrayLike<number>[]): Matrix {
  const matrix = zeroMatrix(rows.length, rows[0]?.length ?? 0);
  for (const [index, row] of rows.entries()) matrix.values.set(row, index * matrix.columns);
  return matrix;
}

export const identityMatrix = (size: number): Matrix => matrixOf(size, size, (row, column) => Number(row === column));

/** A view: writing to it changes the matrix. */
export const rowOf = ({ columns, values }: Matrix, row: number): Float64Array =>
  values.subarray(row * columns, (row + 1) * columns);

export const rowsOf = (matrix: Matrix): Float64Array[] =>
  Array.from({ length: matrix.rows }, (_, row) => rowOf(matrix, row));

export const transposed = ({ rows, columns, values }: Matrix): Matrix =>
  matrixOf(columns, rows, (row, column) => values[column * columns + row]);

/** A + shift · I. */
export function withDiagonalAdded(matrix: Matrix, shift: number): Matrix {
  const values = matrix.values.slice();
  for (let row = 0; row < matrix.rows; row++) values[row * matrix.columns + row] += shift;
  return { ...matrix, values };
}

/** A x. */
export function timesVector(matrix: Matrix, vector: Float64Array): Float64Array {
  return new Float64Array(matrix.rows).map((_, row) => dot(rowOf(matrix, row), vector));
}

/** Aᵀ y: the sum of the rows, each times its entry of y. */
export function transposeTimesVector(matrix: Matrix, vector: Float64Array): Float64Array {
  const result = new Float64Array(matrix.columns);
  for (let row = 0; row < matrix.rows; row++) if (vector[row] !== 0) addScaled(result, vector[row], rowOf(matrix, row));
  return result;
}

/** A B. Zeros of A cost nothing. */
export function product(a: Matrix, b: Matrix): Matrix {
  const result = zeroMatrix(a.rows, b.columns);
  for (let row = 0; row < a.rows; row++) result.values.set(transposeTimesVector(b, rowOf(a, row)), row * b.columns);
  return result;
}

/** A Bᵀ: the dot product of every row of A with every row of B. */
export function productWithTranspose(a: Matrix, b: Matrix): Matrix {
  const [left, right] = [rowsOf(a), rowsOf(b)];
  return matrixOf(a.rows, b.rows, (row, column) => dot(left[row], right[column]));
}

/** A Aᵀ, at half the work of the general product. For Aᵀ A, pass the transpose. */
export function gramOfRows(matrix: Matrix): Matrix {
  const rows = rowsOf(matrix);
  const size = rows.length;
  const gram = zeroMatrix(size, size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      gram.values[row * size + column] = dot(rows[row], rows[column]);
      gram.values[column * size + row] = gram.values[row * size + column];
    }
  }
  return gram;
}

/** Turns two vectors in their plane, in place: a becomes cosine · a − sine · b, and b becomes sine · a + cosine · b. */
export function rotatePair(a: Float64Array, b: Float64Array, cosine: number, sine: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cosine * first - sine * b[i];
    b[i] = sine * first + cosine * b[i];
  }
}
