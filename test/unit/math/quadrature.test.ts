import { expect, test } from 'vitest';
import { gaussLegendre, onPieces } from '../../../src/math/quadrature';

const integral = ({ nodes, weights }, integrand) => nodes.reduce((sum, x, i) => sum + weights[i] * integrand(x), 0);

test.each([1, 2, 3, 6, 40])('%i Gauss points integrate the highest power that they should', (count) => {
  expect(integral(gaussLegendre(count, 0, 1), (x) => x ** (2 * count - 1))).toBeCloseTo(1 / (2 * count), 13);
});

test('pieces that meet at a kink integrate it exactly', () => {
  expect(integral(onPieces(gaussLegendre(2), [-1, 0, 3]), Math.abs)).toBeCloseTo(5, 13);
});
