import { existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { File } from 'h5wasm/node';
import { builtFile } from '../../compute/built-file';
import { InputError, messageOf } from '../../model/errors';
import { isInside } from '../io/folder';

export type H5wasm = typeof import('h5wasm/node');

/** What the library did with the disk during one call. */
export interface Access {
  /** The size of each file that it opened. */
  readonly opened: Map<string, number>;
  /** What it wrote about failures. Empty this after one that was expected. */
  report: string;
}

/** The part of Emscripten's file system that the guard needs. */
interface FileSystem {
  open(location: string, ...rest: unknown[]): unknown;
  write(stream: { fd: number }, heap: Int8Array, offset: number, length: number, ...rest: unknown[]): number;
  ErrnoError: new (code: number) => Error;
}

/** The library opens this as a folder, which it cannot inside the packaged app's archive. */
const filterFolder = builtFile('hdf5-filters').replace(/app\.asar(?=[\\/])/, 'app.asar.unpacked');
const standardError = 2;
const noSuchFile = 44;
let fence: (Access & { readonly folder: string }) | undefined;
let loading: Promise<H5wasm> | undefined;

/** The HDF5 library, loaded on first use. */
export function loadHdf5(): Promise<H5wasm> {
  loading ??= import('h5wasm/node').then(async (h5wasm) => {
    const library = await h5wasm.ready;

    library.insert_plugin_search_path(filterFolder, 0);
    const files = library.FS as unknown as FileSystem;
    guard(files);
    collectReports(files);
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
    if (fence !== undefined && !isInside(filterFolder, path.resolve(location))) {
      if (!isInside(fence.folder, path.resolve(location)) || !existsSync(location))
        throw new files.ErrnoError(noSuchFile);
      if (!isInside(fence.folder, realpathSync(location))) throw new files.ErrnoError(noSuchFile);
      fence.opened.set(path.resolve(location), statSync(location).size);
    }
    return open(location, ...rest);
  };
}

/**
 * A failed read returns garbage, and shows only by what the library prints. The package's throwing handler prints too,
 * and then ends in a WebAssembly trap that loses the cause.
 */
function collectReports(files: FileSystem): void {
  const write = files.write.bind(files);
  files.write = (stream, heap, offset, length, ...rest) => {
    if (fence === undefined || stream.fd !== standardError) return write(stream, heap, offset, length, ...rest);
    fence.report += Buffer.from(heap.buffer, offset, length).toString('latin1');
    return length;
  };
}

/** Opens a file for one synchronous piece of work, which can reach only files in its folder and below. */
export function withHdf5<T>(h5wasm: H5wasm, file: string, work: (root: File, access: Access) => T): T {
  const real = realpathSync(file);
  const access = { folder: path.dirname(real), opened: new Map(), report: '' };
  fence = access;
  let root: File | undefined;
  try {
    root = new h5wasm.File(real, 'r');
    const result = access.report === '' ? work(root, access) : undefined;
    if (access.report === '') return result as T;
  } catch (error) {
    if (access.report === '' && error instanceof InputError) throw error;
    access.report ||= messageOf(error);
  } finally {
    if (root && root.file_id >= 0) root.close();
    fence = undefined;
  }
  throw unreadable(file, access.report);
}

/** The library reports a whole stack of calls. The deepest one holds the cause. */
function unreadable(file: string, report: string): InputError {
  const causes = [...report.matchAll(/\(\): (.*)/g)].map(([, cause]) => cause);
  const filter = /required filter (.*) is not registered/.exec(report)?.[1];
  if (filter)
    return new InputError(
      `${file} is compressed with the filter ${filter}, which is not read. Convert it with h5repack -f GZIP=1.`,
    );
  const cause = causes.find((text) => /truncated/.test(text)) ?? causes.pop() ?? report.split('\n')[0];
  return new InputError(`${file} cannot be read as HDF5 (${cause.slice(0, 120)}). Check that the copy finished.`);
}
