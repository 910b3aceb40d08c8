import { expect, test } from 'vitest';
import { fscTask } from '../../../src/analysis/fsc';
import { fftNd, signedIndex, toComplex } from '../../../src/math/fft';
import { seededRandom } from '../../../src/math/random';
import { normalBelow } from '../../support/volumes';
import { ask, expectWithin, volumeOf, work } from './measuring';

test.each([
  { sigma: 0.06, spacing: [0.1, 0.1, 0.1], noise: 0, tilt: 0 },
  { sigma: 0.12, spacing: [0.1, 0.13, 0.4], noise: 0.03, tilt: 0.05 },
  { sigma: 0.3, spacing: [0.12, 0.1, 0.1], noise: 0.01, tilt: 0 },
])('a Gaussian blur of $sigma mm gives its MTF within 3%', async ({ sigma, spacing, noise, tilt }) => {
  const random = seededRandom(3);
  const volume = await volumeOf({ size: [150, 140, 12], spacing }, (x, y, z) => {
    const edge = normalBelow((4.3 - Math.hypot(x - 0.73 - tilt * z, y + 0.41)) / sigma);
    return 0.04 * (edge + noise * random.normal()) - 0.003;
  });
  const answer = await ask(volume, { kind: 'mtf' });
  const frequencyAt = (level) => Math.sqrt(-Math.log(level) / 2) / (Math.PI * sigma);
  expectWithin(answer.mtf50, frequencyAt(0.5), 0.03);
  expectWithin(answer.mtf10, frequencyAt(0.1), 0.03);
  expectWithin(answer.diameter, 8.6, 0.005);
});

test.each([
  ['a square', (x, y) => +(Math.max(Math.abs(x), Math.abs(y)) < 20)],
  ['nothing', () => 0],
])('%s has no MTF', async (_name, valueAt) => {
  await expect(ask(await volumeOf({ size: [64, 64, 2] }, valueAt), { kind: 'mtf' })).rejects.toThrow('No round edge');
});

/** Two noisy copies of a random object that has no detail beyond a frequency. */
function halvesOf(size, spacing, limit) {
  const random = seededRandom(4);
  const count = size[0] * size[1] * size[2];
  const pairs = toComplex(Array.from({ length: count }, random.normal));
  fftNd(pairs, [...size].reverse());
  for (let i = 0; i < count; i++) {
    const index = [i % size[0], Math.floor(i / size[0]) % size[1], Math.floor(i / size[0] / size[1])];
    const frequency = Math.hypot(...index.map((k, axis) => signedIndex(k, size[axis]) / (size[axis] * spacing[axis])));
    if (frequency >= limit) pairs.fill(0, 2 * i, 2 * i + 2);
  }
  fftNd(pairs, [...size].reverse(), 'inverse');
  const halves = [0, 1].map(() => Float32Array.from({ length: count }, (_, i) => 3 + pairs[2 * i] + random.normal()));
  return work.pool.run(fscTask, { halves, size, spacing, lengthUnit: 'mm' }, work);
}

test.each([
  { size: [64, 64, 32], spacing: [0.1, 0.1, 0.15] },
  { size: [256, 256, 1], spacing: [0.1, 0.12, 1] },
])('FSC finds where the detail ends in $size voxels', async ({ size, spacing }) => {
  const { figures } = await halvesOf(size, spacing, 2.5);
  expectWithin(figures[0].value, 0.4, 0.05);
});

test('FSC gives no figure for pure noise', async () => {
  const { figures, warnings } = await halvesOf([32, 32, 32], [1, 1, 1], 0);
  expect([figures[0].value, warnings.length]).toEqual([null, 1]);
});
