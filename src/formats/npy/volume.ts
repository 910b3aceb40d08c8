import { writeFile } from 'node:fs/promises';
import { arrayShape, type VolumeHeader, type VolumeWriter } from '../../model/volume';
import { contiguousStack } from '../images/stack';
import { exists } from '../io/file';
import { HeaderReader } from '../io/header-reader';
import { readText } from '../text/decode';
import { floats } from '../volumes/coding';
import { encodeNote } from '../volumes/note';
import { layoutOfShape, type StoredVolume } from '../volumes/stored-volume';
import { startFlatFile } from '../volumes/writing';
import { encodeNpyHeader, readNpyHeader } from './header';

/** The format has no place for a range, so 8 and 16 bits come with this file. */
export const npyNoteFile = (file: string): string => `${file}.json`;

export async function readNpyVolume(file: string): Promise<StoredVolume> {
  const header = await readNpyHeader(file);
  const { size, ...layout } = layoutOfShape(file, header.shape);
  const hasNote = header.type !== 'float32' && (await exists(npyNoteFile(file)));
  return {
    ...layout,
    format: 'npy',
    type: header.type,
    slices: contiguousStack(await HeaderReader.open(file), header.dataOffset, size, header),
    note: hasNote ? await readText(npyNoteFile(file)) : undefined,
  };
}

export async function createNpyVolume(file: string, header: VolumeHeader, coding = floats): Promise<VolumeWriter> {
  if (coding.type !== 'float32') await writeFile(npyNoteFile(file), `${encodeNote(header, coding)}\n`);
  return startFlatFile(file, encodeNpyHeader(arrayShape(header), coding.type), coding);
}
