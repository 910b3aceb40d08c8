import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { straighten } from '../../../../src/formats/dicom/straighten';
import { openVolume } from '../../../../src/formats/open-volume';
import { walk } from '../../../../src/formats/volumes/placement';
import { sizeOf } from '../../../../src/model/grid';
import { allOf, exportBeside, targets, valuesOver, writeWedge } from '../../../support/exporting';
import { writeFiles } from '../../../support/exports/containers';
import { fuzzFile } from '../../../support/fuzz';
import { scratchFolder } from '../../../support/work';

test('the slices of a tilted gantry are shifted back, so that every value lies at its true place', async () => {
  const field = ([x, y, z]) => 100 + x + 2 * y + 3 * z;
  const [cosine, sine] = [Math.cos(0.3), Math.sin(0.3)];
  const directions = [
    [1, 0, 0],
    [0, cosine, -sine],
    [0, sine, cosine],
  ];
  const images = [2, 0, 3, 1].map((slice) => {
    const position = [-4, -5, 7 + 2 * slice];
    const read = async () =>
      valuesOver([6, 12, 1], (i, j) => field(walk(position, directions, [0.5 * i, 0.75 * j, 0])));
    return { file: `${slice}`, columns: 6, rows: 12, spacing: [0.5, 0.75, 2], position, directions, read };
  });
  const { slices, origin, spacing, warnings } = straighten(images);
  expect(spacing[2]).toBeCloseTo(2 * cosine, 9);
  expect(slices).toMatchObject({ columns: 6, rows: 15, count: 4 });
  expect(warnings.join()).toContain('17.2°');
  for (const slice of [0, 1, 2, 3]) {
    const row = await slices.read(slice, { first: 7, end: 8 });
    expect(row[2]).toBeCloseTo(field(walk(origin, directions, [1, 7 * 0.75, slice * spacing[2]])), 4);
  }
});

const nrrd = (sizes, ...lines) =>
  `${['NRRD0004', 'type: short', 'dimension: 3', `sizes: ${sizes}`, ...lines].join('\n')}\n\n`;

test('a NRRD in RAS, in micrometres, big-endian and with gzip is read in any order of slices', async () => {
  const file = path.join(scratchFolder(), 'a.nrrd');
  const space = [
    'space: RAS',
    'space directions: (-2,0,0) (0,-3,0) (0,0,4)',
    'space origin: (10,20,30)',
    'space units: "um" "um" "um"',
  ];
  const data = gzipSync(Buffer.from(Int16Array.of(1, -2, 3, 4).buffer).swap16());
  writeFileSync(file, Buffer.concat([Buffer.from(nrrd('2 1 2', 'encoding: gzip', 'endian: big', ...space)), data]));
  const volume = await openVolume(file);
  expect(volume.header.grid.centre).toEqual([-0.009, -0.02, 0.032].map((value) => expect.closeTo(value, 9)));
  expect(volume.header.directions).toBeUndefined();
  expect([...(await volume.read({ start: [1, 0, 1], size: [1, 1, 1] })), ...(await allOf(volume))]).toEqual([
    4, 1, -2, 3, 4,
  ]);
});

test('an OME-Zarr of version 0.5 is read, with the fill value for a chunk that has no file', async () => {
  const axes = [...'zyx'].map((name) => ({ name, type: 'space', unit: 'nanometer' }));
  const datasets = [{ path: '0', coordinateTransformations: [{ type: 'scale', scale: [3000, 2000, 1000] }] }];
  const array = {
    zarr_format: 3,
    node_type: 'array',
    shape: [2, 1, 2],
    data_type: 'uint8',
    fill_value: 9,
    chunk_grid: { name: 'regular', configuration: { chunk_shape: [1, 1, 2] } },
    chunk_key_encoding: { name: 'default' },
    codecs: [{ name: 'bytes' }, { name: 'gzip', configuration: { level: 1 } }],
  };
  const volume = await openVolume(
    writeFiles(scratchFolder(), {
      'zarr.json': JSON.stringify({
        zarr_format: 3,
        node_type: 'group',
        attributes: { ome: { multiscales: [{ axes, datasets }] } },
      }),
      '0/zarr.json': JSON.stringify(array),
      '0/c/1/0/0': gzipSync(Uint8Array.of(1, 2)),
    }),
  );
  expect([...(await allOf(volume))]).toEqual([9, 9, 1, 2]);
  expect(volume.header.grid.spacing).toEqual([0.001, 0.002, 0.003].map((step) => expect.closeTo(step, 9)));
});

test.each([
  ['40000 2 2', 'raw', /limits are 32768/],
  ['20000 20000 20000', 'raw', /cut short/],
  ['20000 20000 20000', 'gzip', /cut short/],
])('a header that claims %s %s values is refused on opening', async (sizes, encoding, message) => {
  const file = path.join(scratchFolder(), 'a.nrrd');
  writeFileSync(file, nrrd(sizes, `encoding: ${encoding}`));
  await expect(openVolume(file)).rejects.toThrow(message);
});

async function readEnds(location) {
  const volume = await openVolume(location);
  const { spacing, centre } = volume.header.grid;
  expect([...spacing, ...centre].every(Number.isFinite)).toBe(true);
  const [columns, rows, depth] = sizeOf(volume.header.grid);
  const size = [columns, Math.min(rows, 8), 1];
  for (const z of [0, depth - 1])
    expect((await volume.read({ start: [0, 0, z], size })).length).toBe(size[0] * size[1]);
}

const inside = { 'tiff-stack': 'slice_00000.tif', dicom: 'slice_00001.dcm', zarr: '.zattrs' };

test.each(targets)('a damaged $name gives a result or a clear error', async (target) => {
  const location = await exportBeside(await writeWedge(scratchFolder()), target);
  const file = path.join(location, inside[target.format] ?? '');
  await fuzzFile(file, readFileSync(file), () => readEnds(location));
});

test.each(['.zattrs', '0/.zarray'])(
  'a damaged %s of a foreign OME-Zarr gives a result or a clear error',
  async (name) => {
    const { path: location } = await writeWedge(scratchFolder());
    const attributes = path.join(location, '.zattrs');
    writeFileSync(
      attributes,
      JSON.stringify({ multiscales: JSON.parse(readFileSync(attributes, 'utf8')).multiscales }),
    );
    expect(await openVolume(location)).toMatchObject({ format: 'ome-zarr', header: { grid: { centre: [3, -2, 10] } } });
    await fuzzFile(path.join(location, name), readFileSync(path.join(location, name)), () => readEnds(location));
  },
);
