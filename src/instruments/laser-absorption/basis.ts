import {
  type Matrix,
  matrixOf,
  product,
  productWithTranspose,
  rowOf,
  rowsOf,
  transposed,
  zeroMatrix,
} from '../../math/dense/matrix';
import { orthonormaliseRows } from '../../math/dense/solve';
import { forEachInRow, type SparseMatrix } from '../../math/sparse';
import { addScaled } from '../../math/vectors';
import type { Grid } from '../../model/grid';

export interface BasisChoice {
  readonly basis: 'radial' | 'cosine';
  readonly basisSize: number;
  readonly basisWidth: number;
}

/** Q: smooth, orthonormal maps, each a function of y times a function of x. It is applied by those two factors. */
export interface SmoothBasis {
  /** Q r */
  mapOf(coefficients: Float64Array): Float64Array;
  /** Qᵀ χ */
  coefficientsOf(map: Float64Array): Float64Array;
  /** A diag(gains) Q */
  seenBy(matrix: SparseMatrix, gains: Float64Array): Matrix;
}

export function smoothBasis({ size: [columns, rows] }: Grid, choice: BasisChoice): SmoothBasis {
  const { basisSize } = choice;
  const [alongX, alongY] = [functionsAlong(columns, choice), functionsAlong(rows, choice)];
  const [byColumn, byRow] = [transposed(alongX), transposed(alongY)];
  const atColumn = rowsOf(byColumn);
  return {
    mapOf: (values) => product(byRow, product({ rows: basisSize, columns: basisSize, values }, alongX)).values,
    coefficientsOf: (values) => product(alongY, productWithTranspose({ rows, columns, values }, alongX)).values,
    seenBy(matrix, gains) {
      const seen = zeroMatrix(matrix.rows, basisSize ** 2);
      const halfway = zeroMatrix(rows, basisSize);
      const sums = rowsOf(halfway);
      for (let beam = 0; beam < matrix.rows; beam++) {
        halfway.values.fill(0);
        forEachInRow(matrix, beam, (pixel, length) =>
          addScaled(sums[Math.floor(pixel / columns)], length * gains[pixel], atColumn[pixel % columns]),
        );
        rowOf(seen, beam).set(product(alongY, halfway).values);
      }
      return seen;
    },
  };
}

/** As [function][pixel]. */
function functionsAlong(pixels: number, { basis, basisSize, basisWidth }: BasisChoice): Matrix {
  const functions = matrixOf(basisSize, pixels, (k, pixel) => {
    const place = (pixel + 0.5) / pixels;
    return basis === 'cosine'
      ? Math.cos(Math.PI * k * place)
      : Math.exp(-(((place * (basisSize - 1) - k) / basisWidth) ** 2) / 2);
  });
  return orthonormaliseRows(functions).orthonormal;
}
