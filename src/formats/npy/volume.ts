import { open, writeFile } from 'node:fs/promises';
import { arrayShape, type Slab, type VolumeHeader, type VolumeWriter } from '../../model/volume';
import { bytesOf } from '../io/file';
import { encodeNpyHeader } from './header';

/** Writes the bare values as float32. The format has no place for the grid or the recipe. */
export async function createNpyVolume(file: string, header: VolumeHeader): Promise<VolumeWriter> {
  await writeFile(file, encodeNpyHeader(arrayShape(header)));
  return { write: (slab) => append(file, slab), finish: async () => {} };
}

async function append(file: string, { values }: Slab): Promise<void> {
  const bytes = bytesOf(values);
  const handle = await open(file, 'a');
  try {
    for (let done = 0; done < bytes.length; ) done += (await handle.write(bytes, done)).bytesWritten;
  } finally {
    await handle.close();
  }
}
