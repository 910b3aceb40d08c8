import { mkdtemp, readdir, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { isAlive } from './processes';

const prefix = 'tomodesk-scratch';
const ownerPattern = new RegExp(`^${prefix}-(\\d+)-\\w{6}$`);

/**
 * A new, empty folder among the system's temporary files, which the caller removes.
 *
 * A process that is killed cannot, and may leave gigabytes. So the name holds its owner, and the next one clears up.
 */
export async function createScratchFolder(parent = os.tmpdir()): Promise<string> {
  await removeAbandoned(parent);
  return mkdtemp(path.join(parent, `${prefix}-${process.pid}-`));
}

/** What cannot be listed or removed, such as another user's folder, is left. */
async function removeAbandoned(parent: string): Promise<void> {
  for (const name of await readdir(parent).catch(() => [])) {
    const owner = ownerPattern.exec(name)?.[1];
    if (owner && !isAlive(Number(owner))) await rm(path.join(parent, name), { recursive: true }).catch(() => {});
  }
}
