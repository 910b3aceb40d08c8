import { expect, test } from 'vitest';
import { quickNormal } from '../../../src/math/quick-normal';
import { seededRandom } from '../../../src/math/random';
import { normalBelow } from '../../support/volumes';

test('draws follow the normal distribution, into both tails', () => {
  const random = seededRandom(2);
  const values = Float64Array.from({ length: 1_000_000 }, () => quickNormal(random));
  for (const z of [-3.8, -3, -1.5, -0.1, 0, 0.2, 1, 2.5, 3.5, 4]) {
    const share = normalBelow(z);
    const below = values.reduce((count, value) => count + Number(value < z), 0);
    expect(Math.abs(below - share * values.length)).toBeLessThan(4 * Math.sqrt(values.length * share * (1 - share)));
  }
});
