import { expect, test } from 'vitest';
import { denoise } from '../../../src/analysis/denoise';
import { median } from '../../../src/analysis/histogram';
import { clamp } from '../../../src/analysis/vectors';
import { seededRandom } from '../../../src/math/random';
import { sizeOf } from '../../../src/model/grid';
import { wholeBox } from '../../../src/model/volume';
import { sampleOn } from '../../support/volumes';
import { volumeOf, work } from './measuring';

async function filtered(volume, denoising, memoryBytes = work.memoryBytes) {
  const slabs = [];
  await denoise(volume, denoising, async ({ values }) => void slabs.push([...values]), { ...work, memoryBytes });
  return slabs.flat();
}

test('a Gaussian filter widens a Gaussian equally along unequal voxel sides, whatever the slabs', async () => {
  const bell = (variance) => (x, y, z) =>
    Math.exp(-((x - 9) ** 2 + y * y + (z + 0.2) ** 2) / (2 * variance)) / variance ** 1.5;
  const volume = await volumeOf({ size: [230, 36, 30], spacing: [0.1, 0.15, 0.2] }, bell(0.16));
  const values = await filtered(volume, { filter: 'gaussian', sigma: 3 });
  const truth = sampleOn(volume.header.grid, bell(0.16 + 0.09));
  expect(values.reduce((worst, value, i) => Math.max(worst, Math.abs(value - truth[i])), 0)).toBeLessThan(0.005);
  const inThinSlabs = await filtered(volume, { filter: 'gaussian', sigma: 3 }, 300_000);
  expect(inThinSlabs.every((value, i) => value === values[i])).toBe(true);
});

test.each([
  { size: [13, 9, 7], radius: 1 },
  { size: [11, 8, 6], radius: 2 },
  { size: [200, 5], radius: 1 },
])('the median of radius $radius on $size is the sorted middle', async ({ size, radius }) => {
  const volume = await volumeOf({ size }, seededRandom(9).normal);
  const [columns, rows, slices] = sizeOf(volume.header.grid);
  const source = await volume.read(wholeBox(volume.header.grid));
  const near = (index, length) =>
    Array.from({ length: 2 * radius + 1 }, (_, i) => clamp(index + i - radius, 0, length - 1));
  const truth = Array.from(source, (_, i) =>
    median(
      near(Math.floor(i / columns / rows), slices).flatMap((z) =>
        near(Math.floor(i / columns) % rows, rows).flatMap((y) =>
          near(i % columns, columns).map((x) => source[(z * rows + y) * columns + x]),
        ),
      ),
    ),
  );
  expect(await filtered(volume, { filter: 'median', radius }, 4000)).toEqual(truth);
});
