import path from 'node:path';
import { openVolume } from '../../src/formats/open-volume';
import { createZarrVolume } from '../../src/formats/zarr/writer';
import { exportFormat, formatIds } from '../../src/model/export';
import { layerCount, wholeBox } from '../../src/model/volume';
import { exportVolume } from '../../src/workbench/export/convert';
import { headerOf } from './volumes';
import { testWork } from './work';

/** Each format under its usual name, and NIfTI with gzip too. */
export const targets = [
  ...formatIds.map((format) => ({ format, name: `${format}${exportFormat(format).endings[0] ?? ''}` })),
  { format: 'nifti', name: 'packed.nii.gz' },
];

export const grid = { size: [7, 5, 4], spacing: [0.25, 0.5, 0.125], centre: [3, -2, 10], rotation: 30 };

/** Linear in the index, so that a mean is the value at the middle. */
export const valueAt = (i, j, k, layer = 0) => -0.3 + 0.01 * i + 0.1 * j + 0.7 * k + 5 * layer;

/** Where a voxel of `grid` lies. */
export function placeOf(i, j, k) {
  const [x, y, z] = [i, j, k].map((index, axis) => (index - (grid.size[axis] - 1) / 2) * grid.spacing[axis]);
  return [3 + (x * Math.sqrt(3)) / 2 - y / 2, -2 + x / 2 + (y * Math.sqrt(3)) / 2, 10 + z];
}

export const valuesOver = ([columns, rows, depth], value) =>
  Float32Array.from({ length: columns * rows * depth }, (_, n) =>
    value(n % columns, Math.floor(n / columns) % rows, Math.floor(n / (columns * rows))),
  );

/** A result with no symmetry in its values, size, spacing or place. */
export async function writeWedge(folder, more = {}) {
  const [header, location] = [{ ...headerOf({ size: grid.size }), grid, ...more }, path.join(folder, 'wedge.zarr')];
  const writer = await createZarrVolume(location, header, testWork());
  for (let layer = 0; layer < layerCount(header); layer++) {
    await writer.write({ firstSlice: 0, layer, values: valuesOver(grid.size, (i, j, k) => valueAt(i, j, k, layer)) });
  }
  await writer.finish();
  return openVolume(location);
}

/** Exports beside the volume, a slice at a time, and gives the path. */
export async function exportBeside(volume, { name, format, replace = false }, conversion = {}) {
  const location = path.join(path.dirname(volume.path), name);
  await exportVolume(volume, { path: location, format, replace }, conversion, testWork({ memoryBytes: 1000 }));
  return location;
}

export const allOf = (volume, layer = 0) => volume.read(wholeBox(volume.header.grid), { layer });

export function largestDifference(a, b) {
  if (a.length !== b.length) throw new Error(`${a.length} values, where ${b.length} were expected`);
  return Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}
