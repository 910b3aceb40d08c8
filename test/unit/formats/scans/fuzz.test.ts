import { readFileSync } from 'node:fs';
import path from 'node:path';
import { encode as encodePng } from 'fast-png';
import { expect, test } from 'vitest';
import { encodeNpyHeader } from '../../../../src/formats/npy/header';
import { openScan } from '../../../../src/formats/open-scan';
import {
  encodeFits,
  encodeMat,
  encodeMetaImage,
  encodeMrc,
  writeFiles,
  writeHdf5,
} from '../../../support/exports/containers';
import { wholeImage } from '../../../support/exports/open';
import { bytesOf, encodeTiff } from '../../../support/exports/tiff';
import * as vendors from '../../../support/exports/vendors';
import { fuzzFile } from '../../../support/fuzz';
import { scratchFolder } from '../../../support/work';

const image = Uint16Array.from({ length: 48 }, (_, i) => i * i);
const structure = {
  sinogram: { size: [6, 8], values: image },
  parameters: { distanceSourceOrigin: 4, distanceSourceDetector: 5, pixelSize: 1, distanceUnit: 'mm' },
};
const manifest = { format: 1, modality: 'xray', setup: {}, data: { projections: 'p.npy', angles: 'a.csv' } };
const scanFolder = {
  'scan.json': JSON.stringify(manifest),
  'p.npy': Buffer.concat([encodeNpyHeader([3, 2, 8], 'uint16'), bytesOf(image)]),
  'a.csv': '0\n60\n120',
};
const sheet = {
  'Pixel pitch': '[200 x 200] microns',
  'Source to object': '132 [mm]',
  'Source to detector': '800 [mm]',
  '# Projections': 30,
  ROI: '64x64+0+0',
  Rotation: '90 degree',
};
const alone = (name, content) => [name, () => ({ [name]: content })];
const dxchange = async () => {
  const entries = {
    'exchange/data': { data: image, shape: [3, 2, 8] },
    'exchange/theta': { data: Float32Array.of(0, 60, 120) },
  };
  return { 'scan.h5': readFileSync(await writeHdf5(path.join(scratchFolder(), 'scan.h5'), entries)) };
};

const targets = [
  alone('strips.tif', encodeTiff([image, image], 8, { stripRows: 2, compression: 5, predictor: 2 })),
  alone('tiles.tif', encodeTiff([image], 8, { tile: [4, 4], compression: 8, big: true, bigEndian: true })),
  alone('runs.tif', encodeTiff([image], 8, { compression: 32773 })),
  alone('imagej.tif', encodeTiff([image, image], 8, { description: 'ImageJ=1\nimages=2\n', onlyFirstPage: true })),
  alone('a.png', encodePng({ width: 8, height: 6, depth: 16, channels: 1, data: image })),
  alone('a.fits', encodeFits(image, 8)),
  alone('a.mha', encodeMetaImage([image, image], 8, { CompressedData: 'True', ElementSpacing: '1 1 1' })),
  alone('a.mrc', encodeMrc([image, image], 8, 2)),
  alone('plain.mat', encodeMat({ structure })),
  alone('packed.mat', encodeMat({ structure }, { compressed: true })),
  alone(
    'sheet.rtf',
    `{\\rtf1 North Star Imaging\\cell ${Object.entries(sheet)
      .map(([key, value]) => `${key}:\\cell ${value}\\cell `)
      .join('\n')}}`,
  ),
  ['scan.h5', dxchange],
  ...Object.keys(scanFolder).map((name) => [name, () => scanFolder]),
  ['chip.txrm', () => vendors.zeiss({ count: 1 })],
  ['pièce 1.xtekct', vendors.nikon],
  ['pièce 1.ang', () => vendors.nikon({ angleFile: 'pièce 1.ang' })],
  ['Zahn01~01.log', () => vendors.bruker({ positions: [45, 46] })],
  ['Zahn01_TS.csv', () => vendors.bruker({ drift: true })],
  ['echo 40.pca', vendors.waygate],
  ['echo 40.pcj', () => vendors.waygate({ stage: { rise: (angle) => angle / 100 } })],
  ['unireconstruction.xml', vendors.rxSolutions],
  ['geom.csv', vendors.rxSolutions],
  ['Acquisition settings XRE.txt', vendors.tescan],
  ['part.nsipro', vendors.northStar],
  ['part.xml', vendors.diondo],
  ['ScanParameter.xml', vendors.yxlon],
  ['part.txt', vendors.yxlonText],
  ['geometry.xml', vendors.rtk],
];

const numbersIn = (value) =>
  typeof value === 'object' && value
    ? Object.values(value).flatMap(numbersIn)
    : typeof value === 'number'
      ? [value]
      : [];

async function readAll(file) {
  const { kind, projections, angles, setup, shifts, defaults } = await openScan({ path: file });
  if (kind === 'arrays') return;
  expect(numbersIn({ angles, setup, shifts, defaults }).filter((value) => !Number.isFinite(value))).toEqual([]);
  expect(angles?.length ?? projections.count).toBe(projections.count);
  for (const view of [0, projections.count - 1])
    expect((await wholeImage(projections, view)).length).toBe(projections.rows * projections.columns);
}

test.each(targets)('a damaged %s gives a result or a clear error', async (name, write) => {
  const files = await write();
  const file = path.join(writeFiles(scratchFolder(), files), name);
  await fuzzFile(file, files[name], () => readAll(file));
});
