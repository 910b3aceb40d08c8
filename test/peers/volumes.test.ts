import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openVolume } from '../../src/formats/open-volume';
import { encodeTiffHead } from '../../src/formats/tiff/volume-writer';
import { floats } from '../../src/formats/volumes/coding';
import { positionOf } from '../../src/formats/volumes/placement';
import { exportFormat } from '../../src/model/export';
import { tomodesk } from '../support/command';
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
} from '../support/exporting';
import { headerOf } from '../support/volumes';
import { scratchFolder } from '../support/work';

const python = (script, ...args) =>
  execFileSync('/usr/bin/python3', [path.join(import.meta.dirname, script), ...args], { encoding: 'utf8' });
const readBack = (reader, location) => JSON.parse(python('read-back.py', reader, location));
const plastimatch = (input, output) =>
  execFileSync('plastimatch', ['convert', '--input', input, '--output-img', output, '--output-type', 'float']);

const truth = valuesOver(grid.size, valueAt);
const span = valueAt(6, 4, 3) - valueAt(0, 0, 0);
const readers = {
  zarr: 'zarr',
  tiff: 'tiff',
  'tiff-stack': 'tiff',
  nifti: 'nifti',
  dicom: 'dicom',
  mrc: 'mrc',
  hdf5: 'hdf5',
};
const exports = targets
  .filter(({ format }) => format in readers)
  .flatMap((target) => exportFormat(target.format).bits.map((bits) => ({ ...target, bits })));

function expectWedge({ values, spacing, corner }, bits = 32) {
  expect(largestDifference(values, truth)).toBeLessThanOrEqual(bits === 32 ? 0 : span / (2 ** bits - 1) / 2 + 1e-6);
  expect(largestDifference(spacing, grid.spacing)).toBeLessThan(1e-6);
  if (corner) expect(largestDifference(corner, placeOf(6, 4, 3))).toBeLessThan(1e-4);
}

test.each(exports)('Python reads $name with $bits bits', async ({ bits, ...target }) => {
  const location = await exportBeside(await writeWedge(scratchFolder()), target, { bits });
  expectWedge(readBack(readers[target.format], location), bits);
});

test('tifffile finds the last value of a BigTIFF of 5 GB, whose other values take no room on disk', async () => {
  const file = path.join(scratchFolder(), 'big.tif');
  const head = encodeTiffHead(headerOf({ size: [1024, 1024, 1280] }), floats, 1280, ['images=1280', 'slices=1280']);
  writeFileSync(file, head);
  truncateSync(file, head.length + 5 * 2 ** 30 - 4);
  appendFileSync(file, Float32Array.of(7.5));
  const script = 'import sys, tifffile; print(tifffile.imread(sys.argv[1], key=1279)[-1, -1])';
  expect(Number(execFileSync('/usr/bin/python3', ['-c', script, file]))).toBe(7.5);
  expect(await voxel(await openVolume(file), [1023, 1023, 1279])).toBe(7.5);
});

test('NumPy reads .npy', async () => {
  expect(readBack('npy', await exportBeside(await writeWedge(scratchFolder()), { name: 'a.npy' })).values).toEqual([
    ...truth,
  ]);
});

test.each(['a.nrrd', 'a.mha', 'a.nii', 'a.nii.gz'])('plastimatch reads %s', async (name) => {
  const location = await exportBeside(await writeWedge(scratchFolder()), { name });
  const copy = path.join(scratchFolder(), 'copy.nii');
  plastimatch(location, copy);
  expectWedge(readBack('nifti', copy));
});

test.each(['HU', '1/mm'])('dciodvfy finds no error in a CT image in %s', async (valueUnit) => {
  const folder = await exportBeside(await writeWedge(scratchFolder(), { valueUnit }), { name: 'ct', format: 'dicom' });
  const { stderr } = spawnSync('dciodvfy', [path.join(folder, 'slice_00001.dcm')], { encoding: 'utf8' });
  expect(stderr).toContain('CTImage');
  expect(stderr).not.toMatch(/^Error/m);
});

test('the volumes that Python writes are read with their values and voxel size', async () => {
  const folder = scratchFolder();
  python('write-volumes.py', folder);
  for (const name of ['blosc.zarr', 'fortran.zarr', 'imagej.tif', 'a.ome.tif', 'qform.nii.gz', 'a.mrc', 'a.h5']) {
    const volume = await openVolume(path.join(folder, name));
    expect([...(await allOf(volume))], name).toEqual(Array.from({ length: 60 }, (_, i) => i));
    expect(largestDifference(volume.header.grid.spacing, [0.5, 0.25, 2]), name).toBeLessThan(1e-6);
  }
  const { header } = await openVolume(path.join(folder, 'qform.nii.gz'));
  expect(largestDifference(positionOf(header, [4, 3, 2]), [-1.75, -4, 7])).toBeLessThan(1e-5);
  // The built command must find its codecs too.
  expect(tomodesk('export', path.join(folder, 'blosc.zarr'), '--out', path.join(folder, 'b.npy')).status).toBe(0);
});

// The values below are those of the README beside the real volumes.
const real = (name) => path.resolve('../shared/scans/volumes', name);
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
const voxel = async (volume, start) => (await volume.read({ start, size: [1, 1, 1] }))[0];
const near = (values, digits = 3) => values.map((value) => expect.closeTo(value, digits));

test.each([
  ['head-mha', 1056],
  ['head-nrrd', 177],
])('the real %s has its values and voxel size', async (name, value) => {
  const volume = await openVolume(real(name));
  expect(volume.header.grid).toMatchObject({ size: [64, 64, 93], spacing: near([3.2, 3.2, 1.5]) });
  expect([sumOf(await allOf(volume)), await voxel(volume, [30, 20, 46])]).toEqual([193392317, value]);
});

test('the real NIfTI has its values and its place', async () => {
  const volume = await openVolume(real('nifti'));
  expect(volume.header.grid).toMatchObject({ size: [175, 248, 58], spacing: near([0.8125, 0.8125, 2.39705]) });
  expect(positionOf(volume.header, [0, 0, 0])).toEqual(near([69.021, 134.386, -13.569]));
  expect(sumOf(await allOf(volume))).toBe(95678796);
});

test('the real DICOM series is sorted, in HU, and exported without loss', async () => {
  const volume = await openVolume(real('dicom-straight/I110'));
  expect(volume.header).toMatchObject({
    valueUnit: 'HU',
    grid: { size: [512, 512, 10], spacing: near([0.451172, 0.451172, 5]) },
  });
  expect(positionOf(volume.header, [0, 0, 0])).toEqual(near([-115.5, -1.85, 721.21]));
  const values = await allOf(volume);
  expect([sumOf(values.subarray(0, 512 ** 2)) + 1024 * 512 ** 2, await voxel(volume, [256, 256, 0])]).toEqual([
    80539976, 105,
  ]);
  const out = path.join(scratchFolder(), 'copy');
  expect(tomodesk('export', volume.path, '--out', out, '--format', 'dicom').status).toBe(0);
  expect(largestDifference(await allOf(await openVolume(out)), values)).toBe(0);
});

test('the real tilted series is sheared back, and its first slice stays as it is', async () => {
  const volume = await openVolume(real('dicom-tilted'));
  expect(volume.header.grid).toMatchObject({ size: [512, 521, 6], spacing: near([0.482422, 0.482422, 2.3708]) });
  expect(volume.warnings.join()).toContain('18.5°');
  expect(positionOf(volume.header, [0, 9, 0])).toEqual(near([-123.5, -15.64097, 802.34519]));
  expect(sumOf(await volume.read({ start: [0, 9, 0], size: [512, 512, 1] })) + 1024 * 512 ** 2).toBe(47103447);
});

test('DICOM without value representations, and with open-ended sequences, reads the same', async () => {
  const [original, implicit] = [scratchFolder(), scratchFolder()];
  writeFileSync(path.join(original, 'I60'), readFileSync(real('dicom-straight/I60')));
  execFileSync('dcmconv', ['+ti', '-e', path.join(original, 'I60'), path.join(implicit, 'I60')]);
  const [a, b] = [await openVolume(original), await openVolume(implicit)];
  expect([b.header, largestDifference(await allOf(a), await allOf(b))]).toEqual([a.header, 0]);
});

test.each([['a.vgi'], ['ct', '--format', 'dicom'], ['a.h5']])(
  'a real scan is reconstructed straight into %s',
  async (name, ...format) => {
    const folder = scratchFolder();
    const reconstructed = async (out, ...more) => {
      const scan = [real('../parallel-tooth/tooth.h5'), '--set', 'centre=295.75', '--set', 'grid.size=[64,48,2]'];
      expect(tomodesk('reconstruct', ...scan, '--out', path.join(folder, out), ...more).status).toBe(0);
      return allOf(await openVolume(path.join(folder, out)));
    };
    expect(largestDifference(await reconstructed(name, ...format), await reconstructed('a.npy'))).toBeLessThan(1e-6);
  },
);
