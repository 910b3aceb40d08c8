import { sizeOf } from '../../model/grid';
import { readStart } from '../io/file';
import { encodeNote, splitNote } from '../volumes/note';
import { placementOf } from '../volumes/placement';
import type { StoredVolume } from '../volumes/stored-volume';
import { type StartVolume, startFlatFile, textLines } from '../volumes/writing';
import { openMetaImage } from './metaimage-file';

const elementTypes = { uint8: 'MET_UCHAR', int8: 'MET_CHAR', uint16: 'MET_USHORT', float32: 'MET_FLOAT' };
/** Older versions of ITK fail on a line of over 255 characters. */
const noteLineLength = 200;

export async function readMetaImageVolume(file: string): Promise<StoredVolume> {
  const slices = await openMetaImage(file);
  const { type, spacing, origin, directions } = slices;
  const start = Buffer.from(await readStart(file, 8192)).toString('latin1');
  const note = [...start.matchAll(/^Tomodesk\d+ = (\S+)/gm)].map(([, piece]) => piece).join('');
  return { format: 'metaimage', slices, type, axisCount: spacing.length, spacing, origin, directions, note };
}

export const startMetaImageVolume: StartVolume = (file, header, coding) => {
  const { origin, spacing, directions } = placementOf(header);
  const lines = [
    'ObjectType = Image',
    'NDims = 3',
    'BinaryData = True',
    'BinaryDataByteOrderMSB = False',
    'CompressedData = False',
    `TransformMatrix = ${directions.flat().join(' ')}`,
    `Offset = ${origin.join(' ')}`,
    `ElementSpacing = ${spacing.join(' ')}`,
    ...splitNote(encodeNote(header, coding), noteLineLength).map((piece, index) => `Tomodesk${index} = ${piece}`),
    `DimSize = ${sizeOf(header.grid).join(' ')}`,
    `ElementType = ${elementTypes[coding.type]}`,
    'ElementDataFile = LOCAL',
  ];
  return startFlatFile(file, textLines(lines), coding);
};
