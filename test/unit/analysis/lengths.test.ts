import { expect, test } from 'vitest';
import { sampleLattice } from '../../../src/analysis/lattice';
import { seededRandom } from '../../../src/math/random';
import { normalBelow } from '../../support/volumes';
import { ask, expectWithin, indexAt, volumeOf } from './measuring';

const unequal = { size: [70, 50, 40], spacing: [0.1, 0.15, 0.25], centre: [1, -2, 3] };

test('distances and angles are true with unequal voxel sides', async () => {
  const volume = await volumeOf(unequal, () => 0);
  const at = (...position) => indexAt(volume, position);
  const distance = await ask(volume, { kind: 'distance', points: [at(0, 0, 0), at(1, -2, 2)] });
  expect([distance.length, distance.dy]).toEqual([expect.closeTo(3), expect.closeTo(-2)]);
  const { angle } = await ask(volume, { kind: 'angle', points: [at(1, 1, 0), at(0, 0, 0), at(0, 1, 1)] });
  expect(angle).toBeCloseTo(60);
});

test.each([1, 2, 4])('a 1 mm bar reads 1 mm at 3.24 µm voxels, binned %i times', async (bin) => {
  const voxel = 0.00324 * bin;
  const covered = (x) => Math.max(0, Math.min(x + voxel / 2, 0.5713) - Math.max(x - voxel / 2, -0.4287)) / voxel;
  const random = seededRandom(bin);
  const volume = await volumeOf(
    { size: [480 / bin, 9, 3], spacing: [voxel, voxel, 2 * voxel] },
    (x) => 0.2 + covered(x) + 0.03 * random.normal(),
  );
  const points = [-0.7, 0.75].map((x) => indexAt(volume, [x, 0, 0]));
  // A line between two voxels misplaces a sharp edge by up to 0.09 of one.
  expectWithin((await ask(volume, { kind: 'profile', points, width: 5 })).fwhm, 1, 0.2 * voxel);
});

test.each([1, -1])('a slanting profile gives the FWHM of a Gaussian of sign %i', async (sign) => {
  const sigma = 0.7;
  const volume = await volumeOf(
    unequal,
    (x, y, z) => 5 + sign * Math.exp(-((x - 1) ** 2 + (y + 2) ** 2 + (z - 3) ** 2) / (2 * sigma ** 2)),
  );
  const points = [indexAt(volume, [-1, -4, 1]), indexAt(volume, [3, 0, 5])];
  expectWithin((await ask(volume, { kind: 'profile', points, width: 1 })).fwhm, 2.3548 * sigma, 0.02);
});

test('a single edge has no FWHM, and says so', async () => {
  const volume = await volumeOf(unequal, (x) => normalBelow((x - 1) / 0.3));
  const answer = await ask(volume, {
    kind: 'profile',
    points: [
      [2, 9, 9],
      [66, 9, 9],
    ],
    width: 1,
  });
  expect([answer.fwhm, answer.warnings.length]).toEqual([null, 1]);
});

test('a profile’s width averages across the line, in its plane', async () => {
  const volume = await volumeOf({ size: [20, 21, 5] }, (_x, y, z) => y * y + 100 * z * z);
  expect(
    (
      await ask(volume, {
        kind: 'profile',
        points: [
          [2, 10, 2],
          [17, 10, 2],
        ],
        width: 5,
      })
    ).maximum,
  ).toBeCloseTo(2);
});

test.each([0, 1])('an oblique plane through a ramp is exact at level %i, and NaN outside', async (level) => {
  const ramp = (x, y, z) => x + 10 * y - 3 * z;
  const volume = await volumeOf({ size: [140, 80, 70], centre: [69.5, 39.5, 34.5] }, ramp);
  const lattice = {
    origin: [4, 5, 6],
    steps: [
      [0.9, 0.2, 0.3],
      [-0.02, 0.5, 0.2],
      [0, 0, 1],
    ],
    size: [170, 70, 1],
    mode: 'mean',
  };
  const image = await sampleLattice(volume, lattice, { level, interpolate: true });
  for (const [u, v] of [
    [0, 0],
    [63, 64],
    [64, 63],
    [140, 69],
  ]) {
    expect(image[v * 170 + u]).toBeCloseTo(
      ramp(4 + 0.9 * u - 0.02 * v, 5 + 0.2 * u + 0.5 * v, 6 + 0.3 * u + 0.2 * v),
      3,
    );
  }
  expect(image[169]).toBeNaN();
});

test.each([
  ['maximum', 99],
  ['minimum', 0],
  ['mean', 49.5],
])('a slab’s %s covers the part inside the volume', async (mode, value) => {
  const volume = await volumeOf({ size: [3, 3, 100], centre: [0, 0, 49.5] }, (_x, _y, z) => z);
  const lattice = {
    origin: [0, 0, -20],
    steps: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    size: [3, 3, 150],
    mode,
  };
  expect([...(await sampleLattice(volume, lattice, { interpolate: false }))]).toEqual(Array(9).fill(value));
});

test('an upright slice holds the stored values, also backward and across the volume’s face', async () => {
  const volume = await volumeOf({ size: [5, 150, 70], centre: [2, 74.5, 34.5] }, (x, y, z) => x + 10 * y + 10_000 * z);
  const lattice = {
    origin: [3, 149, 0],
    steps: [
      [0, -1, 0],
      [0, 0, 1],
      [1, 0, 0],
    ],
    size: [151, 70, 1],
    mode: 'mean',
  };
  const image = await sampleLattice(volume, lattice, { interpolate: true });
  const truth = image.map((_, i) =>
    i % 151 === 150 ? Number.NaN : 3 + 10 * (149 - (i % 151)) + 10_000 * Math.floor(i / 151),
  );
  expect(image).toEqual(truth);
});
