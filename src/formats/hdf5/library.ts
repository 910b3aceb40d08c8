import { existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { File } from 'h5wasm/node';
import { InputError, messageOf } from '../../model/errors';
import { isInside } from '../io/folder';

export type H5wasm = typeof import('h5wasm/node');

/** What the library did with the disk during one call. */
export interface Access {
  /** The size of each file that it opened. */
  readonly opened: Map<string, number>;
}

/** The part of Emscripten's file system that the guard needs. */
interface FileSystem {
  open(location: string, ...rest: unknown[]): unknown;
  ErrnoError: new (code: number) => Error;
}

const noSuchFile = 44;
let fence: (Access & { readonly folder: string }) | undefined;
let loading: Promise<H5wasm> | undefined;

/** The HDF5 library, loaded on first use. */
export function loadHdf5(): Promise<H5wasm> {
  loading ??= import('h5wasm/node').then(async (h5wasm) => {
    const library = await h5wasm.ready;
    // Without this, a data set with an unknown filter reads as garbage, silently.
    library.activate_throwing_error_handler();
    guard(library.FS as unknown as FileSystem);
    return h5wasm;
  });
  return loading;
}

/**
 * External links, virtual data sets and external storage all name other files. Fencing the library's `open` covers each.
 * When a path from the beamline's computer is refused, HDF5 itself goes on to look beside the file.
 */
function guard(files: FileSystem): void {
  const open = files.open.bind(files);
  files.open = (location, ...rest) => {
    if (fence !== undefined) {
      if (!isInside(fence.folder, path.resolve(location)) || !existsSync(location))
        throw new files.ErrnoError(noSuchFile);
      if (!isInside(fence.folder, realpathSync(location))) throw new files.ErrnoError(noSuchFile);
      fence.opened.set(path.resolve(location), statSync(location).size);
    }
    return open(location, ...rest);
  };
}

/** Opens a file for one synchronous piece of work, which can reach only files in its folder and below. */
export function withHdf5<T>(h5wasm: H5wasm, file: string, work: (root: File, access: Access) => T): T {
  const real = realpathSync(file);
  fence = { folder: path.dirname(real), opened: new Map() };
  let root: File | undefined;
  try {
    root = new h5wasm.File(real, 'r');
    return work(root, fence);
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(file, error);
  } finally {
    fence = undefined;
    root?.close();
  }
}

/** The library reports a whole stack of calls. The deepest one holds the cause. */
function unreadable(file: string, error: unknown): InputError {
  const report = messageOf(error);
  const causes = [...report.matchAll(/\(\): (.*)/g)].map(([, cause]) => cause);
  const cause = causes.find((text) => /truncated|filter/.test(text)) ?? causes.pop() ?? report.split('\n')[0];
  return new InputError(`${file} cannot be read as HDF5 (${cause.slice(0, 120)}). Check that the copy finished.`);
}
