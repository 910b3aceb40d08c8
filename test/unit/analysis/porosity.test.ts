import { expect, test } from 'vitest';
import { CavityFinder } from '../../../src/analysis/porosity/labelling';
import { seededRandom } from '../../../src/math/random';
import { blurredBall, normalBelow } from '../../support/volumes';
import { ask, expectWithin, indexAt, volumeOf } from './measuring';

/** x, y, z and radius, largest first. One straddles the slabs' boundary. */
const pores = [
  [-1.2, 0.8, 2.9, 0.9],
  [1.5, -1, -1.03, 0.6],
  [0.9, 1.7, 0.51, 0.42],
  [-1.6, -1.4, -3.2, 0.3],
];
const notch = [3.6, 0, 2, 0.8];
const ballVolume = (radius) => (4 / 3) * Math.PI * radius ** 3;

test.each([
  { sigma: 0.05, noise: 0, cupping: 0, spacing: [0.1, 0.1, 0.1] },
  { sigma: 0.1, noise: 0.02, cupping: 0.05, spacing: [0.1, 0.12, 0.13] },
])(
  'known pores give their count, places and volume, with a blur of $sigma mm',
  async ({ sigma, noise, cupping, spacing }) => {
    const random = seededRandom(5);
    const volume = await volumeOf({ size: [84, 72, 90], spacing }, (x, y, z) => {
      const holes = [...pores, notch].reduce(
        (sum, [a, b, c, r]) => sum + blurredBall(Math.hypot(x - a, y - b, z - c), r, sigma),
        0,
      );
      const material = 1 + cupping * ((x * x + y * y) / 3.4 ** 2 - 0.5);
      return material * normalBelow((3.4 - Math.hypot(x, y)) / sigma) * (1 - holes) + noise * random.normal();
    });
    const answer = await ask(volume, { kind: 'porosity' });
    expect(answer.count).toBe(pores.length);
    expectWithin(
      answer.poreVolume,
      pores.reduce((sum, pore) => sum + ballVolume(pore[3]), 0),
      0.02,
    );
    pores.forEach((pore, index) => {
      expectWithin(answer.pores[index].diameter, 2 * pore[3], 0.02);
      expect(answer.pores[index].centre).toEqual(
        indexAt(volume, pore.slice(0, 3)).map((place) => expect.closeTo(place, 0)),
      );
    });
    expect(answer.curve.columns[1].values.reduce((sum, count) => sum + count)).toBe(pores.length);
  },
);

test('pores are found in a noisy block that shows no air', async () => {
  const random = seededRandom(6);
  const volume = await volumeOf(
    { size: [64, 64, 64] },
    (x, y, z) => 1 - blurredBall(Math.hypot(x - 5, y, z + 7), 4, 0.6) + 0.05 * random.normal(),
  );
  const answer = await ask(volume, { kind: 'porosity' });
  expect(answer.count).toBe(1);
  expectWithin(answer.poreVolume, ballVolume(4), 0.02);
});

test('sharp pores count whole voxels, in an image too, and small ones are told of', async () => {
  const isPore = (x, y) => (Math.abs(x - 5) < 3 && Math.abs(y) < 2) || (x === -8.5 && y === 0.5);
  const volume = await volumeOf({ size: [40, 30], spacing: [1, 1] }, (x, y) => +(Math.abs(x) < 15 && !isPore(x, y)));
  const answer = await ask(volume, { kind: 'porosity' });
  expect(answer).toMatchObject({ count: 1, poreVolume: expect.closeTo(24, 1), partVolume: 900 });
  expect(answer.warnings).toEqual([expect.stringContaining('fewer than 8 voxels')]);
});

test.each([0.15, 0.25, 0.32])('slice-by-slice labelling agrees with a flood fill when %f is empty', (share) => {
  const [side, random] = [24, seededRandom(7)];
  const values = Float32Array.from({ length: side ** 3 }, () => +(random.uniform() > share));
  const finder = new CavityFinder({ start: [0, 0, 0], size: [side, side, side] }, 0.5, 1);
  for (let z = 0; z < side; z++) finder.addSlice(values.subarray(z * side * side, (z + 1) * side * side));

  const strides = [1, side, side * side];
  const sizes = [];
  for (let seed = 0; seed < values.length; seed++) {
    if (values[seed]) continue;
    const members = new Set([seed]);
    let isOpen = false;
    for (const at of members) {
      values[at] = 1;
      for (const stride of strides) {
        for (const step of [-1, 1]) {
          const next = (Math.floor(at / stride) % side) + step;
          if (next < 0 || next === side) isOpen = true;
          else if (!values[at + step * stride]) members.add(at + step * stride);
        }
      }
    }
    if (!isOpen) sizes.push(members.size);
  }
  expect(finder.cavities.map((cavity) => cavity.voxels).sort()).toEqual(sizes.sort());
});
