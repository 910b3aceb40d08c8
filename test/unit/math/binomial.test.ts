import { expect, test } from 'vitest';
import { binomial, multinomial } from '../../../src/math/binomial';
import { seededRandom } from '../../../src/math/random';
import { mean, standardDeviation } from '../../../src/math/summaries';

test.each([
  [10, 0.3],
  [500_000, 0.7],
  [1e8, 2e-8],
])('%i trials with the chance %f have the mean np and the variance np(1 − p)', (trials, chance) => {
  const random = seededRandom(4);
  const draws = Array.from({ length: 2000 }, () => binomial(random, trials, chance));
  const deviation = Math.sqrt(trials * chance * (1 - chance));
  expect(Math.abs(mean(draws) - trials * chance) / deviation).toBeLessThan(0.08);
  expect(standardDeviation(draws) / deviation).toBeCloseTo(1, 1);
});

test('a multinomial draw uses every trial, and none on an impossible outcome', () => {
  const [first, second, third, fourth] = multinomial(seededRandom(1), 1e6, Float64Array.of(0.25, 0, 0.75, 0));
  expect([first + third, second, fourth]).toEqual([1e6, 0, 0]);
  expect(first / 1e6).toBeCloseTo(0.25, 2);
});
