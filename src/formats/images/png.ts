import { InputError, messageOf } from '../../model/errors';
import { limits } from '../../model/limits';
import { readBytes } from '../io/file';
import { damagedFile, HeaderReader } from '../io/header-reader';
import { deflateRatio } from '../io/inflate';
import { checkStackSize, colourWarning, type ImageFile, meanOfChannels } from './stack';

const signature = '\x89PNG\r\n\x1a\n';
const colourBit = 2;
const paletteType = 3;

/** Opens a PNG image with its stored values: gamma and transparency are ignored. Any read decodes all of it. */
export async function openPng(file: string): Promise<ImageFile> {
  const reader = await HeaderReader.open(file);
  if ((await reader.text(0, 8)) !== signature) throw reader.damaged('it does not start as a PNG file does');
  const header = await reader.view(16, 10);
  const size = { count: 1, columns: header.getUint32(0), rows: header.getUint32(4) };
  const [depth, colourType] = [header.getUint8(8), header.getUint8(9)];
  checkStackSize(file, size);
  if (depth < 8) throw new InputError(`${file} has ${depth} bits a pixel. Export the images with 8 or 16.`);
  if (reader.size > limits.arrayBytes) throw new InputError(`${file} is over 2 GB. Export the images as TIFF.`);
  reader.checkHolds(0, Math.ceil((size.rows * size.columns) / deflateRatio));
  const tail = Math.min(reader.size, 1024);
  if (!(await reader.text(reader.size - tail, tail)).includes('IEND')) {
    throw new InputError(`${file} is cut short: its last chunk is missing. Check that the copy finished.`);
  }
  const isColour = (colourType & colourBit) !== 0;
  return {
    ...size,
    warnings: isColour ? [colourWarning] : [],
    async read(_, rows) {
      const samples = await decodeSamples(file, await readBytes(file, 0, reader.size), colourType);
      const channels = samples.length / (size.rows * size.columns);
      if (![1, 2, 3, 4].includes(channels)) throw damagedFile(file, 'its pixels do not match its size');
      const rowLength = size.columns * channels;
      return meanOfChannels(samples.subarray(rows.first * rowLength, rows.end * rowLength), channels, isColour ? 3 : 1);
    },
  };
}

async function decodeSamples(file: string, bytes: Uint8Array, colourType: number) {
  const { convertIndexedToRgb, decode } = await import('fast-png');
  try {
    const image = decode(bytes, { checkCrc: true });
    return colourType === paletteType ? convertIndexedToRgb(image) : image.data;
  } catch (error) {
    throw damagedFile(file, messageOf(error).slice(0, 80));
  }
}
