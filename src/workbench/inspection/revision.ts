import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Volume } from '../../model/volume';

/**
 * A number that changes when a volume's values do, so that a viewer knows when its chunks are stale.
 * For a result it is when the top of its pyramid was last written, which ends each slab; 0 before the first.
 */
export async function revisionOf({ path: location, levels }: Volume): Promise<number> {
  return lastWritten(path.join(location, String(levels.length - 1))).catch(async () => (await stat(location)).mtimeMs);
}

async function lastWritten(folder: string): Promise<number> {
  const entries = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
  // Frames and channels are written in order, so only the last one need be looked at.
  const last = entries.sort((a, b) => Number(a.name) - Number(b.name)).at(-1);
  if (!last) return 0;
  const location = path.join(folder, last.name);
  return last.isDirectory() ? lastWritten(location) : (await stat(location)).mtimeMs;
}
