import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import path from 'node:path';
import { encode as encodePng } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { openImageFile } from '../../../src/formats/images/open-image';
import { parseRawLayout } from '../../../src/formats/images/raw';
import { encodeFits, encodeMetaImage, writeFiles } from '../../support/exports/containers';
import { wholeImage } from '../../support/exports/open';
import { bytesOf, encodeTiff } from '../../support/exports/tiff';
import { scratchFolder } from '../../support/work';

const [columns, rows] = [83, 61];
const pattern = (Type, seed = 0) =>
  Type.from({ length: columns * rows }, (_, i) => (i % 90 < 30 ? 7 : (((i * i + seed) % 9973) - 3000) * 1.25));
const open = (name, bytes, layout?) =>
  openImageFile(path.join(writeFiles(scratchFolder(), { [name]: bytes }), name), layout);

async function expectRows(stack, image, values) {
  expect([stack.columns, stack.rows]).toEqual([columns, rows]);
  for (const [first, end] of [
    [0, rows],
    [15, 34],
    [60, 61],
  ]) {
    expect(
      bytesOf(await stack.read(image, { first, end })).equals(
        bytesOf(Float32Array.from(values.slice(first * columns, end * columns))),
      ),
    ).toBe(true);
  }
}

describe('TIFF', () => {
  const layouts = [{}, { stripRows: 7 }, { tile: [32, 16] }];
  const codings = [
    {},
    { compression: 5 },
    { compression: 8 },
    { compression: 32773 },
    { compression: 5, predictor: 2 },
  ];
  test.each(layouts.flatMap((layout) => codings.map((coding) => ({ ...layout, ...coding }))))(
    'any rows of %j are those that were written',
    async (options) => {
      for (const [bigEndian, big] of [
        [false, true],
        [true, false],
      ]) {
        const pages = [pattern(Uint16Array), pattern(Uint16Array, 5)];
        await expectRows(await open('a.tif', encodeTiff(pages, columns, { ...options, bigEndian, big })), 1, pages[1]);
      }
    },
  );

  test.each([Uint8Array, Int8Array, Int16Array, Uint32Array, Int32Array, Float32Array, Float64Array])(
    'samples of %o keep their sign and size',
    async (Type) => {
      const predictor = Type.name.startsWith('Float') ? 3 : 2;
      for (const options of [
        { bigEndian: true },
        { compression: 8, predictor },
        { compression: 8, predictor, bigEndian: true, big: true },
      ]) {
        await expectRows(await open('a.TIFF', encodeTiff([pattern(Type)], columns, options)), 0, pattern(Type));
      }
    },
  );

  test('an ImageJ stack of over 4 GB, which lists one page, is read in place', async () => {
    const count = 110_000;
    const options = { bigEndian: true, description: `ImageJ=1.54f\nimages=${count}\n` };
    const file = path.join(
      writeFiles(scratchFolder(), { 'a.tif': encodeTiff([pattern(Float64Array)], columns, options) }),
      'a.tif',
    );
    await expect(openImageFile(file)).resolves.toMatchObject({ count: 1 });
    const [descriptor, last] = [openSync(file, 'r+'), bytesOf(pattern(Float64Array, 3), true)];
    ftruncateSync(descriptor, 8 + 3 * last.length);
    await expect(openImageFile(file)).rejects.toThrow(/cut short/);
    // The gap takes no room on a disk with sparse files, which Windows does not make by itself.
    if (process.platform !== 'win32') {
      writeSync(descriptor, last, 0, last.length, 8 + (count - 1) * last.length);
      await expectRows(await openImageFile(file), count - 1, pattern(Float64Array, 3));
    }
    closeSync(descriptor);
  });

  test.each([
    [{ 256: [40000] }, /claims images of 40000/],
    [{ 256: [20000], 257: [20000], 278: [20000] }, /cut short/],
    [{ 256: [20000], 257: [20000], 278: [20000], 259: [8] }, /cut short/],
    [{ 259: [7] }, /JPEG compression/],
    [{ 258: [12] }, /12-bit/],
  ])('a header with the tags %j is refused on opening', async (tags, message) => {
    await expect(open('a.tif', encodeTiff([pattern(Uint16Array)], columns, { tags }))).rejects.toThrow(message);
  });
});

test('a 16-bit PNG keeps its counts, and a colour one gives its mean with a warning', async () => {
  const grey = encodePng({ width: columns, height: rows, depth: 16, channels: 1, data: pattern(Uint16Array) });
  await expectRows(await open('a.png', grey), 0, pattern(Uint16Array));
  await expect(open('cut.png', grey.subarray(0, -20))).rejects.toThrow(/cut\.png is cut short/);
  const colour = await open(
    'b.png',
    encodePng({ width: 1, height: 1, channels: 4, data: Uint8Array.of(10, 20, 60, 255) }),
  );
  expect([...(await wholeImage(colour)), ...colour.warnings]).toEqual([30, expect.stringMatching(/colour/)]);
});

test('FITS counts are shifted by BZERO', async () => {
  await expectRows(await open('a.fits', encodeFits(pattern(Uint16Array), columns)), 0, pattern(Uint16Array));
});

test('a raw file is read by its stated layout, which must fit its length', async () => {
  const bytes = Buffer.concat([Buffer.alloc(5), bytesOf(pattern(Float32Array), true)]);
  await expectRows(await open('a.raw', bytes, parseRawLayout('83x61 float32 big-endian +5')), 0, pattern(Float32Array));
  await expect(open('a.raw', bytes, parseRawLayout('83x61'))).rejects.toThrow(/a\.raw has 20257 bytes/);
});

test('a MetaImage is read plain or compressed, and never from outside its folder', async () => {
  const images = [pattern(Float32Array), pattern(Float32Array, 1)];
  await expectRows(await open('a.mha', encodeMetaImage(images, columns)), 1, images[1]);
  await expectRows(await open('a.mha', encodeMetaImage(images, columns, { CompressedData: 'True' })), 1, images[1]);
  const header = (name) => `NDims = 2\r\nDimSize = 83 61\r\nElementType = MET_FLOAT\r\nElementDataFile = ${name}\r\n`;
  const folder = writeFiles(scratchFolder(), {
    'a.raw': bytesOf(images[0]),
    'a.mhd': header('D:\\old\\a.raw'),
    'inner/b.mhd': header('../a.raw'),
  });
  await expectRows(await openImageFile(path.join(folder, 'a.mhd')), 0, images[0]);
  await expect(openImageFile(path.join(folder, 'inner/b.mhd'))).rejects.toThrow(/outside its folder/);
});
