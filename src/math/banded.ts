import { forEachEntry, type SparseMatrix } from './sparse';

/** A square matrix that is 0 further than `halfWidth` from its diagonal. It is plain data, which tasks can pass. */
export interface BandedMatrix {
  readonly size: number;
  readonly halfWidth: number;
  /** Row by row, each with its 2 · halfWidth + 1 entries centred on the diagonal. */
  readonly values: Float64Array;
}

export function createBanded(size: number, halfWidth: number): BandedMatrix {
  return { size, halfWidth, values: new Float64Array(size * (2 * halfWidth + 1)) };
}

export function addToBanded({ halfWidth, values }: BandedMatrix, row: number, column: number, value: number): void {
  if (Math.abs(column - row) > halfWidth) throw new RangeError(`Entry (${row}, ${column}) lies outside the band.`);
  values[2 * halfWidth * row + halfWidth + column] += value;
}

/** The same square matrix, in the narrowest band that holds it. */
export function bandedFromSparse(matrix: SparseMatrix): BandedMatrix {
  let halfWidth = 0;
  forEachEntry(matrix, (row, column) => {
    halfWidth = Math.max(halfWidth, Math.abs(column - row));
  });
  const banded = createBanded(matrix.rows, halfWidth);
  forEachEntry(matrix, (row, column, value) => addToBanded(banded, row, column, value));
  return banded;
}

/** A = L Lᵀ, for any number of right sides. Each solve returns a new array. */
export interface BandedCholesky {
  /** A⁻¹ b */
  solve(rightSide: ArrayLike<number>): Float64Array;
  /** L⁻¹ b */
  solveLower(rightSide: ArrayLike<number>): Float64Array;
  /** L⁻ᵀ b */
  solveUpper(rightSide: ArrayLike<number>): Float64Array;
}

/** Factors a symmetric, positive definite matrix in size · halfWidth² / 2 steps. It reads only the lower half. */
export function bandedCholesky({ size, halfWidth, values }: BandedMatrix): BandedCholesky {
  // Entry (row, column) of L is at origin(row) + column.
  const lower = new Float64Array(size * (halfWidth + 1));
  const origin = (row: number) => halfWidth * (row + 1);
  const firstColumn = (row: number) => Math.max(0, row - halfWidth);
  for (let row = 0; row < size; row++) {
    const [own, first] = [origin(row), firstColumn(row)];
    for (let column = first; column <= row; column++) {
      const other = origin(column);
      let rest = values[2 * halfWidth * row + halfWidth + column];
      for (let k = first; k < column; k++) rest -= lower[own + k] * lower[other + k];
      if (column === row && !(rest > 0)) throw new RangeError(`The matrix is not positive definite at row ${row}.`);
      lower[own + column] = column === row ? Math.sqrt(rest) : rest / lower[other + column];
    }
  }
  const solveLower = (rightSide: ArrayLike<number>) => {
    const solution = Float64Array.from(rightSide);
    for (let row = 0; row < size; row++) {
      const own = origin(row);
      let rest = solution[row];
      for (let k = firstColumn(row); k < row; k++) rest -= lower[own + k] * solution[k];
      solution[row] = rest / lower[own + row];
    }
    return solution;
  };
  const solveUpper = (rightSide: ArrayLike<number>) => {
    const solution = Float64Array.from(rightSide);
    for (let row = size - 1; row >= 0; row--) {
      const own = origin(row);
      const value = solution[row] / lower[own + row];
      solution[row] = value;
      for (let k = firstColumn(row); k < row; k++) solution[k] -= lower[own + k] * value;
    }
    return solution;
  };
  return { solve: (rightSide) => solveUpper(solveLower(rightSide)), solveLower, solveUpper };
}

/** For any number of right sides. Each solve returns a new array. */
export interface BandedLu {
  /** A⁻¹ b */
  solve(rightSide: ArrayLike<number>): Float64Array;
  /** A⁻ᵀ b */
  solveTransposed(rightSide: ArrayLike<number>): Float64Array;
}

/** Entry (row, column) is at `stride · row + halfWidth + column`. Exchanging rows widens U to twice the band. */
interface Elimination extends BandedMatrix {
  readonly stride: number;
  /** The row that was exchanged with each row. */
  readonly pivots: Int32Array;
  /** The last column of each row of U that may hold anything. */
  readonly ends: Int32Array;
}

/** Factors any regular matrix by Gaussian elimination with row exchanges, in up to 2 · size · halfWidth² steps. */
export function bandedLu(matrix: BandedMatrix): BandedLu {
  const elimination = widened(matrix);
  for (let step = 0; step < matrix.size; step++) {
    exchangeRows(elimination, step);
    eliminateBelow(elimination, step);
  }
  return {
    solve: (rightSide) => substitute(elimination, Float64Array.from(rightSide)),
    solveTransposed: (rightSide) => substituteTransposed(elimination, Float64Array.from(rightSide)),
  };
}

function widened({ size, halfWidth, values }: BandedMatrix): Elimination {
  const [narrow, stride] = [2 * halfWidth + 1, 3 * halfWidth];
  const wide = new Float64Array(size * (stride + 1));
  for (let row = 0; row < size; row++) wide.set(values.subarray(row * narrow, (row + 1) * narrow), row * (stride + 1));
  const ends = Int32Array.from({ length: size }, (_, row) => Math.min(size - 1, row + halfWidth));
  return { size, halfWidth, values: wide, stride, pivots: new Int32Array(size), ends };
}

function swap(values: Float64Array | Int32Array, first: number, second: number): void {
  const held = values[first];
  values[first] = values[second];
  values[second] = held;
}

function exchangeRows({ size, halfWidth, values, stride, pivots, ends }: Elimination, step: number): void {
  const magnitude = (row: number) => Math.abs(values[stride * row + halfWidth + step]);
  let pivot = step;
  for (let row = step + 1; row <= Math.min(size - 1, step + halfWidth); row++) {
    if (magnitude(row) > magnitude(pivot)) pivot = row;
  }
  if (!(magnitude(pivot) > 0)) throw new RangeError(`The matrix is singular at column ${step}.`);
  pivots[step] = pivot;
  if (pivot === step) return;
  for (let column = step; column <= Math.max(ends[step], ends[pivot]); column++) {
    swap(values, stride * step + halfWidth + column, stride * pivot + halfWidth + column);
  }
  swap(ends, step, pivot);
}

function eliminateBelow({ size, halfWidth, values, stride, ends }: Elimination, step: number): void {
  const [top, end] = [stride * step + halfWidth, ends[step]];
  for (let row = step + 1; row <= Math.min(size - 1, step + halfWidth); row++) {
    const own = stride * row + halfWidth;
    const factor = values[own + step] / values[top + step];
    values[own + step] = factor;
    if (factor === 0) continue;
    for (let column = step + 1; column <= end; column++) values[own + column] -= factor * values[top + column];
    ends[row] = Math.max(ends[row], end);
  }
}

function substitute({ size, halfWidth, values, stride, pivots, ends }: Elimination, solution: Float64Array) {
  for (let step = 0; step < size; step++) {
    swap(solution, step, pivots[step]);
    const value = solution[step];
    for (let row = step + 1, last = Math.min(size - 1, step + halfWidth); row <= last; row++) {
      solution[row] -= values[stride * row + halfWidth + step] * value;
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    const own = stride * row + halfWidth;
    let rest = solution[row];
    for (let column = row + 1, end = ends[row]; column <= end; column++)
      rest -= values[own + column] * solution[column];
    solution[row] = rest / values[own + row];
  }
  return solution;
}

function substituteTransposed({ size, halfWidth, values, stride, pivots, ends }: Elimination, solution: Float64Array) {
  for (let row = 0; row < size; row++) {
    const own = stride * row + halfWidth;
    const value = solution[row] / values[own + row];
    solution[row] = value;
    for (let column = row + 1, end = ends[row]; column <= end; column++)
      solution[column] -= values[own + column] * value;
  }
  for (let step = size - 1; step >= 0; step--) {
    let rest = solution[step];
    for (let row = step + 1, last = Math.min(size - 1, step + halfWidth); row <= last; row++) {
      rest -= values[stride * row + halfWidth + step] * solution[row];
    }
    solution[step] = rest;
    swap(solution, step, pivots[step]);
  }
  return solution;
}
