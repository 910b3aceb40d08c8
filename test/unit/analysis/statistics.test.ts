import { expect, test } from 'vitest';
import { automaticWindow, robustHistogram } from '../../../src/analysis/histogram';
import { findPhases } from '../../../src/analysis/phases';
import { seededRandom } from '../../../src/math/random';
import { ask, expectWithin, indexAt, volumeOf } from './measuring';

test('regions give the mean, noise, size, SNR and CNR of a noisy insert', async () => {
  const random = seededRandom(1);
  const volume = await volumeOf(
    { size: [120, 70, 12], spacing: [0.1, 0.15, 0.3] },
    (x, y) => (Math.hypot(x - 3, y - 1) < 2.5 ? 1003 : 1000) + 0.5 * random.normal(),
  );
  const corners = (x, y) => [-1, 1].map((side) => indexAt(volume, [x + 2 * side, y + 1.5 * side, 0.15]));
  const shape = { shape: 'ellipse', depth: 8 };
  const region = await ask(volume, { kind: 'region', points: corners(3, 1), ...shape });
  expect(region.mean).toBeCloseTo(1003, 1);
  expectWithin(region.standardDeviation, 0.5, 0.03);
  expectWithin(region.snr, 2006, 0.03);
  expectWithin(region.volume, Math.PI * 2 * 1.5 * 8 * 0.3, 0.02);
  const { cnr } = await ask(volume, { kind: 'contrast', points: [...corners(3, 1), ...corners(-3, -1)], ...shape });
  expectWithin(cnr, 6, 0.03);
});

test('statistics join over pieces, pick the layer, and leave out NaN', async () => {
  const volume = await volumeOf({ size: [301, 3, 70], channels: ['a', 'b'] }, (x, y, _z, layer) =>
    y > 0 ? Number.NaN : x + 7 * layer,
  );
  const answer = await ask(volume, { kind: 'statistics' }, 1);
  expect(answer).toMatchObject({ minimum: -143, maximum: 157, count: 301 * 2 * 70, mean: expect.closeTo(7) });
  expectWithin(answer.standardDeviation, Math.sqrt((301 ** 2 - 1) / 12), 1e-4);
  expect(answer.warnings[0]).toContain(`${301 * 70} voxels`);
});

test('a region outside the volume is refused', async () => {
  const volume = await volumeOf({ size: [9, 9, 9] }, () => 1);
  const points = [
    [20, 20, 4],
    [30, 30, 4],
  ];
  await expect(ask(volume, { kind: 'region', points, shape: 'rectangle', depth: 1 })).rejects.toThrow('no voxel');
});

test('one wild voxel moves neither the window nor the threshold', () => {
  const random = seededRandom(2);
  const values = Float32Array.from({ length: 100_000 }, (_, i) => (i % 4 ? 0 : 2) + 0.1 * random.normal());
  values[5] = 1e6;
  const histogram = robustHistogram(values);
  expect(findPhases(histogram).threshold).toBeCloseTo(1, 1);
  expect(automaticWindow(histogram)).toEqual([expect.closeTo(-0.3, 1), expect.closeTo(2.27, 1)]);
});

test.each([
  ['a small part in much noisy air', (i) => +(i % 200 === 0), 0.12],
  ['plastic with metal in it', (i) => (i % 25 === 0 ? 15 : +(i % 3 === 0)), 0.05],
  ['a block with no air', () => 1, 0.1],
])('the threshold for %s lies halfway from air to the material', (_name, valueAt, noise) => {
  const random = seededRandom(3);
  const values = Float32Array.from({ length: 100_000 }, (_, i) => valueAt(i) + noise * random.normal());
  expect(findPhases(robustHistogram(values)).threshold).toBeCloseTo(0.5, 1);
});
