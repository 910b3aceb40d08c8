import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { encodeNpyHeader } from '../../../../src/formats/npy/header';
import { openScan } from '../../../../src/formats/open-scan';
import { findImageFaults } from '../../../../src/formats/scans/image-faults';
import { forViews, numbered, tiff } from '../../../support/exports/bench';
import { writeFiles } from '../../../support/exports/containers';
import { firstValues, openExport, wholeImage, without } from '../../../support/exports/open';
import { bytesOf, encodeTiff } from '../../../support/exports/tiff';
import { nikon } from '../../../support/exports/vendors';
import { scratchFolder } from '../../../support/work';

/** An image that says which one it is. */
const image = (value) => tiff(new Uint16Array(12).fill(value), 4);
const series = (pattern, count = 12, first = 0) => numbered(pattern, first, forViews(image, count));
const upTo = (count) => forViews((view) => view, count);

describe('bare images', () => {
  const kept = {
    ...series('Proben 2/côté A/vue #.TIF'),
    'Proben 2/côté A/vue 3 - Copy.TIF': image(99),
    'Proben 2/côté A/vue 4 (1).TIF': image(99),
    'Proben 2/côté A/vue 05.TIF': image(99),
    'Proben 2/côté A/._vue 1.TIF': 'resource fork',
    'Proben 2/côté A/Thumbs.db': 'cache',
    'Proben 2/côté A/preview.png': 'not read',
    'Proben 2/côté A/dark_1.tif': image(100),
    'Proben 2/Flats/img_1.tif': image(200),
    'Proben 2/Flats/img_2.tif': image(201),
    'Proben 2/flats after/img_1.tif': image(300),
    'Proben 2/dark chocolate/img_1.tif': image(99),
  };

  test.each([
    'Proben 2',
    'Proben 2/côté A',
    'Proben 2/côté A/vue 7.TIF',
    'Proben 2/côté A/dark_1.tif',
    'Proben 2/Flats/img_2.tif',
    'Proben 2/côté A/vue 3 - Copy.TIF',
    'Proben 2/côté A/Thumbs.db',
  ])('among strays open in order, with their flats and darks, from %s', async (picked) => {
    const scan = await openExport(kept, picked);
    const stacks = [scan.projections, scan.flats, scan.flatsAfter, scan.darks];
    expect(await Promise.all(stacks.map(firstValues))).toEqual([upTo(12), [200, 201], [300], [100]]);
    expect(scan.warnings.join()).toMatch(/left out: .*vue/);
  });

  test.each([
    ['a second number that changes too', (view) => `scan3_${view}_${(view * 7.5).toFixed(1)}deg.tif`],
    ['signed angles', (view) => `tilt_${view * 5 - 30}.tif`],
    ['a name that sounds like a flat', (view) => `white_oak_${view}.tif`],
  ])('named with %s are one series', async (_, nameOf) => {
    const scan = await openExport(Object.fromEntries(upTo(12).map((view) => [nameOf(view), image(view)])));
    expect([await firstValues(scan.projections), scan.flats, scan.places]).toEqual([upTo(12), undefined, undefined]);
  });

  test('of two scans in one folder are told apart, each with its own flats', async () => {
    const files = {
      ...series('s1_###.tif'),
      ...series('s2_###.tif', 10),
      's1_flat.tif': image(1),
      's2_flat.tif': image(2),
    };
    await expect(openExport(files)).rejects.toThrow(/several sets of images: s1_#.tif \(12 files\), s2_#.tif/);
    const scan = await openExport(files, 's2_004.tif');
    expect([scan.projections.count, await firstValues(scan.flats)]).toEqual([10, [2]]);
    expect((await openExport(files, '.', { projections: 's1_000.tif', flats: 'none' })).flats).toBeUndefined();
  });

  test('with a gap name it, and keep their places and angles', async () => {
    const files = { ...without(series('p_###.tif', 6), 'p_002.tif'), 'angles.txt': '0\n30\n60\n90\n120\n150' };
    const scan = await openExport(files);
    expect(scan).toMatchObject({ places: [0, 1, 3, 4, 5], angles: [0, 30, 90, 120, 150] });
    expect(scan.warnings[0]).toMatch(/Missing from the series: p_002.tif/);
  });

  test.each([
    ['p_000.tif', tiff(new Uint16Array(6), 3), /p_000.tif has 3 × 2 pixels, but the other images have 4 × 3/],
    ['p_004.tif', image(4).subarray(0, 20), /p_004.tif is cut short/],
    ['p_011.tif', '', /p_011.tif is cut short/],
  ])('name a faulty %s', async (name, content, message) => {
    const scan = await openExport({ ...series('p_###.tif'), [name]: content });
    expect(await findImageFaults(scan)).toEqual([expect.stringMatching(message)]);
    await expect(firstValues(scan.projections)).rejects.toThrow(message);
  });

  test('that are single are a sinogram, and with pages a stack', async () => {
    const values = Float32Array.of(1, 2, 3, 4, 5, 6);
    const files = { 'one.tif': tiff(values, 2), 'one.npy': Buffer.concat([encodeNpyHeader([3, 2]), bytesOf(values)]) };
    for (const name of Object.keys(files)) {
      const { projections } = await openExport(files, name);
      expect([projections.rows, await firstValues(projections)]).toEqual([1, [1, 3, 5]]);
    }
    const stacks = numbered(
      'scan#.tif',
      1,
      [1, 2].map((factor) => encodeTiff([values, values.map((value) => value * factor)], 2)),
    );
    expect(await firstValues((await openExport(stacks, 'scan2.tif')).projections)).toEqual([1, 2]);
  });

  test('with no header ask for their layout', async () => {
    const files = numbered(
      'p#.raw',
      0,
      forViews((view) => bytesOf(new Uint16Array(30).fill(view)), 3),
    );
    await expect(openExport(files)).rejects.toThrow(/--choose raw=/);
    expect(await firstValues((await openExport(files, '.', { raw: '10x3' })).projections)).toEqual([0, 1, 2]);
  });
});

describe("a vendor's export", () => {
  const files = nikon();

  test('keeps every angle when the first or another image is missing, and names them', async () => {
    const whole = await openExport(files);
    const scan = await openExport(without(files, 'pièce 1_0001.tif', 'pièce 1_0031.tif'));
    expect(scan.angles).toEqual(whole.angles.filter((_, view) => view !== 0 && view !== 30));
    expect(await wholeImage(scan.projections, 29)).toEqual(await wholeImage(whole.projections, 31));
    expect(scan.warnings).toEqual([expect.stringMatching(/pièce 1_0001.tif, pièce 1_0031.tif/)]);
  });

  test('keeps the closing repeat at its true angle, and does not miss it', async () => {
    expect((await openExport(files)).angles.at(-1)).toBe(395.5);
    const scan = await openExport(without(files, 'pièce 1_0061.tif'));
    expect([scan.angles.at(-1), scan.warnings]).toEqual([389.5, []]);
  });

  test('whose copy stopped halfway is described, but not read', async () => {
    const scan = await openExport(Object.fromEntries(Object.entries(files).slice(0, 31)));
    expect(scan.projections.count).toBe(60);
    await expect(wholeImage(scan.projections)).rejects.toThrow(/lists 60 views, but 30 are missing: pièce 1_0031.tif/);
  });

  test('opens with upper-case names, and with images that were renamed', async () => {
    const renamed = (change) =>
      Object.fromEntries(Object.entries(files).map(([name, content]) => [change(name), content]));
    expect((await openExport(renamed((name) => name.toUpperCase()))).warnings).toEqual([]);
    const scan = await openExport(renamed((name) => name.replace('pièce 1_', 'view')));
    expect([scan.projections.count, ...scan.warnings]).toEqual([61, expect.stringMatching(/view#.tif is taken/)]);
  });

  test("takes the operator's own flats", async () => {
    const scan = await openExport({ ...files, 'later/f1.tif': files['pièce 1_0001.tif'] }, '.', { flats: 'later' });
    expect(scan.flats.count).toBe(1);
    await expect(openExport(files, '.', { flat: 'later' })).rejects.toThrow(/Did you mean flats/);
  });
});

describe('a scan folder', () => {
  const manifest = (data, format = 1) => JSON.stringify({ format, modality: 'plasma', setup: {}, data });

  test('takes a CSV table for an array', async () => {
    const { arrays } = await openExport({ 'scan.json': manifest({ signals: 's.csv' }), 's.csv': 'a,b\n1,2\n3,4\n5,6' });
    expect([arrays.signals.shape, [...(await arrays.signals.read())]]).toEqual([
      [3, 2],
      [1, 2, 3, 4, 5, 6],
    ]);
  });

  test('of a newer format is refused by name', async () => {
    await expect(openExport({ 'scan.json': manifest({}, 2) })).rejects.toThrow(/format 2, from a newer Tomodesk/);
  });

  test('never reaches outside itself', async () => {
    const folder = writeFiles(scratchFolder(), { 'other.csv': '1', 'scan/scan.json': '' });
    symlinkSync(folder, path.join(folder, 'scan/link'), 'junction');
    for (const name of ['../other.csv', '..\\other.csv', path.join(folder, 'other.csv'), 'link/other.csv']) {
      writeFiles(folder, { 'scan/scan.json': manifest({ signals: name }) });
      await expect(openScan({ path: path.join(folder, 'scan') })).rejects.toThrow(/outside its folder/);
    }
  });
});
