import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import type { ImageStack } from '../../model/scan';
import { checkStackSize, contiguousStack, joinStacks, type StackSize } from '../images/stack';
import { readStart } from '../io/file';
import { foreignBaseName, resolveInside } from '../io/folder';
import { gzipStack } from '../io/gzip';
import { damagedFile, HeaderReader } from '../io/header-reader';
import { bytesPerSample, type SampleType } from '../io/samples';
import { quoted } from '../text/decimal';
import { decodeText } from '../text/decode';
import { millimetresIn } from '../volumes/placement';
import type { StoredVolume } from '../volumes/stored-volume';

const longestHeader = 2 ** 20;
const typeNames: readonly (readonly [RegExp, SampleType])[] = [
  [/^(uchar|unsigned char|uint8(_t)?)$/, 'uint8'],
  [/^(signed char|int8(_t)?)$/, 'int8'],
  [/^(ushort|unsigned short( int)?|uint16(_t)?)$/, 'uint16'],
  [/^((signed )?short( int)?|int16(_t)?)$/, 'int16'],
  [/^(uint|unsigned int|uint32(_t)?)$/, 'uint32'],
  [/^((signed )?int|int32(_t)?)$/, 'int32'],
  [/^(ulonglong|unsigned long long( int)?|uint64(_t)?)$/, 'uint64'],
  [/^(longlong|(signed )?long long( int)?|int64(_t)?)$/, 'int64'],
  [/^float$/, 'float32'],
  [/^double$/, 'float64'],
];

interface Header {
  readonly file: string;
  readonly lines: readonly string[];
  /** By name, in lower case and without spaces. The value of a `key:=value` line starts with `=`. */
  readonly fields: ReadonlyMap<string, string>;
  readonly end: number;
}

/** Reads NRRD (teem.sourceforge.net/nrrd/format.html), with its data attached or in other files. */
export async function readNrrdVolume(file: string): Promise<StoredVolume> {
  const header = await readHeader(file);
  const { fields } = header;
  const sizes = (fields.get('sizes') ?? '').split(/\s+/).map(Number);
  const kinds = (fields.get('kinds') ?? '').split(/\s+/).slice(0, 3);
  const leadsWithChannels = fields.get('spacedirections')?.startsWith('none') || /vector|color|list/i.test(kinds[0]);
  if (sizes.length > 4 || leadsWithChannels) {
    throw new InputError(`${file} holds several values in each voxel, which is not read. Save each as a volume.`);
  }
  const [columns, rows = 1, depth = 1, frames = 1] = sizes;
  const size = { columns, rows, count: depth * frames };
  checkStackSize(file, size);
  const type = typeNames.find(([names]) => names.test(fields.get('type') ?? ''))?.[1];
  if (!type) throw damagedFile(file, `its type is ${quoted(fields.get('type') ?? '')}`);
  return {
    ...geometryOf(header),
    format: 'nrrd',
    slices: await openData(header, size, type),
    type,
    frames,
    axisCount: Math.min(3, sizes.length),
    note: fields.get('tomodesk')?.slice(1),
  };
}

async function readHeader(file: string): Promise<Header> {
  const start = Buffer.from(await readStart(file, longestHeader));
  const text = start.toString('latin1');
  if (!text.startsWith('NRRD')) throw damagedFile(file, 'it does not start as a NRRD file does');
  const blank = /\n\r?\n/.exec(text);
  const end = blank ? blank.index + blank[0].length : start.length;
  const lines = decodeText(start.subarray(0, end)).trim().split('\n');
  const pairs = lines.filter((line) => !line.startsWith('#')).map((line) => line.split(':'));
  const fields = new Map(pairs.map(([key, ...rest]) => [key.toLowerCase().replaceAll(' ', ''), rest.join(':').trim()]));
  return { file, lines, fields, end };
}

const vectorsIn = (text = ''): number[][] =>
  [...text.matchAll(/\(([^()]*)\)/g)].map(([, v]) => v.split(',').map(Number));

function geometryOf({ fields }: Header): Pick<StoredVolume, 'spacing' | 'origin' | 'directions'> {
  const unit = millimetresIn(/"([^"]+)"/.exec(fields.get('spaceunits') ?? fields.get('units') ?? '')?.[1] ?? 'mm');
  if (unit === undefined) return {};
  const space = (fields.get('space') ?? '').toLowerCase();
  const signs = /^(ras|right-anterior)/.test(space) ? [-1, -1] : /^(las|left-anterior)/.test(space) ? [1, -1] : [];
  const toOurs = (vector: number[]) => vector.map((part, axis) => part * unit * (signs[axis] ?? 1));
  const steps = vectorsIn(fields.get('spacedirections')).slice(0, 3).map(toOurs);
  const origin = vectorsIn(fields.get('spaceorigin')).map(toOurs)[0];
  if (steps.length > 0)
    return { spacing: steps.map((step) => Math.hypot(...step.slice(0, 3))), directions: steps, origin };
  const spacings = fields.get('spacings')?.split(/\s+/).slice(0, 3).map(Number);
  if (!spacings || spacings.some(Number.isNaN)) return {};
  const directions = spacings.map((step, axis) => [0, 1, 2].map((part) => (part === axis ? Math.sign(step) : 0)));
  return { spacing: spacings.map((step) => Math.abs(step) * unit), directions, origin };
}

async function openData(header: Header, size: StackSize, type: SampleType): Promise<ImageStack> {
  const { file, fields } = header;
  const packing = fields.get('encoding') ?? '';
  if (!/^(raw|gz|gzip)$/.test(packing) || Number(fields.get('lineskip') ?? 0) !== 0) {
    throw new InputError(`${file} has the encoding ${quoted(packing)} or skips lines. Save it as plain raw or gzip.`);
  }
  const skipped = Number(fields.get('byteskip') ?? 0);
  if (!Number.isInteger(skipped) || skipped < (packing === 'raw' ? -1 : 0) || skipped > limits.metadataBytes) {
    throw damagedFile(file, `its byte skip is ${skipped}`);
  }
  const names = dataFileNames(header, size.count);
  const part = { ...size, count: size.count / (names?.length ?? 1) };
  const encoding = { type, littleEndian: fields.get('endian') !== 'big' };
  const open = async (data: string, offset: number) => {
    const reader = await HeaderReader.open(data);
    if (packing !== 'raw') return gzipStack(reader, { offset, skipped }, part, encoding);
    const atEnd = reader.size - part.count * part.rows * part.columns * bytesPerSample(type);
    return contiguousStack(reader, skipped === -1 ? Math.max(offset, atEnd) : offset + skipped, part, encoding);
  };
  if (!names) return open(file, header.end);
  const parts: ImageStack[] = [];
  for (const name of names) {
    parts.push(await open(await resolveInside(file, /^([a-z]:|[\\/])/i.test(name) ? foreignBaseName(name) : name), 0));
  }
  return joinStacks(parts);
}

/** One name, a `LIST` of them, or a pattern with its first number, last number and step. Nothing for attached data. */
function dataFileNames({ file, fields, lines }: Header, sliceCount: number): readonly string[] | undefined {
  const value = fields.get('datafile');
  if (value === undefined) return undefined;
  const checked = (count: number) => {
    if (count >= 1 && sliceCount % count === 0) return count;
    throw damagedFile(file, `it names ${count} data files for ${sliceCount} slices`);
  };
  if (/^LIST( \d)?$/.test(value)) {
    const names = lines.slice(lines.findIndex((line) => /^data ?file:/i.test(line)) + 1);
    return names.slice(0, checked(names.length));
  }
  const pattern = /^([^%]*)%0?(\d?)d(\S*) +(-?\d+) +(-?\d+) +(-?\d+)/.exec(value);
  if (!pattern) return [value];
  const [, before, width, after] = pattern;
  const [first, last, step] = pattern.slice(4).map(Number);
  const length = checked(Math.floor((last - first) / step) + 1);
  return Array.from({ length }, (_, i) => before + String(first + i * step).padStart(Number(width), '0') + after);
}
