import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { checkStackSize, type ImageSize } from '../images/stack';
import { bytesPerSample, type SampleEncoding, type SampleType } from '../io/samples';
import { type Codec, codecs, uncompressed } from './codecs';
import { type Directory, tags } from './directory';
import { predictors } from './predictors';

/** How the pixels of one page are stored. A strip is taken as a tile of the page's width. */
export interface Page extends ImageSize {
  readonly directory: Directory;
  readonly encoding: SampleEncoding;
  readonly codec: Codec;
  readonly predictor: number;
  /** Samples of a pixel that lie together. */
  readonly channels: number;
  /** Samples of a pixel that make its value: three for colour, else one. */
  readonly colours: number;
  readonly tile: ImageSize;
  readonly offsetsTag: number;
  readonly byteCountsTag: number;
  /** Where the pixels begin, if they lie uncompressed and in order. */
  readonly contiguousOffset?: number;
}

const sampleTypes: Readonly<Record<string, readonly SampleType[]>> = {
  8: ['uint8', 'int8'],
  16: ['uint16', 'int16'],
  32: ['uint32', 'int32', 'float32'],
  64: ['uint64', 'int64', 'float64'],
};
const [rgb, yCbCr] = [2, 6];
const undefinedFormat = 4;

/** Reads the layout of a page, and checks that the file holds all that it claims. */
export async function readPage(directory: Directory): Promise<Page> {
  const { reader } = directory;
  const [columns, rows] = [await directory.number(tags.width, 0), await directory.number(tags.height, 0)];
  checkStackSize(reader.file, { count: 1, rows, columns });
  const isTiled = directory.has(tags.tileOffsets);
  const tile = isTiled
    ? { rows: await directory.number(tags.tileHeight, 0), columns: await directory.number(tags.tileWidth, 0) }
    : { rows: Math.min(rows, (await directory.number(tags.rowsPerStrip, rows)) || rows), columns };
  checkStackSize(reader.file, { count: 1, ...tile });
  const page: Page = {
    directory,
    rows,
    columns,
    tile,
    offsetsTag: isTiled ? tags.tileOffsets : tags.stripOffsets,
    byteCountsTag: isTiled ? tags.tileByteCounts : tags.stripByteCounts,
    ...(await readCoding(directory)),
  };
  return { ...page, contiguousOffset: await checkTiles(page) };
}

async function readCoding(directory: Directory) {
  const refusal = (what: string) =>
    new InputError(
      `${directory.reader.file} ${what}, which is not read. Save it as a grey TIFF with no compression, LZW or deflate.`,
    );
  const bits = await directory.number(tags.bitsPerSample, 1);
  const format = await directory.number(tags.sampleFormat, 1);
  const type = sampleTypes[bits]?.[format === undefinedFormat ? 0 : format - 1];
  if (type === undefined) throw refusal(`has ${bits}-bit samples of format ${format}`);
  const compression = await directory.number(tags.compression, 1);
  const codec = codecs.get(compression);
  if (codec === undefined)
    throw refusal(`has ${[6, 7].includes(compression) ? 'JPEG ' : ''}compression ${compression}`);
  const predictor = codec === uncompressed ? predictors.none : await directory.number(tags.predictor, predictors.none);
  if (![1, 2, 3].includes(predictor) || (predictor === predictors.horizontal && bits === 64)) {
    throw refusal(`has predictor ${predictor} on ${bits} bits`);
  }
  const photometric = await directory.number(tags.photometric, 1);
  const samples = await directory.number(tags.samplesPerPixel, 1);
  if (![1, 2, 3, 4].includes(samples) || photometric === yCbCr)
    throw refusal(`has ${samples} channels of kind ${photometric}`);
  const isPlanar = (await directory.number(tags.planarConfiguration, 1)) === 2;
  const colours = photometric === rgb && samples >= 3 ? 3 : 1;
  if (samples > 2 && colours === 1) throw refusal(`has ${samples} channels that are not colours`);
  const encoding = { type, littleEndian: directory.littleEndian };
  return { encoding, codec, predictor, colours, channels: isPlanar ? 1 : samples };
}

export const tilesAcross = (page: Page): number => Math.ceil(page.columns / page.tile.columns);
export const tilesDown = (page: Page): number => Math.ceil(page.rows / page.tile.rows);
/** More than one where each colour is stored by itself. */
export const planeCount = (page: Page): number => (page.channels === 1 ? page.colours : 1);
export const tileRowBytes = (page: Page): number =>
  page.tile.columns * page.channels * bytesPerSample(page.encoding.type);

/** Checks that every tile lies in the file and can hold its pixels. Gives the first offset if they form one plain block. */
async function checkTiles(page: Page): Promise<number | undefined> {
  const { directory, codec, tile } = page;
  const { reader } = directory;
  const count = tilesAcross(page) * tilesDown(page) * planeCount(page);
  const offsets = await directory.numbers(page.offsetsTag, 0, count);
  if (offsets.length < count) throw reader.damaged(`it lists ${offsets.length} of its ${count} strips or tiles`);
  const tileBytes = tile.rows * tileRowBytes(page);
  if (tileBytes > limits.arrayBytes) throw reader.damaged('it claims a strip or tile of over 2 GB');
  const pageBytes = page.rows * tilesAcross(page) * tileRowBytes(page);
  const isOneBlock = offsets.every((offset, index) => offset === offsets[0] + index * tileBytes);
  if (codec === uncompressed && isOneBlock && page.channels * page.colours === 1 && tile.columns === page.columns) {
    reader.checkHolds(offsets[0], pageBytes);
    return offsets[0];
  }
  const byteCounts = await directory.numbers(page.byteCountsTag, 0, count);
  if (byteCounts.length < count) throw reader.damaged('it does not give the lengths of its strips or tiles');
  for (let index = 0; index < count; index++) reader.checkHolds(offsets[index], byteCounts[index]);
  reader.checkHolds(0, Math.ceil(Math.max(pageBytes, tileBytes) / codec.ratio));
  return undefined;
}
