import { expect, test } from 'vitest';
import { matrixOf, timesVector } from '../../../src/math/dense/matrix';
import { gmres } from '../../../src/math/gmres';
import { relativeError } from '../../support/blobs';

test.each([3, 30])('a drift with diffusion is solved, with a restart after %i steps', (restart) => {
  const matrix = matrixOf(20, 20, (row, column) => [-1.5, 3, -0.2][column - row + 1] ?? 0);
  const truth = new Float64Array(20).map((_, index) => Math.sin(index * index));
  const product = (input, output) => output.set(timesVector(matrix, input));
  const { solution, hasConverged } = gmres(product, timesVector(matrix, truth), {
    iterations: 100,
    tolerance: 1e-10,
    restart,
  });
  expect([hasConverged, relativeError(solution, truth) < 1e-9]).toEqual([true, true]);
});
