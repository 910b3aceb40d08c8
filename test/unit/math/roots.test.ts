import { expect, test } from 'vitest';
import { rootOfFalling } from '../../../src/math/roots';

const search = { low: -10, high: 10, start: -8, firstStep: 0.5, tolerance: 1e-10 };

test('a root is found from far away', () => {
  expect(rootOfFalling((x) => 2 - Math.exp(x), search).at).toBeCloseTo(Math.LN2, 9);
});

test('without a root the nearer end is given', () => {
  expect(rootOfFalling((x) => 20 - x, search)).toEqual({ at: 10, isRoot: false });
  expect(rootOfFalling((x) => -20 - x, search)).toEqual({ at: -10, isRoot: false });
});
