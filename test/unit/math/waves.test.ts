import { expect, test } from 'vitest';
import { besselI0, besselJ1 } from '../../../src/math/bessel';
import { chirpTransform, convolveEven } from '../../../src/math/convolution';
import { WaveSum } from '../../../src/math/gridding';

test.each([0.5, 12.9, 13.1, 80])('Bessel functions match their integrals at %f', (x) => {
  const meanOf = (integrand) =>
    Array.from({ length: 400 }, (_, i) => integrand((Math.PI * (i + 0.5)) / 400)).reduce((a, b) => a + b) / 400;
  expect(besselJ1(x)).toBeCloseTo(
    meanOf((angle) => Math.cos(angle - x * Math.sin(angle))),
    9,
  );
  expect(besselI0(x) / meanOf((angle) => Math.exp(x * Math.cos(angle)))).toBeCloseTo(1, 9);
});

test('the chirp transform of one sample is a wave', () => {
  const pairs = chirpTransform(Float64Array.of(0, 0, 0, 0, 0, 1), 0.3, 7);
  expect(pairs[12]).toBeCloseTo(-Math.sin(0.3 * 2 * 6), 12);
  expect(pairs[13]).toBeCloseTo(Math.cos(0.3 * 2 * 6), 12);
});

test('an even kernel spreads a sample both ways', () => {
  const spread = convolveEven(Float64Array.of(0, 1, 0, 0), Float64Array.of(4, 3, 2, 1));
  expect(Array.from(spread, Math.round)).toEqual([3, 4, 3, 2]);
});

test('gridding gives a plane wave of any frequency', () => {
  const sum = new WaveSum(8, 5);
  sum.add(0, 1, 0.77, -4.1);
  for (const [pixel, value] of sum.finish().entries())
    expect(value).toBeCloseTo(-Math.sin(0.77 * ((pixel % 8) - 4) - 4.1 * (Math.floor(pixel / 8) - 2)), 3);
});
