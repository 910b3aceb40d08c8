import { expect, test } from 'vitest';
import { Wave } from '../../../src/math/wave';

const size = [41, 61];
const sampled = (valueAt) => Float64Array.from({ length: 41 * 61 }, (_, i) => valueAt(i % 41, Math.floor(i / 41)));

function after(steps, shape, sides, ends) {
  const wave = new Wave({ size, spacing: [0.5, 0.25], speedsSquared: sampled(() => 4), sides, ends }, 0.05);
  wave.hold(shape);
  for (let step = 0; step < steps; step++) wave.step(step === 0 ? 0.5 : 1);
  return wave.now;
}

test.each([
  ['fixed', Math.sin, 0],
  ['rigid', Math.cos, 0],
  ['rigid-beyond', Math.cos, 0.5],
])('a mode between %s walls swings at speed times wavenumber', (wall, profile, margin) => {
  const [alongX, alongY] = size.map((count) => Math.PI / (count - 1 + 2 * margin));
  const shape = sampled((column, row) => profile(alongX * (column + margin)) * profile(alongY * (row + margin)));
  const swing = Math.cos(2 * Math.hypot(alongX / 0.5, alongY / 0.25) * 80 * 0.05);
  const errors = after(80, shape, wall, wall).map((value, i) => Math.abs(value - swing * shape[i]));
  expect(Math.max(...errors)).toBeLessThan(1e-3);
});

test('a plane pulse leaves through absorbing ends', () => {
  const pulse = sampled((_, row) => Math.exp(-(((row - 25) / 6) ** 2)));
  expect(Math.max(...after(160, pulse, 'rigid', 'absorbing').map(Math.abs))).toBeLessThan(0.005);
});
