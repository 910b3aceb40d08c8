import { expect, test } from 'vitest';
import { bandedCholesky, bandedFromSparse, bandedLu, createBanded } from '../../../src/math/banded';
import { conjugateGradients, leastSquares } from '../../../src/math/krylov';
import { seededRandom } from '../../../src/math/random';
import {
  multiplySparse,
  multiplySparseTransposed,
  sparseFromEntries,
  sparseFromRows,
  sparseOperator,
} from '../../../src/math/sparse';
import { dot, norm } from '../../../src/math/vectors';

const random = seededRandom(5);
const noise = (length) => Float64Array.from({ length }, () => random.normal());
const distance = (left, right) => norm(left.map((value, i) => value - right[i]));

function randomBand(rows, columns, halfWidth) {
  return sparseFromRows(rows, columns, (row, add) => {
    const middle = Math.floor((row * columns) / rows);
    for (let column = Math.max(0, middle - halfWidth); column <= Math.min(columns - 1, middle + halfWidth); column++) {
      add(column, random.normal());
    }
  });
}

/** −u″ on n inner nodes of unit spacing, assembled from its elements. */
const string = (n) =>
  sparseFromEntries(n, n, (add) => {
    for (let right = 0; right <= n; right++) {
      const ends = [right - 1, right].filter((node) => node >= 0 && node < n);
      for (const row of ends) for (const column of ends) add(row, column, row === column ? 1 : -1);
    }
  });
const sag = (n) => Float64Array.from({ length: n }, (_, i) => ((i + 1) * (n - i)) / 2);

test('entries at one place are summed, in any storage', () => {
  const fill = (row, add) => [2, 0, 2].map((column) => add(column, row + 1));
  const matrix = sparseFromRows(2, 3, fill, { precision: 'single', isShared: true });
  expect(matrix.values).toHaveLength(4);
  expect([...multiplySparse(matrix, Float64Array.of(1, 10, 100))]).toEqual([201, 402]);
});

test('the transposed product is the adjoint', () => {
  const matrix = randomBand(400, 150, 4);
  const [x, y] = [noise(150), noise(400)];
  expect(dot(multiplySparse(matrix, x), y)).toBeCloseTo(dot(x, multiplySparseTransposed(matrix, y)), 9);
});

test('an evenly loaded string sags as a parabola, by every solver', () => {
  const [matrix, load] = [string(40), new Float64Array(40).fill(1)];
  const iterated = conjugateGradients(sparseOperator(matrix).apply, load, { iterations: 40, tolerance: 1e-12 });
  expect(iterated.hasConverged).toBe(true);
  const banded = bandedFromSparse(matrix);
  for (const solution of [iterated.solution, bandedCholesky(banded).solve(load), bandedLu(banded).solve(load)]) {
    expect(distance(solution, sag(40))).toBeLessThan(1e-8);
  }
});

test('an exact preconditioner takes one step from any start', () => {
  const factor = bandedCholesky(bandedFromSparse(string(30)));
  const { solution, residuals } = conjugateGradients(sparseOperator(string(30)).apply, new Float64Array(30).fill(1), {
    iterations: 9,
    tolerance: 1e-9,
    start: noise(30),
    precondition: (input, output) => output.set(factor.solve(input)),
    usesPreconditionedNorm: true,
  });
  expect(residuals).toHaveLength(1);
  expect(distance(solution, sag(30))).toBeLessThan(1e-8);
});

test.each([undefined, noise(25)])('damped least squares end where the gradient vanishes', (start) => {
  const [matrix, data] = [randomBand(70, 25, 3), noise(70)];
  const options = { iterations: 200, tolerance: 1e-12, damping: 0.5, start };
  const { solution } = leastSquares(sparseOperator(matrix), data, options);
  const misfit = multiplySparse(matrix, solution).map((value, i) => value - data[i]);
  expect(norm(multiplySparseTransposed(matrix, misfit).map((value, i) => value + 0.5 * solution[i]))).toBeLessThan(
    1e-9,
  );
});

test.each([0, 1, 5])('LU solves an unsymmetric band of half-width %i, and its transpose', (halfWidth) => {
  const [matrix, truth] = [randomBand(60, 60, halfWidth), noise(60)];
  const factor = bandedLu(bandedFromSparse(matrix));
  expect(distance(factor.solve(multiplySparse(matrix, truth)), truth)).toBeLessThan(1e-7);
  expect(distance(factor.solveTransposed(multiplySparseTransposed(matrix, truth)), truth)).toBeLessThan(1e-7);
});

test('a singular matrix is refused', () => {
  expect(() => bandedLu(createBanded(3, 1))).toThrow('singular');
  expect(() => bandedCholesky(createBanded(3, 1))).toThrow('positive definite');
});
