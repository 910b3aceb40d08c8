import path from 'node:path';
import type { Pool } from '../compute/pool';
import { InputError } from '../model/errors';
import type { VolumeHeader, VolumeWriter } from '../model/volume';
import { createNpyVolume } from './npy/volume';
import { createZarrVolume } from './zarr/writer';

export type CreateVolume = (
  location: string,
  header: VolumeHeader,
  work: { pool: Pool; signal: AbortSignal },
) => Promise<VolumeWriter>;

const writers: Readonly<Record<string, CreateVolume>> = { '.zarr': createZarrVolume, '.npy': createNpyVolume };

/** The writer that a name's ending asks for. */
export function volumeWriterFor(location: string): CreateVolume {
  const create = writers[path.extname(location).toLowerCase()];
  if (create) return create;
  throw new InputError(`${location} has no ending that names a format. Use ${Object.keys(writers).join(' or ')}.`);
}
