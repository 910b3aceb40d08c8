import { expect, test } from 'vitest';
import { bicubic, bilinear, imageSampler } from '../../../src/math/interpolation';

const image = (formula) => Float64Array.from({ length: 6 * 5 }, (_, i) => formula(i % 6, Math.floor(i / 6)));
const saddle = (x, y) => 1 + 2 * x - 3 * y + x * y;

test.each([bilinear, bicubic])('a saddle is read exactly up to the edge, and held beyond it', (read) => {
  expect(read(image(saddle), 6, 5, 0.3, 3.6)).toBeCloseTo(saddle(0.3, 3.6), 12);
  expect(read(image(saddle), 6, 5, 9, -2)).toBeCloseTo(saddle(5, 0), 12);
  expect(read([7], 1, 1, 0.4, 0)).toBe(7);
});

test('cubic convolution is exact for a quadratic', () => {
  const bowl = (x, y) => x * x + 2 * y * y - x * y;
  expect(bicubic(image(bowl), 6, 5, 2.3, 1.6)).toBeCloseTo(bowl(2.3, 1.6), 12);
});

test('a sampler reads by position', () => {
  const at = imageSampler(image(saddle), { size: [6, 5], spacing: [2, 0.5], centre: [10, -1] });
  expect(at(11, -1.25)).toBeCloseTo(saddle(3, 1.5), 12);
});
