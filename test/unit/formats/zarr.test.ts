import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openVolume } from '../../../src/formats/open-volume';
import { createZarrVolume } from '../../../src/formats/zarr/writer';
import { splitRange, wholeRange } from '../../../src/model/range';
import { scratchFolder, testWork } from '../../support/work';

const size = [140, 70, 67];
const header = {
  grid: { size, spacing: [0.5, 0.25, 2], centre: [1, 2, 3] },
  lengthUnit: 'mm',
  quantity: 'Attenuation',
  valueUnit: '1/mm',
};
const ramp = (x, y, z) => x + 200 * y + 20_000 * z;

function sampled(value, start, [width, height, depth]) {
  return Float32Array.from({ length: width * height * depth }, (_, i) =>
    value(
      start[0] + (i % width),
      start[1] + (Math.floor(i / width) % height),
      start[2] + Math.floor(i / width / height),
    ),
  );
}

async function writeRamp(thickness, { finish = true } = {}) {
  const folder = path.join(scratchFolder(), 'ramp.zarr');
  const writer = await createZarrVolume(folder, header, testWork());
  for (const { first, end } of splitRange(wholeRange(size[2]), thickness)) {
    await writer.write({ firstSlice: first, values: sampled(ramp, [0, 0, first], [size[0], size[1], end - first]) });
  }
  if (finish) await writer.finish();
  return folder;
}

test.each([7, 67])('slabs of %i slices give back every box, and a pyramid of means', async (thickness) => {
  const volume = await openVolume(await writeRamp(thickness));
  expect(volume.header).toEqual(header);
  expect(volume.levels).toEqual([size, [70, 35, 34], [35, 18, 17]]);
  const box = { start: [60, 58, 61], size: [75, 12, 6] };
  expect(await volume.read(box)).toEqual(sampled(ramp, box.start, box.size));

  const inner = { start: [0, 0, 0], size: [35, 17, 16] };
  const meanOfFour = (x, y, z) => ramp(4 * x + 1.5, 4 * y + 1.5, 4 * z + 1.5);
  expect(await volume.read(inner, { level: 2 })).toEqual(sampled(meanOfFour, inner.start, inner.size));
  const [lastSlice] = await volume.read({ start: [0, 0, 33], size: [1, 1, 1] }, { level: 1 });
  expect(lastSlice).toBe(ramp(0.5, 0.5, 66));
});

test('each level is placed where its voxels lie', async () => {
  const { multiscales } = JSON.parse(readFileSync(path.join(await writeRamp(67), '.zattrs'), 'utf8'));
  expect(multiscales[0].datasets[1].coordinateTransformations).toEqual([
    { type: 'scale', scale: [4, 0.5, 1] },
    { type: 'translation', translation: [3 - 32.5 * 2, 2 - 34 * 0.25, 1 - 69 * 0.5] },
  ]);
});

test('frames and channels are kept apart', async () => {
  const folder = path.join(scratchFolder(), 'layers.zarr');
  const grid = { size: [2], spacing: [1], centre: [0] };
  const writer = await createZarrVolume(folder, { ...header, grid, frames: 3, channels: ['a', 'b'] }, testWork());
  for (let layer = 0; layer < 6; layer++)
    await writer.write({ firstSlice: 0, layer, values: Float32Array.of(layer, 9) });
  await writer.finish();
  const volume = await openVolume(folder);
  expect([...(await volume.read({ start: [0, 0, 0], size: [2, 1, 1] }, { layer: 3 }))]).toEqual([3, 9]);
});

test('an unfinished, damaged or newer result is never taken for a whole one', async () => {
  const folder = await writeRamp(67, { finish: false });
  const volume = await openVolume(folder);
  expect(volume.warnings[0]).toMatch(/not finished/);
  truncateSync(path.join(folder, '0/0/0/0'), 100);
  await expect(volume.read({ start: [0, 0, 0], size: [4, 4, 1] })).rejects.toThrow(/cut short/);
  writeFileSync(path.join(folder, '.zattrs'), JSON.stringify({ tomodesk: { format: 2 } }));
  await expect(openVolume(folder)).rejects.toThrow(/newer Tomodesk/);
});

test('a long profile lies in a few files, and reads back across their border', async () => {
  const folder = path.join(scratchFolder(), 'profile.zarr');
  const grid = { size: [70_000], spacing: [1], centre: [0] };
  const writer = await createZarrVolume(folder, { ...header, grid, profile: { title: 'Photons' } }, testWork());
  await writer.write({ firstSlice: 0, values: sampled(ramp, [0, 0, 0], [70_000, 1, 1]) });
  await writer.finish();
  const { read } = await openVolume(folder);
  expect([...(await read({ start: [65_535, 0, 0], size: [2, 1, 1] }))]).toEqual([65_535, 65_536]);
  expect([...(await read({ start: [32_767, 0, 0], size: [2, 1, 1] }, { level: 1 }))]).toEqual([65_534.5, 65_536.5]);
  expect(readdirSync(folder, { recursive: true }).length).toBeLessThan(100);
});
