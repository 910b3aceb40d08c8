import { describe, expect, test } from 'vitest';
import { symmetricEigen } from '../../../src/math/dense/eigen';
import {
  gramOfRows,
  identityMatrix,
  matrixFromRows,
  matrixOf,
  product,
  productWithTranspose,
  timesVector,
  transposed,
  transposeTimesVector,
  withDiagonalAdded,
  zeroMatrix,
} from '../../../src/math/dense/matrix';
import { minimiseNonNegative } from '../../../src/math/dense/non-negative';
import { choleskySolver, leastSquaresSolver, luSolver } from '../../../src/math/dense/solve';
import { singularValueDecomposition } from '../../../src/math/dense/svd';
import { seededRandom } from '../../../src/math/random';
import { norm } from '../../../src/math/vectors';

const random = seededRandom(3);
const randomMatrix = (rows, columns) => matrixOf(rows, columns, () => random.normal());
const distance = (a, b) => norm(a.map((value, index) => value - b[index]));
const diagonalOf = (values) => matrixOf(values.length, values.length, (i, j) => (i === j ? values[i] : 0));
const recomposed = (left, values, right) => product(transposed(left), product(diagonalOf(values), right)).values;

test('the products agree with one worked by hand', () => {
  const a = matrixOf(2, 3, (row, column) => 3 * row + column + 1);
  expect([...product(a, transposed(a)).values]).toEqual([14, 32, 32, 77]);
  expect([...productWithTranspose(a, a).values]).toEqual([14, 32, 32, 77]);
  expect([...gramOfRows(a).values]).toEqual([14, 32, 32, 77]);
});

describe('solvers', () => {
  const solution = randomMatrix(1, 17).values;

  test.each([
    ['Cholesky', choleskySolver, withDiagonalAdded(gramOfRows(randomMatrix(17, 9)), 0.1)],
    ['LU', luSolver, matrixOf(17, 17, (row, column) => (row === column ? 0 : random.normal()))],
    ['least squares', leastSquaresSolver, randomMatrix(30, 17)],
  ])('%s undoes a product', (_, solver, matrix) => {
    expect(distance(solver(matrix)(timesVector(matrix, solution)), solution)).toBeLessThan(1e-10);
  });

  test('a least-squares residual is orthogonal to the columns', () => {
    const [matrix, data] = [randomMatrix(20, 5), randomMatrix(1, 20).values];
    const residual = timesVector(matrix, leastSquaresSolver(matrix)(data)).map((value, i) => value - data[i]);
    expect(norm(transposeTimesVector(matrix, residual))).toBeLessThan(1e-12);
  });

  test('a matrix that cannot be factored gives no solver', () => {
    expect(choleskySolver(diagonalOf([1, -1]))).toBeUndefined();
    expect(luSolver(matrixFromRows([Float64Array.of(1, 2), Float64Array.of(2, 4)]))).toBeUndefined();
  });
});

describe('decompositions', () => {
  test('a string has the eigenvalues 2 − 2 cos(kπ / (n + 1))', () => {
    const { values } = symmetricEigen(matrixOf(12, 12, (i, j) => [2, -1][Math.abs(i - j)] ?? 0));
    const exact = values.map((_, k) => 2 - 2 * Math.cos(((12 - k) * Math.PI) / 13));
    expect(distance(values, exact)).toBeLessThan(1e-13);
  });

  test.each([
    ['indefinite', withDiagonalAdded(gramOfRows(randomMatrix(40, 40)), -20)],
    ['low-rank', gramOfRows(randomMatrix(30, 4))],
    ['diagonal', diagonalOf([1, 3, 3, 0])],
    ['zero', zeroMatrix(3, 3)],
    ['single', diagonalOf([2])],
  ])('the eigenpairs of a %s matrix are orthonormal, and make it up', (_, matrix) => {
    const { values, vectors } = symmetricEigen(matrix);
    expect(distance(recomposed(vectors, values, vectors), matrix.values)).toBeLessThan(1e-10);
    expect(distance(gramOfRows(vectors).values, identityMatrix(matrix.rows).values)).toBeLessThan(1e-12);
  });

  test.each([
    ['tall', randomMatrix(25, 8), 8],
    ['wide', randomMatrix(8, 25), 8],
    ['low-rank', product(randomMatrix(12, 3), randomMatrix(3, 15)), 3],
  ])('the singular vectors of a %s matrix make it up', (_, matrix, rank) => {
    const { values, left, right } = singularValueDecomposition(matrix);
    expect(distance(recomposed(left, values, right), matrix.values)).toBeLessThan(1e-11);
    expect(distance(gramOfRows(left).values, identityMatrix(left.rows).values)).toBeLessThan(1e-11);
    expect(values.findLastIndex((value) => value > 1e-10)).toBe(rank - 1);
  });
});

test('a non-negative minimum has no slope where it is free, and rises where it is bound', () => {
  const [quadratic, linear] = [gramOfRows(randomMatrix(25, 30)), randomMatrix(1, 25).values];
  const solution = minimiseNonNegative(quadratic, linear, new Array(25).fill(true));
  const slopes = timesVector(quadratic, solution).map((value, index) => value + linear[index]);
  expect(solution).toContain(0);
  for (const [index, slope] of slopes.entries()) expect(Math.min(slope, solution[index])).toBeCloseTo(0, 8);
});
