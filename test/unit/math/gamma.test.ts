import { expect, test } from 'vitest';
import { gammaVariate } from '../../../src/math/gamma';
import { seededRandom } from '../../../src/math/random';
import { mean } from '../../../src/math/summaries';

test.each([0.4, 3, 20])('gamma draws of shape %f have its first three cumulants', (shape) => {
  const random = seededRandom(2);
  const draws = Float64Array.from({ length: 100_000 }, () => gammaVariate(random, shape));
  expect(mean(draws) / shape).toBeCloseTo(1, 1);
  expect(mean(draws.map((draw) => (draw - shape) ** 2)) / shape).toBeCloseTo(1, 1);
  expect(Math.abs(mean(draws.map((draw) => (draw - shape) ** 3)) / (2 * shape) - 1)).toBeLessThan(0.1);
});
