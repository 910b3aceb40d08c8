import { InputError } from '../../model/errors';
import type { Volume } from '../../model/volume';
import { readBox } from './chunked-array';
import { chunkedArrayOf, levelSizes } from './layout';
import { readResultRecord } from './metadata';

export async function openZarrVolume(folder: string): Promise<Volume> {
  const record = await readResultRecord(folder);
  if (!record) throw new InputError(`${folder} was not written by Tomodesk.`);
  const { header, finished } = record;
  return {
    path: folder,
    format: 'zarr',
    header,
    levels: levelSizes(header.grid),
    warnings: finished ? [] : [`${folder} is not finished. Slices that have not been computed read as 0.`],
    read: (box, { level = 0, layer = 0 } = {}) => readBox(chunkedArrayOf(folder, header, level, layer), box),
  };
}
