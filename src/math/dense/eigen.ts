import { addScaled, dot, norm } from '../vectors';
import { identityMatrix, type Matrix, matrixFromRows, rotatePair, rowsOf } from './matrix';

export interface Eigenpairs {
  /** The largest first. */
  readonly values: Float64Array;
  /** Orthonormal, one in each row. */
  readonly vectors: Matrix;
}

/** `basis · A · basisᵀ` is tridiagonal. `beside[i]` joins i and i + 1. */
interface Tridiagonal {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
  readonly basis: readonly Float64Array[];
}

const mostStepsPerValue = 60;

/** Householder reduction and implicit QR steps (Golub and Van Loan, Matrix Computations, 8.3). About 9 n³ operations. */
export function symmetricEigen(matrix: Matrix): Eigenpairs {
  const form = tridiagonalise(matrix);
  const { diagonal, beside, basis } = form;
  const negligible = Number.EPSILON * Math.hypot(norm(diagonal), norm(beside));
  for (let last = matrix.rows - 1; last > 0; last--) {
    for (let step = 0; step < mostStepsPerValue && Math.abs(beside[last - 1]) > negligible; step++) {
      let first = last - 1;
      while (first > 0 && Math.abs(beside[first - 1]) > negligible) first--;
      chaseBulge(form, first, last);
    }
  }
  const order = basis.map((_, index) => index).sort((a, b) => diagonal[b] - diagonal[a]);
  return {
    values: Float64Array.from(order, (index) => diagonal[index]),
    vectors: matrixFromRows(order.map((index) => basis[index])),
  };
}

function tridiagonalise(matrix: Matrix): Tridiagonal {
  const rows = rowsOf({ ...matrix, values: matrix.values.slice() });
  const basis = rowsOf(identityMatrix(matrix.rows));
  const beside = new Float64Array(matrix.rows);
  for (let size = matrix.rows - 1; size > 0; size--) {
    // The mirror that sends the row's entries left of the diagonal to the last of them.
    const mirror = rows[size].slice(0, size);
    beside[size - 1] = (mirror[size - 1] > 0 ? -1 : 1) * norm(mirror);
    mirror[size - 1] -= beside[size - 1];
    const gain = 2 / dot(mirror, mirror);
    if (!Number.isFinite(gain)) continue;
    const image = mirror.map((_, row) => gain * dot(mirror, rows[row]));
    addScaled(image, (-gain / 2) * dot(mirror, image), mirror);
    const along = new Float64Array(matrix.rows);
    for (let row = 0; row < size; row++) {
      addScaled(rows[row], -mirror[row], image);
      addScaled(rows[row], -image[row], mirror);
      addScaled(along, gain * mirror[row], basis[row]);
    }
    for (let row = 0; row < size; row++) addScaled(basis[row], -mirror[row], along);
  }
  return { diagonal: Float64Array.from(rows, (row, index) => row[index]), beside, basis };
}

/** One QR step with Wilkinson's shift, on the block from `first` to `last`. */
function chaseBulge({ diagonal, beside, basis }: Tridiagonal, first: number, last: number): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = beside[last - 1];
  const shift = diagonal[last] - corner ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, corner));
  let kept = diagonal[first] - shift;
  let bulge = beside[first];
  for (let k = first; k < last; k++) {
    const length = Math.hypot(kept, bulge);
    const [cosine, sine] = length > 0 ? [kept / length, -bulge / length] : [1, 0];
    if (k > first) beside[k - 1] = length;
    const [upper, joint, lower] = [diagonal[k], beside[k], diagonal[k + 1]];
    diagonal[k] = cosine * cosine * upper - 2 * cosine * sine * joint + sine * sine * lower;
    diagonal[k + 1] = upper + lower - diagonal[k];
    beside[k] = cosine * sine * (upper - lower) + (cosine * cosine - sine * sine) * joint;
    kept = beside[k];
    if (k + 1 < last) {
      bulge = -sine * beside[k + 1];
      beside[k + 1] *= cosine;
    }
    rotatePair(basis[k], basis[k + 1], cosine, sine);
  }
}
