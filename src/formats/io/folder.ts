import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../../model/errors';

/** What a folder holds, by name and sorted, without hidden files and the litter of Windows and macOS. */
export interface Folder {
  readonly path: string;
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

const litter = /^(\.|~\$|thumbs\.db$|desktop\.ini$|__macosx$|@eadir$)/i;

export async function listFolder(location: string): Promise<Folder> {
  const files: string[] = [];
  const folders: string[] = [];
  for (const entry of await readdir(location, { withFileTypes: true })) {
    if (litter.test(entry.name)) continue;
    const kind = entry.isSymbolicLink() ? await stat(path.join(location, entry.name)).catch(() => undefined) : entry;
    if (kind?.isDirectory()) folders.push(entry.name);
    if (kind?.isFile()) files.push(entry.name);
  }
  return { path: location, files: files.sort(), folders: folders.sort() };
}

/** Like `listFolder`, for a folder that was not asked for: one that cannot be read counts as empty. */
export const peekFolder = (location: string): Promise<Folder> =>
  listFolder(location).catch(() => ({ path: location, files: [], folders: [] }));

/** A name as Windows and macOS compare it: without case, and with accents composed. */
export const foldName = (name: string): string => name.normalize('NFC').toLowerCase();

/** The path of a file in the folder, by its name in any case or by a pattern. */
export function findFile(folder: Folder, name: string | RegExp): string | undefined {
  const found = folder.files.find((file) =>
    typeof name === 'string' ? foldName(file) === foldName(name) : name.test(file),
  );
  return found === undefined ? undefined : path.join(folder.path, found);
}

/** The first folder inside with such a name, or else the folder itself. */
export async function subfolderOrSelf(folder: Folder, name: RegExp): Promise<Folder> {
  const found = folder.folders.find((candidate) => name.test(candidate));
  return found === undefined ? folder : listFolder(path.join(folder.path, found));
}

/** A file's name without its folder and its ending. */
export const stemOf = (file: string): string => path.parse(file).name;

/** The last part of a path that another computer wrote, with either kind of slash. */
export const foreignBaseName = (location: string): string => location.split(/[\\/]/).filter(Boolean).pop() ?? '';

export function isInside(folder: string, location: string): boolean {
  const relative = path.relative(folder, location);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** The path of a file that `metadata` names. It must lie in the folder of `metadata` or below, also once links are followed. */
export async function resolveInside(metadata: string, name: string): Promise<string> {
  const folder = path.dirname(metadata);
  const location = path.resolve(folder, name.replaceAll('\\', '/'));
  const isPlain = !name.includes('\0') && isInside(folder, location);
  if (isPlain && isInside(await realpath(folder), await realpath(location))) return location;
  throw new InputError(
    `${metadata} names ${JSON.stringify(name)}, which lies outside its folder. Move that file beside it, and name it so.`,
  );
}
