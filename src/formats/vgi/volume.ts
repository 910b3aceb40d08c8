import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../../model/errors';
import { sizeOf } from '../../model/grid';
import { contiguousStack } from '../images/stack';
import { exists } from '../io/file';
import { foreignBaseName, resolveInside } from '../io/folder';
import { damagedFile, HeaderReader } from '../io/header-reader';
import { bytesPerSample, type SampleType } from '../io/samples';
import { parseDecimal } from '../text/decimal';
import { readText } from '../text/decode';
import { Tally } from '../volumes/coding';
import { encodeNote } from '../volumes/note';
import { millimetresIn, placementOf, placementUnit } from '../volumes/placement';
import type { StoredVolume } from '../volumes/stored-volume';
import { type StartVolume, startFlatFile, textLines } from '../volumes/writing';

const sampleTypes = new Map<string, SampleType>([
  ['unsigned integer 8', 'uint8'],
  ['unsigned integer 16', 'uint16'],
  ['unsigned integer 32', 'uint32'],
  ['signed integer 8', 'int8'],
  ['signed integer 16', 'int16'],
  ['signed integer 32', 'int32'],
  ['float 32', 'float32'],
]);

export const vgiDataFile = (file: string): string => file.replace(/\.vgi$/i, '.vol');

/** The lines under a heading, by their keys in lower case. */
function sectionOf(text: string, heading: string): Map<string, string> {
  const body = text.split(/^[ \t]{0,8}(?=[[{])/m).find((part) => part.toLowerCase().startsWith(`[${heading}]`)) ?? '';
  const pairs = body.split('\n').map((line) => line.split('='));
  return new Map(pairs.map(([key, ...value]) => [key.trim().toLowerCase(), value.join('=').trim()]));
}

const numbersIn = (text: string | undefined) => text?.split(/\s+/).map((word) => parseDecimal(word) ?? Number.NaN);

/** Reads raw values by the header of VGSTUDIO, whose `[file1]` describes the file and `[representation]` its display. */
export async function readVgiVolume(file: string): Promise<StoredVolume> {
  const text = await readText(file);
  const [data, geometry] = [sectionOf(text, 'file1'), sectionOf(text, 'geometry')];
  const name = foreignBaseName(data.get('name') ?? '');
  if (name === '') throw damagedFile(file, 'it names no data file under [file1]');
  const type = sampleTypes.get(`${data.get('datatype')?.toLowerCase()} ${data.get('bitsperelement')}`);
  if (!type || !/^raw$/i.test(data.get('fileformat') ?? 'raw') || sectionOf(text, 'file2').has('name')) {
    throw new InputError(`${file} does not describe one raw file of integers or floats. Export it as one raw volume.`);
  }
  // Both files are often renamed, without the name inside.
  const isRenamed = !(await exists(path.join(path.dirname(file), name))) && (await exists(vgiDataFile(file)));
  const reader = await HeaderReader.open(
    await resolveInside(file, isRenamed ? path.basename(vgiDataFile(file)) : name),
  );
  const [columns, rows, count] = numbersIn(data.get('size')) ?? [];
  const skipped = Number(data.get('skipheader') ?? 0);
  if (!Number.isInteger(skipped)) throw damagedFile(file, 'SkipHeader is not a whole number');
  const unit = millimetresIn(geometry.get('unit') ?? 'mm');
  const spacing = numbersIn(geometry.get('resolution'))?.slice(0, 3);
  const note = /^tomodesk (\S+)/.exec(sectionOf(text, 'description').get('text') ?? '')?.[1];
  return {
    format: 'vgi',
    slices: contiguousStack(reader, skipped, { columns, rows, count }, { type, littleEndian: true }),
    type,
    spacing: unit ? spacing?.map((step) => step * unit) : undefined,
    note,
    warnings: note ? [] : [`The position and rotation in ${file} are not used: the volume is centred, as stored.`],
  };
}

/** The header comes last, since it states the range of the values. */
export const startVgiVolume: StartVolume = async (file, header, coding) => {
  const writer = await startFlatFile(vgiDataFile(file), new Uint8Array(0), coding);
  const [isFloat, bits] = [coding.type === 'float32', 8 * bytesPerSample(coding.type)];
  const [size, type] = [sizeOf(header.grid).join(' '), isFloat ? 'float' : 'unsigned integer'];
  const tally = new Tally();
  const lines = (range: string) => [
    ...['{volume1}', '[representation]', `size = ${size}`, `datatype = ${type}`],
    ...[`datarange = ${range}`, `bitsperelement = ${bits}`],
    ...[
      '[file1]',
      'SkipHeader = 0',
      'FileFormat = raw',
      `Size = ${size}`,
      `Name = ${path.basename(vgiDataFile(file))}`,
    ],
    ...[`Datatype = ${type}`, `datarange = ${range}`, `BitsPerElement = ${bits}`],
    ...['{volumeprimitive1}', '[geometry]', `resolution = ${placementOf(header).spacing.join(' ')}`],
    ...[`unit = ${placementUnit(header)}`, '[volume]', 'volume = volume1'],
    ...['[description]', `text = tomodesk ${encodeNote(header, coding)}`],
  ];
  return {
    write(slab) {
      if (isFloat) tally.add(slab.values);
      return writer.write(slab);
    },
    finish: () => writeFile(file, textLines(lines((isFloat ? tally.range : [0, 2 ** bits - 1]).join(' ')))),
  };
};
