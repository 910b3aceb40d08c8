import fs from 'node:fs';
import path from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { about, InputError } from '../../model/errors';

/**
 * Fills `target` from a position in a file, and gives the number of bytes that the file had there.
 *
 * A worker has nothing else to do meanwhile, so it reads without the round trips of asynchronous I/O.
 */
export async function readInto(file: string, position: number, target: Uint8Array): Promise<number> {
  if (isMainThread) return readIntoLater(file, position, target);
  const descriptor = fs.openSync(file, 'r');
  try {
    let filled = 0;
    for (let count = 1; count > 0 && filled < target.length; filled += count) {
      count = fs.readSync(descriptor, target, filled, target.length - filled, position + filled);
    }
    return filled;
  } catch (error) {
    return about(file)(error);
  } finally {
    fs.closeSync(descriptor);
  }
}

async function readIntoLater(file: string, position: number, target: Uint8Array): Promise<number> {
  const handle = await fs.promises.open(file, 'r');
  try {
    let filled = 0;
    for (let count = 1; count > 0 && filled < target.length; filled += count) {
      count = (await handle.read(target, filled, target.length - filled, position + filled)).bytesRead;
    }
    return filled;
  } catch (error) {
    return about(file)(error);
  } finally {
    await handle.close();
  }
}

/** Exactly `length` bytes from a position in a file, in a buffer of their own. */
export async function readBytes(file: string, position: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  if ((await readInto(file, position, bytes)) === length) return bytes;
  throw new InputError(`${file} is cut short: it ends before byte ${position + length}. Check that the copy finished.`);
}

/** The first `length` bytes of a file, or all of a shorter one. */
export async function readStart(file: string, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  return bytes.subarray(0, await readInto(file, 0, bytes));
}

export function bytesOf(values: ArrayBufferView): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

export function exists(file: string): Promise<boolean> {
  return fs.promises.access(file).then(
    () => true,
    () => false,
  );
}

let temporaryCount = 0;

/** Writes beside the file and then renames, so that a reader or a crash never meets half of it. */
export async function writeJsonAtomically(file: string, value: unknown): Promise<void> {
  const temporary = `${file}.${process.pid}-${temporaryCount++}.tmp`;
  await fs.promises.writeFile(temporary, `${JSON.stringify(value, null, 2)}\n`);
  await fs.promises.rename(temporary, file);
}

/** Has everything in a folder reach the disk, so that a power cut cannot undo it. */
export async function flushFolder(folder: string): Promise<void> {
  const entries = await fs.promises.readdir(folder, { withFileTypes: true });
  const flushFile = async (file: string) => {
    const handle = await fs.promises.open(file, 'r+');
    await handle.sync().finally(() => handle.close());
  };
  await Promise.all(entries.filter((entry) => entry.isFile()).map(({ name }) => flushFile(path.join(folder, name))));
  for (const entry of entries) if (entry.isDirectory()) await flushFolder(path.join(folder, entry.name));
}
