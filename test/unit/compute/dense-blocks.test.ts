import { expect, test } from 'vitest';
import {
  addLowerGram,
  addProduct,
  factorCholesky,
  flipped,
  partOf,
  reserveBlocks,
  solveFactored,
} from '../../../src/compute/dense-blocks';
import { product, transposed } from '../../../src/math/dense/matrix';
import { seededRandom } from '../../../src/math/random';
import { relativeError } from '../../support/blobs';

const randomise = ({ values }, seed) => values.set(values.map(seededRandom(seed).normal));

test('a product of views equals the plain one, and leaves the rest of its target alone', () => {
  const { left, right, target } = reserveBlocks({ left: [131, 7], right: [131, 261], target: [9, 261] });
  randomise(left, 1);
  randomise(right, 2);
  addProduct(partOf(target, 1, 0, 7), 1, flipped(left), right);
  const zeros = Array(261).fill(0);
  const expected = Float64Array.from([...zeros, ...product(transposed(left), right).values, ...zeros]);
  expect(relativeError(target.values, expected)).toBeLessThan(1e-14);
});

test.each([1, 13, 270])('Cholesky solves a system of %i unknowns', (size) => {
  const shapes = {
    rows: [size, 2 * size],
    gram: [size, size],
    known: [size, 3],
    middle: [2 * size, 3],
    sides: [size, 3],
  };
  const { rows, gram, known, middle, sides } = reserveBlocks(shapes);
  randomise(rows, 3);
  randomise(known, 4);
  addLowerGram(gram, 1, rows);
  addProduct(middle, 1, flipped(rows), known);
  addProduct(sides, 1, rows, middle);
  expect(factorCholesky(gram)).toBe(true);
  solveFactored(gram, sides);
  expect(relativeError(sides.values, known.values)).toBeLessThan(1e-12);
});

test('a matrix that is not positive is told apart', () => {
  const { matrix } = reserveBlocks({ matrix: [2, 2] });
  matrix.values.set([1, 2, 2, 1]);
  expect(factorCholesky(matrix)).toBe(false);
});
