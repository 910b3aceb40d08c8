import { expect, test } from 'vitest';
import { erf, jacobi, logGamma } from '../../../src/math/special';

test('the gamma function gives factorials and √π', () => {
  expect(logGamma(0.5)).toBeCloseTo(Math.log(Math.PI) / 2, 13);
  expect(logGamma(21)).toBeCloseTo(Math.log(2_432_902_008_176_640_000), 12);
});

test('the error function gives the normal shares within one and three deviations', () => {
  expect(erf(Math.SQRT1_2)).toBeCloseTo(0.682689492137086, 13);
  expect(erf(-3 * Math.SQRT1_2)).toBeCloseTo(-0.99730020393674, 13);
});

test('a Jacobi polynomial gives Zernike’s 15r⁶ − 20r⁴ + 6r²', () => {
  const r = 0.7;
  expect(r ** 2 * jacobi(2, 2, 2 * r * r - 1)).toBeCloseTo(15 * r ** 6 - 20 * r ** 4 + 6 * r ** 2, 13);
});
