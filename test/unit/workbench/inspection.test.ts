import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openScan } from '../../../src/formats/open-scan';
import { openVolume } from '../../../src/formats/open-volume';
import { seededRandom } from '../../../src/math/random';
import { readInspection, saveMeasurement } from '../../../src/workbench/inspection/inspection-file';
import { saveFile } from '../../../src/workbench/inspection/saving';
import { correctVoxelSize } from '../../../src/workbench/inspection/voxel-size';
import { planReconstruction, reconstruct } from '../../../src/workbench/reconstruct';
import { evenAngles, project, writeScan } from '../../support/blobs';
import { scratchFolder } from '../../support/work';
import { ask, expectWithin, indexAt, volumeOf, work } from '../analysis/measuring';

/** A parallel scan of a round bar, 1 mm across and off the axis, with pixels of 3.24 µm. */
async function scanOfBar(noise) {
  const random = seededRandom(1);
  const integrate = ([x, y], [wayX, wayY]) =>
    2 * Math.sqrt(Math.max(0, 0.25 - ((x - 0.06) * wayY - (y + 0.03) * wayX) ** 2)) + noise * random.normal();
  const scan = {
    setup: { beam: 'parallel', pixel: [0.00324, 0.00324] },
    angles: evenAngles(480, 180),
    rows: 2,
    columns: 416,
  };
  return writeScan(scratchFolder(), { ...scan, images: { projections: project({ ...scan, integrate }) } });
}

async function resultOf(scan, settings) {
  const location = path.join(scratchFolder(), 'result.zarr');
  const plan = await planReconstruction(await openScan({ path: scan }), { format: 1, settings }, work);
  await reconstruct(plan, { path: location }, work);
  return openVolume(location);
}

test.each([1, 2])('a reconstructed 1 mm bar reads 1 mm at 3.24 µm pixels, with bin %i', async (bin) => {
  const volume = await resultOf(await scanOfBar(0), { bin });
  const points = [-0.55, 0.63].map((x) => [...indexAt(volume, [x, -0.03]), 0]);
  expectWithin((await ask(volume, { kind: 'profile', points, width: 3 })).fwhm, 1, 0.002);
  expectWithin((await ask(volume, { kind: 'mtf' })).diameter, 1, 0.002);
});

test('FSC of odd and even views gives a worse resolution for more noise, and follows a corrected voxel size', async () => {
  const resolutionOf = async (volume) => (await ask(volume, { kind: 'fsc', around: [100, 100, 0] })).resolution;
  const [quiet, noisy] = [
    await resultOf(await scanOfBar(0.01), { views: '::2' }),
    await resultOf(await scanOfBar(0.06), { views: '::2' }),
  ];
  const [fine, coarse] = [await resolutionOf(quiet), await resolutionOf(noisy)];
  expect(fine).toBeGreaterThan(2 * 0.00324);
  expect(coarse).toBeGreaterThan(1.8 * fine);
  await correctVoxelSize(quiet.path, { spacing: quiet.header.grid.spacing.map((side) => 2 * side), lengthUnit: 'mm' });
  expectWithin(await resolutionOf(await openVolume(quiet.path)), 2 * fine, 1e-6);
});

test('FSC says what it lacks', async () => {
  await expect(ask(await volumeOf({ size: [32, 32] }, () => 0), { kind: 'fsc' })).rejects.toThrow(
    'does not record its scan',
  );
});

const ruler = {
  kind: 'distance',
  points: [
    [0, 0, 0],
    [3, 4, 0],
  ],
  axes: [
    [1, 0, 0],
    [0, 1, 0],
  ],
};

test('a corrected voxel size reaches other programs, drops stale answers, and can be taken back', async () => {
  const volume = await volumeOf({ size: [8, 8, 8], centre: [1, 0, -2], lengthUnit: 'pixel' }, () => 1);
  await saveMeasurement(volume.path, {
    id: 'a',
    name: 'A',
    layer: 0,
    question: ruler,
    answer: await ask(volume, ruler),
  });
  await correctVoxelSize(volume.path, { spacing: [9, 9, 9], lengthUnit: 'mm' });
  await correctVoxelSize(volume.path, { spacing: [0.5, 0.5, 2], lengthUnit: 'mm' });
  const [{ axes, datasets }] = JSON.parse(readFileSync(path.join(volume.path, '.zattrs'), 'utf8')).multiscales;
  expect([axes[0].unit, datasets[0].coordinateTransformations[0].scale]).toEqual(['millimeter', [2, 0.5, 0.5]]);
  expect((await ask(await openVolume(volume.path), ruler)).length).toBe(2.5);
  expect((await readInspection(volume.path)).measurements).toEqual([{ id: 'a', name: 'A', layer: 0, question: ruler }]);
  await correctVoxelSize(volume.path);
  expect((await openVolume(volume.path)).header).toEqual(volume.header);
});

test('measurements that are saved at the same time are all kept', async () => {
  const folder = scratchFolder();
  await Promise.all([...'abcde'].map((id) => saveMeasurement(folder, { id, name: id, layer: 0, question: ruler })));
  expect((await readInspection(folder)).measurements.map(({ id }) => id)).toEqual([...'abcde']);
});

test.each([
  ['{"format": 2}', 'from a newer Tomodesk'],
  ['{"format": 1, "measurem', 'is damaged'],
])('the file %s is refused, and not written over', async (text, message) => {
  const file = path.join(scratchFolder(), 'inspection.json');
  writeFileSync(file, text);
  await expect(saveMeasurement(path.dirname(file), { id: 'a', name: 'A', layer: 0, question: ruler })).rejects.toThrow(
    message,
  );
  expect(readFileSync(file, 'utf8')).toBe(text);
});

test('saving replaces a file only when asked to, and never a folder', async () => {
  const folder = scratchFolder();
  const save = (name, replace) =>
    saveFile({ path: path.join(folder, name), replace }, ['.csv'], 'source', async (file) =>
      writeFileSync(file, `${replace}`),
    );
  await save('a.csv', false);
  await expect(save('a.csv', false)).rejects.toThrow('exists already');
  await save('a.csv', true);
  expect(readFileSync(path.join(folder, 'a.csv'), 'utf8')).toBe('true');
  mkdirSync(path.join(folder, 'b.csv'));
  await expect(save('b.csv', true)).rejects.toThrow('exists already');
  await expect(save('c.exe', true)).rejects.toThrow('must end in .csv');
  expect(existsSync(path.join(folder, 'c.exe'))).toBe(false);
});
