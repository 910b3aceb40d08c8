import { dot, norm } from '../vectors';
import { identityMatrix, type Matrix, matrixFromRows, rotatePair, rowsOf, transposed } from './matrix';

/** A = Σₖ values[k] · leftₖ rightₖᵀ, with as many terms as A's shorter side. */
export interface SingularValues {
  /** The largest first. */
  readonly values: Float64Array;
  /** Both hold one vector in each row. The longer vector of a singular value of 0 means nothing. */
  readonly left: Matrix;
  readonly right: Matrix;
}

const mostSweeps = 40;
const tolerance = 1e-14;

/**
 * One-sided Jacobi: rows are turned in pairs until all are orthogonal. Small singular values keep their precision.
 * Where those below 10⁻⁶ of the largest do not matter, the eigenpairs of `gramOfRows` are several times faster.
 */
export function singularValueDecomposition(matrix: Matrix): SingularValues {
  if (matrix.rows > matrix.columns) {
    const { values, left, right } = singularValueDecomposition(transposed(matrix));
    return { values, left: right, right: left };
  }
  const rows = rowsOf({ ...matrix, values: matrix.values.slice() });
  const turns = rowsOf(identityMatrix(matrix.rows));
  const negligible = (Number.EPSILON * norm(matrix.values)) ** 2;
  for (let sweep = 0; sweep < mostSweeps; sweep++) if (!turnAllPairs(rows, turns, negligible)) break;
  const lengths = rows.map(norm);
  const order = rows.map((_, index) => index).sort((a, b) => lengths[b] - lengths[a]);
  return {
    values: Float64Array.from(order, (index) => lengths[index]),
    left: matrixFromRows(order.map((index) => turns[index])),
    right: matrixFromRows(order.map((index) => rows[index].map((value) => value / (lengths[index] || 1)))),
  };
}

/** Whether any pair needed turning. */
function turnAllPairs(rows: readonly Float64Array[], turns: readonly Float64Array[], negligible: number): boolean {
  const squares = rows.map((row) => dot(row, row));
  let hasTurned = false;
  for (let a = 0; a < rows.length; a++) {
    for (let b = a + 1; b < rows.length; b++) {
      const overlap = dot(rows[a], rows[b]);
      if (Math.abs(overlap) <= Math.max(negligible, tolerance * Math.sqrt(Math.abs(squares[a] * squares[b])))) continue;
      const ratio = (squares[b] - squares[a]) / (2 * overlap);
      const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
      const cosine = 1 / Math.hypot(1, tangent);
      rotatePair(rows[a], rows[b], cosine, cosine * tangent);
      rotatePair(turns[a], turns[b], cosine, cosine * tangent);
      squares[a] -= tangent * overlap;
      squares[b] += tangent * overlap;
      hasTurned = true;
    }
  }
  return hasTurned;
}
