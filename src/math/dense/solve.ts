// Direct solvers. Each factors once, and gives a function that solves for any right-hand side and leaves it unchanged.
import { addScaled, dot, norm } from '../vectors';
import { type Matrix, matrixFromRows, rowsOf, timesVector, transposed } from './matrix';

export type Solve = (rightSide: Float64Array) => Float64Array;

const copyOfRows = (matrix: Matrix): Float64Array[] => rowsOf({ ...matrix, values: matrix.values.slice() });

/** For a symmetric matrix, of which only the lower triangle is read. Nothing if it is not positive definite. */
export function choleskySolver(matrix: Matrix): Solve | undefined {
  const lower = copyOfRows(matrix);
  for (const [index, row] of lower.entries()) {
    for (let column = 0; column < index; column++)
      row[column] = (row[column] - dot(row, lower[column], column)) / lower[column][column];
    const pivot = row[index] - dot(row, row, index);
    if (!(pivot > 0)) return undefined;
    row[index] = Math.sqrt(pivot);
  }
  return (rightSide) => {
    const solution = rightSide.slice();
    for (let row = 0; row < lower.length; row++)
      solution[row] = (solution[row] - dot(lower[row], solution, row)) / lower[row][row];
    return solveLowerTransposed(lower, solution);
  };
}

/** Solves Lᵀ x = b in place. */
function solveLowerTransposed(lower: readonly Float64Array[], vector: Float64Array): Float64Array {
  for (let row = lower.length - 1; row >= 0; row--) {
    vector[row] /= lower[row][row];
    addScaled(vector, -vector[row], lower[row], row);
  }
  return vector;
}

/** For any square matrix, by LU with row pivoting. Nothing if it is singular. */
export function luSolver(matrix: Matrix): Solve | undefined {
  const rows = copyOfRows(matrix);
  const size = rows.length;
  const order = rows.map((_, row) => row);
  for (let step = 0; step < size; step++) {
    let best = step;
    for (let row = step + 1; row < size; row++) if (Math.abs(rows[row][step]) > Math.abs(rows[best][step])) best = row;
    if (!(Math.abs(rows[best][step]) > 0)) return undefined;
    [rows[step], rows[best], order[step], order[best]] = [rows[best], rows[step], order[best], order[step]];
    const tail = rows[step].subarray(step + 1);
    for (const row of rows.slice(step + 1)) {
      row[step] /= rows[step][step];
      if (row[step] !== 0) addScaled(row.subarray(step + 1), -row[step], tail);
    }
  }
  return (rightSide) => {
    const solution = Float64Array.from(order, (row) => rightSide[row]);
    for (let row = 0; row < size; row++) solution[row] -= dot(rows[row], solution, row);
    for (let row = size - 1; row >= 0; row--) {
      const known = dot(rows[row].subarray(row + 1), solution.subarray(row + 1));
      solution[row] = (solution[row] - known) / rows[row][row];
    }
    return solution;
  };
}

/**
 * A = L Q, with L lower triangular and the rows of Q orthonormal, for a matrix with independent rows.
 * It is Gram-Schmidt, done twice so that rounding leaves no overlap.
 */
export function orthonormaliseRows(matrix: Matrix): { lower: Matrix; orthonormal: Matrix } {
  const rows = copyOfRows(matrix);
  const lower = rows.map(() => new Float64Array(rows.length));
  for (const [index, row] of rows.entries()) {
    for (let pass = 0; pass < 2 * index; pass++) {
      const overlap = dot(row, rows[pass % index]);
      addScaled(row, -overlap, rows[pass % index]);
      lower[index][pass % index] += overlap;
    }
    lower[index][index] = norm(row);
    for (let i = 0; i < row.length; i++) row[i] /= lower[index][index];
  }
  return { lower: matrixFromRows(lower), orthonormal: matrixFromRows(rows) };
}

/** Minimises |A x − b| by QR, for a matrix with independent columns. Otherwise truncate its singular values. */
export function leastSquaresSolver(matrix: Matrix): Solve {
  const { lower, orthonormal } = orthonormaliseRows(transposed(matrix));
  return (rightSide) => solveLowerTransposed(rowsOf(lower), timesVector(orthonormal, rightSide));
}
