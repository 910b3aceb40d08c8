import { sizeOf } from '../../model/grid';
import { layerCount, type VolumeHeader } from '../../model/volume';
import { bytesPerSample } from '../io/samples';
import type { Coding } from '../volumes/coding';
import { encodeNote } from '../volumes/note';
import { placementOf, placementUnit } from '../volumes/placement';
import { type StartVolume, startFlatFile, startSliceFiles } from '../volumes/writing';
import { tags } from './directory';

const [ascii, short, long, rational, long8] = [2, 3, 4, 5, 16];
const mostIn32Bits = 2 ** 32 - 1;
/** More than the tags of a page take. */
const pageOverheadBytes = 256;

type Entry = readonly [tag: number, type: number, value: number | Buffer];

/** One file with a page for each slice. Beyond 4 GB it is a BigTIFF. */
export const startTiffVolume: StartVolume = (file, header, coding) => {
  const [depth, layers] = [sizeOf(header.grid)[2], layerCount(header)];
  const stack = [
    `images=${depth * layers}`,
    `slices=${depth}`,
    ...(layers > 1 ? [`frames=${layers}`, 'hyperstack=true'] : []),
  ];
  const lines = [...stack, `tomodesk=${encodeNote(header, coding)}`];
  return startFlatFile(file, encodeTiffHead(header, coding, depth * layers, lines), coding);
};

export const startTiffStack: StartVolume = (folder, header, coding) => {
  const head = encodeTiffHead(header, coding, 1, [`tomodesk-slice=${encodeNote(header, coding)}`]);
  return startSliceFiles(folder, header, coding, { ending: '.tif', headOf: () => head });
};

/** ImageJ's description: the unit, the distance between slices, and for integers the line that gives their values. */
function describe(header: VolumeHeader, coding: Coding, lines: readonly string[]): Buffer {
  const valueUnit = header.valueUnit.replace(/[^ -<>-~]/g, 'u') || 'value';
  const line =
    coding.type === 'float32' ? [] : ['cf=0', `c0=${coding.intercept}`, `c1=${coding.slope}`, `vunit=${valueUnit}`];
  const lengths = [`unit=${placementUnit(header)}`, `spacing=${placementOf(header).spacing[2]}`];
  return Buffer.from(`${['ImageJ=1.11a', ...lengths, ...line, ...lines].join('\n')}\n\0`);
}

function fractionOf(value: number): Buffer {
  const denominator = Math.max(1, Math.floor(mostIn32Bits / Math.max(1, value)));
  return Buffer.from(Uint32Array.of(Math.min(mostIn32Bits, Math.round(value * denominator)), denominator).buffer);
}

/** All that comes before the values: the tags of every page. The pages follow in one block, as ImageJ wants them. */
export function encodeTiffHead(header: VolumeHeader, coding: Coding, pages: number, lines: readonly string[]): Buffer {
  const [columns, rows] = sizeOf(header.grid);
  const pageBytes = columns * rows * bytesPerSample(coding.type);
  const description = describe(header, coding, lines);
  const isBig = pages * (pageBytes + pageOverheadBytes) + description.length + 16 > mostIn32Bits;
  const [dx, dy] = placementOf(header).spacing;
  const entriesOf = (page: number, dataOffset: number): Entry[] => [
    [tags.width, long, columns],
    [tags.height, long, rows],
    [tags.bitsPerSample, short, 8 * bytesPerSample(coding.type)],
    [tags.compression, short, 1],
    [tags.photometric, short, 1],
    ...(page === 0 ? [[tags.description, ascii, description] as const] : []),
    [tags.stripOffsets, isBig ? long8 : long, dataOffset + page * pageBytes],
    [tags.samplesPerPixel, short, 1],
    [tags.rowsPerStrip, long, rows],
    [tags.stripByteCounts, long, pageBytes],
    [tags.xResolution, rational, fractionOf(1 / dx)],
    [tags.yResolution, rational, fractionOf(1 / dy)],
    [tags.resolutionUnit, short, 1],
    [tags.sampleFormat, short, coding.type === 'float32' ? 3 : 1],
  ];
  const start = Buffer.from(isBig ? '49492b00080000001000000000000000' : '49492a0008000000', 'hex');
  const lengthOf = (page: number) => encodeDirectory(entriesOf(page, 0), isBig, 0, false).length;
  const dataOffset = start.length + lengthOf(0) + (pages - 1) * lengthOf(1);
  const parts: Buffer[] = [start];
  for (let page = 0, position = start.length; page < pages; position += parts[++page].length) {
    parts.push(encodeDirectory(entriesOf(page, dataOffset), isBig, position, page + 1 < pages));
  }
  return Buffer.concat(parts);
}

/** A page's table and the values that do not fit in it, padded to 8 bytes. The next page follows at once. */
function encodeDirectory(entries: readonly Entry[], isBig: boolean, position: number, hasNext: boolean): Buffer {
  const [pointerBytes, countBytes] = isBig ? [8, 8] : [4, 2];
  const entryBytes = 4 + 2 * pointerBytes;
  const tableBytes = countBytes + entries.length * entryBytes + pointerBytes;
  const roomFor = (value: Entry[2]) =>
    typeof value === 'number' || value.length <= pointerBytes ? 0 : 2 * Math.ceil(value.length / 2);
  const bytes = Buffer.alloc(8 * Math.ceil(entries.reduce((sum, entry) => sum + roomFor(entry[2]), tableBytes) / 8));
  const writeWide = (value: number, at: number) => bytes.writeUIntLE(value, at, Math.min(6, pointerBytes));
  bytes.writeUInt16LE(entries.length);
  let free = tableBytes;
  for (const [index, [tag, type, value]] of entries.entries()) {
    const at = countBytes + index * entryBytes;
    const slot = at + 4 + pointerBytes;
    bytes.writeUInt16LE(tag, at);
    bytes.writeUInt16LE(type, at + 2);
    writeWide(type === ascii && typeof value !== 'number' ? value.length : 1, at + 4);
    if (typeof value === 'number') writeWide(value, slot);
    else if (roomFor(value) === 0) bytes.set(value, slot);
    else {
      writeWide(position + free, slot);
      bytes.set(value, free);
      free += roomFor(value);
    }
  }
  writeWide(hasNext ? position + bytes.length : 0, tableBytes - pointerBytes);
  return bytes;
}
