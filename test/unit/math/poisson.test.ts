import { expect, test } from 'vitest';
import { poisson } from '../../../src/math/poisson';
import { seededRandom } from '../../../src/math/random';

test.each([0.2, 4, 29, 30, 200])('draws with a mean of %f follow Poisson’s law', (mean) => {
  const random = seededRandom(3);
  const draws = 200_000;
  const tally = new Float64Array(400);
  for (let i = 0; i < draws; i++) tally[poisson(random, mean)]++;
  for (let count = 0, probability = Math.exp(-mean); count < tally.length; probability *= mean / ++count) {
    expect(Math.abs(tally[count] - draws * probability)).toBeLessThan(4.5 * Math.sqrt(draws * probability) + 2);
  }
});
