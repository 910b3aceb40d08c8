import { stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../model/errors';
import type { Volume } from '../model/volume';
import { exists } from './io/file';
import { openZarrVolume } from './zarr/reader';

/** Opens a volume without reading its values. */
export async function openVolume(location: string): Promise<Volume> {
  await stat(location);
  if (await exists(path.join(location, '.zattrs'))) return openZarrVolume(location);
  throw new InputError(`${location} is not a volume that Tomodesk knows. See docs/formats.md.`);
}
