import { truncateSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openScan } from '../../../../src/formats/open-scan';
import { encodeMat, encodeMrc, writeHdf5 } from '../../../support/exports/containers';
import { firstValues, openExport, wholeImage } from '../../../support/exports/open';
import { scratchFolder } from '../../../support/work';

/** Frames of 3 × 4 whose values are 100 × frame + 10 × row + column. */
const valueAt = (frame, row, column) => 100 * frame + 10 * row + column;
const frames = (count, extra = {}) => ({
  data: Uint16Array.from({ length: count * 12 }, (_, i) => valueAt(Math.floor(i / 12), Math.floor(i / 4) % 3, i % 4)),
  shape: [count, 3, 4],
  ...extra,
});
const list = (values, units?) => ({ data: Float64Array.from(values), attributes: units ? { units } : {} });
const lastRowsOfFrame2 = [210, 211, 212, 213, 220, 221, 222, 223];
const readLastRows = async ({ projections }) => [...(await projections.read(2, { first: 1, end: 3 }))];

describe('HDF5', () => {
  const open = async (entries, choices?) =>
    openScan({ path: await writeHdf5(path.join(scratchFolder(), 'scan.h5'), entries), choices });

  test('DXchange gives its frames, its angles in degrees and its pixel in millimetres', async () => {
    const scan = await open({
      'exchange/data': frames(4, { chunks: [3, 1, 4], compression: 'gzip' }),
      'exchange/data_white': frames(2),
      'exchange/data_dark': frames(1),
      'exchange/theta': list(
        [0, 0.25, 0.5, 0.75].map((share) => share * Math.PI),
        'rad',
      ),
      'measurement/instrument/detector/actual_pixel_size_x': list([650], 'nm'),
    });
    expect(scan).toMatchObject({
      format: 'dxchange',
      angles: [0, 45, 90, 135],
      flats: { count: 2 },
      darks: { count: 1 },
      warnings: [],
    });
    expect(scan.setup.pixel[1]).toBeCloseTo(0.00065, 12);
    expect([await readLastRows(scan), await firstValues(scan.projections)]).toEqual([
      lastRowsOfFrame2,
      [0, 100, 200, 300],
    ]);
  });

  // These need the filters that `npm run build` copies. The options are those that the filters take by default.
  test.each([
    ['LZF', 32000, []],
    ['Blosc', 32001, [0, 0, 0, 0, 5, 1, 1]],
    ['LZ4', 32004, [0]],
    ['bitshuffle', 32008, [0, 2]],
    ['Zstandard', 32015, [3]],
  ])('frames packed with %s are read', async (_, compression, compression_opts) => {
    const data = Uint16Array.from({ length: 3 * 4096 }, (_, i) => i >> 6);
    const scan = await open({
      'exchange/data': { data, shape: [3, 64, 64], chunks: [1, 64, 64], compression, compression_opts },
    });
    expect(await firstValues(scan.projections)).toEqual([0, 64, 128]);
  });

  test('a file that is cut short says so', async () => {
    const file = await writeHdf5(path.join(scratchFolder(), 'scan.h5'), { 'exchange/data': frames(400) });
    truncateSync(file, 5000);
    await expect(openScan({ path: file })).rejects.toThrow(/scan.h5 cannot be read as HDF5 \(truncated file/);
  });

  test('DXchange in sinogram order gives the same views', async () => {
    const data = Uint16Array.from({ length: 60 }, (_, i) => valueAt(Math.floor(i / 4) % 5, Math.floor(i / 20), i % 4));
    const scan = await open({
      'exchange/data': { data, shape: [3, 5, 4], chunks: [1, 5, 4], attributes: { axes: 'y:theta:x' } },
    });
    expect(await readLastRows(scan)).toEqual(lastRowsOfFrame2);
  });

  const beamline = (target) => ({
    'entry/camera/data': { link: [target, '/frames'] },
    'entry/camera/image_key': list([2, 1, 0, 3, 0, 0, 1]),
    'entry/stage/lost': { link: ['gone.h5', '/x'] },
    'entry/stage/ss_theta_set': list([0, 0, 0, 0, 60, 120, 0]),
    'entry/stage/ss_theta_value': list([0, 0, 0.1, 0, 60.1, 120.1, 0]),
  });

  test.each(['raw/frames.h5', '/dls/k11/data/frames.h5'])(
    "a beamline's file follows its link to %s and its image key",
    async (target) => {
      const folder = scratchFolder();
      await writeHdf5(path.join(folder, target.startsWith('/') ? 'frames.h5' : target), { frames: frames(7) });
      await writeHdf5(path.join(folder, 'k11.nxs'), beamline(target));
      const scan = await openScan({ path: folder });
      const stacks = [scan.darks, scan.flats, scan.projections, scan.flatsAfter];
      expect(await Promise.all(stacks.map(firstValues))).toEqual([[0], [100], [200, 400, 500], [600]]);
      expect(scan).toMatchObject({
        format: 'nexus',
        angles: [0.1, 60.1, 120.1],
        warnings: [expect.stringMatching(/ss_theta_value is taken/)],
      });
    },
  );

  test('a link that leaves the folder is not followed, and is named', async () => {
    const folder = scratchFolder();
    const outside = await writeHdf5(path.join(folder, 'frames.h5'), { frames: frames(7) });
    for (const [index, target] of ['../frames.h5', outside].entries()) {
      const file = await writeHdf5(path.join(folder, `scan${index}/k11.nxs`), beamline(target));
      await expect(openScan({ path: file })).rejects.toThrow(
        /keeps its images in .*frames\.h5, which is not in its folder/,
      );
    }
  });

  test('the operator can pick the data sets', async () => {
    const entries = { a: frames(5), b: frames(3), c: frames(1), motor: list([10, 20, 30]) };
    expect((await open(entries)).warnings).toEqual([expect.stringMatching(/\/a is taken for the projections/)]);
    const scan = await open(entries, { dataSet: '/b', flatSet: 'c', angleSet: '/motor' });
    expect(scan).toMatchObject({ projections: { count: 3 }, flats: { count: 1 }, angles: [10, 20, 30] });
    await expect(open(entries, { dataSet: '/d' })).rejects.toThrow(/no data set \/d .* \/a, \/b, \/c/);
  });
});

describe('MATLAB', () => {
  const parameters = {
    distanceSourceOrigin: 410.5,
    distanceSourceDetector: 553.5,
    pixelSize: 0.05,
    pixelSizePost: 0.2,
    distanceUnit: 'mm',
  };
  const angles = { size: [1, 3], values: [0, 0.5, 1] };
  const sinogram = { size: [3, 2], values: [0, 10, 20, 1, 11, 21] };
  const expected = {
    angles: [0, 0.5, 1],
    setup: { beam: 'fan', sourceToAxis: 410.5, pixel: [0.2, 0.2], values: 'lineIntegrals' },
  };

  test.each([false, true])("Helsinki's structure has a view in each row (compressed: %s)", async (compressed) => {
    const scan = await openExport({
      'a.mat': encodeMat({ CtData: { type: '2d', sinogram, parameters: { ...parameters, angles } } }, { compressed }),
    });
    expect(scan).toMatchObject(expected);
    expect([...(await wholeImage(scan.projections, 2))]).toEqual([20, 21]);
  });

  test('version 7.3 gives the same', async () => {
    const numbers = Object.entries(parameters)
      .slice(0, -1)
      .map(([key, value]) => [`CtData/parameters/${key}`, { ...list([value]), shape: [1, 1] }]);
    const file = await writeHdf5(path.join(scratchFolder(), 'a.mat'), {
      ...Object.fromEntries(numbers),
      'CtData/parameters/angles': { ...list(angles.values), shape: [3, 1] },
      'CtData/sinogram': { ...list(sinogram.values), shape: [2, 3] },
    });
    const scan = await openScan({ path: file });
    expect(scan).toMatchObject(expected);
    expect([...(await wholeImage(scan.projections, 2))]).toEqual([20, 21]);
  });

  test("Helsinki's cone-beam layout is columns × views × rows", async () => {
    const values = Array.from({ length: 36 }, (_, i) => valueAt(Math.floor(i / 4) % 3, Math.floor(i / 12), i % 4));
    const CtData = { sinogram: { size: [4, 3, 3], values }, parameters: { ...parameters, angles } };
    expect(await readLastRows(await openExport({ 'a.mat': encodeMat({ CtData }) }))).toEqual(lastRowsOfFrame2);
  });

  test('a bare sinogram has a view in each column, unless the operator says otherwise', async () => {
    const files = { 'a.mat': encodeMat({ scale: 2, sino: sinogram }) };
    expect(await firstValues((await openExport(files)).projections)).toEqual([0, 1]);
    expect(await firstValues((await openExport(files, '.', { viewAxis: '1' })).projections)).toEqual([0, 10, 20]);
  });
});

test('an MRC tilt series takes its angles from the .tlt file, which must fit', async () => {
  const stack = encodeMrc(
    [0, 1, 2].map((frame) => frames(3).data.slice(12 * frame, 12 * frame + 12)),
    4,
    2.5,
  );
  const scan = await openExport({ 'cell.mrc': stack, 'cell.TLT': ' -3.5\n 0.0\n 3.5\n' }, 'cell.TLT');
  expect([scan.angles, await readLastRows(scan)]).toEqual([[-3.5, 0, 3.5], lastRowsOfFrame2]);
  expect(scan.setup.pixel[0] / 2.5e-7).toBeCloseTo(1);
  await expect(openExport({ 'cell.mrc': stack, 'cell.tlt': '0\n3' })).rejects.toThrow(
    /2 angles, but cell.mrc has 3 images/,
  );
});
