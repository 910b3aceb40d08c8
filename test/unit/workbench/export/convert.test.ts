import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openVolume } from '../../../../src/formats/open-volume';
import { positionOf } from '../../../../src/formats/volumes/placement';
import { exportFormat } from '../../../../src/model/export';
import { survey } from '../../../../src/workbench/import/survey';
import { tomodesk } from '../../../support/command';
import {
  allOf,
  exportBeside,
  grid,
  largestDifference,
  placeOf,
  targets,
  valueAt,
  valuesOver,
  writeWedge,
} from '../../../support/exporting';
import { scratchFolder } from '../../../support/work';

const span = valueAt(6, 4, 3) - valueAt(0, 0, 0);
const cases = targets.flatMap((target) => exportFormat(target.format).bits.map((bits) => ({ ...target, bits })));

test.each(cases)('$name with $bits bits keeps the values, their unit and their place', async ({ bits, ...target }) => {
  const wedge = await writeWedge(scratchFolder());
  const copy = await openVolume(await exportBeside(wedge, target, { bits }));
  const isBare = target.format === 'npy' && bits === 32;
  if (!isBare) expect(copy).toMatchObject({ header: wedge.header, warnings: [] });
  const halfStep = bits === 32 ? 0 : span / (2 ** bits - 1) / 2 + 1e-6;
  expect(largestDifference(await allOf(copy), await allOf(wedge))).toBeLessThanOrEqual(halfStep);
  if (!isBare) expect(await survey({ path: copy.path }, () => {})).toEqual({ kind: 'plain', dataset: 'volume' });
});

test.each(targets.filter(({ format }) => exportFormat(format).hasLayers))(
  '$name keeps channels and frames',
  async (target) => {
    const wedge = await writeWedge(scratchFolder(), { frames: 2, channels: ['Bone', 'Wasser = H₂O', 'Iodine'] });
    const copy = await openVolume(await exportBeside(wedge, target));
    expect(await allOf(copy, 4)).toEqual(await allOf(wedge, 4));
    if (target.format !== 'npy') expect(copy.header).toEqual(wedge.header);
  },
);

test('a cropped and binned voxel is the mean of its block, and lies at its middle', async () => {
  const wedge = await writeWedge(scratchFolder(), { frames: 2 });
  const conversion = { crop: { start: [1, 2, 0], size: [5, 3, 4] }, bin: 2, layer: 1 };
  const part = await openVolume(await exportBeside(wedge, { name: 'part.mha' }, conversion));
  expect(part.header.grid).toMatchObject({ size: [2, 1, 2], spacing: [0.5, 1, 0.25] });
  const means = valuesOver([2, 1, 2], (i, j, k) => valueAt(1.5 + 2 * i, 2.5 + 2 * j, 0.5 + 2 * k, 1));
  expect(largestDifference(await allOf(part), means)).toBeLessThan(1e-5);
  expect(largestDifference(positionOf(part.header, [1, 0, 1]), placeOf(3.5, 2.5, 2.5))).toBeLessThan(1e-9);
  await expect(exportBeside(wedge, { name: 'all.mha' })).rejects.toThrow(/one channel or frame.*--layer/);
});

test('the command crops, clips to a range, and refuses what cannot be done', async () => {
  const folder = scratchFolder();
  const [{ path: wedge }, out] = [await writeWedge(folder), path.join(folder, 'out.tif')];
  const { stdout } = tomodesk('export', wedge, '--out', out, '--crop', '1:,:,:2', '--bits', 8, '--range', '-0.1:0.41');
  expect(stdout).toContain('6 × 5 × 2 samples of 0.25 × 0.5 × 0.125 mm, in 1/mm, as integers that span -0.1 to 0.41');
  const clipped = valuesOver([6, 5, 2], (i, j, k) => Math.min(0.41, Math.max(-0.1, valueAt(i + 1, j, k))));
  expect(largestDifference(await allOf(await openVolume(out)), clipped)).toBeLessThan(1e-6);
  expect(tomodesk('export', wedge, '--out', out, '--force', '--crop', '0:8')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(grid.size.map((length) => `0:${length}`).join()),
  });
});

test('replacing removes an earlier export, and nothing else', async () => {
  const folder = scratchFolder();
  const wedge = await writeWedge(folder);
  const stack = { name: 'slices', format: 'tiff-stack', replace: true };
  const slices = await exportBeside(wedge, stack);
  await exportBeside(wedge, { ...stack, format: 'dicom' }, { bin: 2 });
  expect(readdirSync(slices)).toEqual(['slice_00000.dcm', 'slice_00001.dcm']);
  writeFileSync(path.join(slices, 'notes.txt'), 'mine');
  await expect(exportBeside(wedge, stack)).rejects.toThrow(/never replaced/);
  mkdirSync(path.join(folder, 'theirs.zarr'));
  writeFileSync(path.join(folder, 'theirs.zarr', '.zattrs'), '{}');
  await expect(exportBeside(wedge, { name: 'theirs.zarr', replace: true })).rejects.toThrow(/never replaced/);
  writeFileSync(path.join(folder, 'part.vol'), 'mine');
  await expect(exportBeside(wedge, { name: 'part.vgi', replace: true })).rejects.toThrow(/part\.vol/);
  await expect(exportBeside(wedge, { name: 'wedge.zarr', replace: true })).rejects.toThrow(/replace the input/);
  expect(readdirSync(folder)).toEqual(['part.vol', 'slices', 'theirs.zarr', 'wedge.zarr']);
});

test('a missing slice is named in TIFF, and interpolated with a warning in DICOM', async () => {
  const wedge = await writeWedge(scratchFolder());
  const [tiffs, dicom] = [await exportBeside(wedge, targets[1]), await exportBeside(wedge, targets[2])];
  rmSync(path.join(tiffs, 'slice_00002.tif'));
  rmSync(path.join(dicom, 'slice_00002.dcm'));
  await expect(openVolume(tiffs)).rejects.toThrow(/slice_00002\.tif/);
  const mended = await openVolume(path.join(dicom, 'slice_00001.dcm'));
  expect(mended.warnings.join()).toMatch(/unevenly spaced/);
  expect(largestDifference(await allOf(mended), await allOf(wedge))).toBeLessThan(1e-4);
});

test('what Tomodesk recorded gives way to a voxel size that another program changed, and a newer record is refused', async () => {
  const file = await exportBeside(await writeWedge(scratchFolder()), { name: 'a.mha' });
  const edit = (from, to) => writeFileSync(file, readFileSync(file, 'latin1').replace(from, to), 'latin1');
  edit('ElementSpacing = 0.25', 'ElementSpacing = 0.75');
  expect(await openVolume(file)).toMatchObject({
    header: { grid: { spacing: [0.75, 0.5, 0.125] } },
    warnings: [expect.stringContaining('changed')],
  });
  edit('"format":1', '"format":2');
  await expect(openVolume(file)).rejects.toThrow(/newer Tomodesk/);
});
