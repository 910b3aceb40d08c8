import path from 'node:path';
import { InputError } from '../../model/errors';
import { imageKindOf } from '../images/open-image';
import { readStart } from '../io/file';
import { type Folder, foldName, peekFolder, stemOf } from '../io/folder';
import { decodeText } from '../text/decode';
import { listed, type Picked, type ScanFormat } from './format';
import { scanFormats } from './formats';
import { findSeries } from './series';

export interface Recognised {
  readonly format: ScanFormat;
  readonly metadata: string;
  /** The folder that holds the metadata. */
  readonly folder: Folder;
}

const sniffedBytes = 16_384;

/** Finds the export that the picked file or folder belongs to. Nothing means bare images, or no scan at all. */
export async function recognise(picked: Picked): Promise<Recognised | undefined> {
  const { file, folder } = picked;
  for (const format of scanFormats) {
    if (file && (await isMetadata(format, file))) return { format, metadata: file, folder };
  }
  // A NumPy array is never part of a vendor's export.
  if (file && imageKindOf(file) === 'npy') return undefined;
  const vendors = scanFormats.filter(({ isContainer }) => !isContainer);
  const found = (await findIn(folder, vendors, picked)) ?? (await findAbove(picked, vendors));
  if (found || (file && imageKindOf(file))) return found;
  // Beside a long series of images, a container is more likely a result or a log than the scan.
  if ((findSeries(folder)[0]?.files.length ?? 0) > 10) return undefined;
  return findIn(
    folder,
    scanFormats.filter(({ isContainer }) => isContainer),
    picked,
  );
}

async function isMetadata({ fileName, content }: ScanFormat, file: string): Promise<boolean> {
  if (!fileName.test(path.basename(file))) return false;
  return (
    content === undefined ||
    content.test(decodeText(await readStart(file, sniffedBytes).catch(() => new Uint8Array(0))))
  );
}

async function metadataIn(folder: Folder, format: ScanFormat): Promise<string[]> {
  const found: string[] = [];
  for (const name of folder.files.filter((one) => format.fileName.test(one))) {
    if (await isMetadata(format, path.join(folder.path, name))) found.push(path.join(folder.path, name));
  }
  return found;
}

async function findIn(folder: Folder, formats: readonly ScanFormat[], picked: Picked): Promise<Recognised | undefined> {
  for (const format of formats) {
    const files = await metadataIn(folder, format);
    if (files.length > 0) return { format, folder, metadata: oneOf(files, picked) };
  }
  return undefined;
}

/** Some vendors keep the images in a folder beside the metadata. */
async function findAbove({ folder }: Picked, formats: readonly ScanFormat[]): Promise<Recognised | undefined> {
  const parent = await peekFolder(path.dirname(folder.path));
  for (const format of formats.filter(({ ownsFolder }) => ownsFolder)) {
    for (const metadata of await metadataIn(parent, format)) {
      const owns = await Promise.resolve(format.ownsFolder?.(path.basename(folder.path), metadata)).catch(() => false);
      if (owns) return { format, metadata, folder: parent };
    }
  }
  return undefined;
}

/** Among several metadata files: the one that the picked file is named after, or the one that all others are named after. */
function oneOf(files: readonly string[], { file, folder }: Picked): string {
  const stem = (one: string) => foldName(stemOf(one));
  const longestFirst = [...files].sort((a, b) => stem(b).length - stem(a).length);
  const namesake = file && longestFirst.find((one) => stem(file).startsWith(stem(one)));
  const shortest = longestFirst[files.length - 1];
  if (namesake) return namesake;
  const isCopyOrPart = (one: string) =>
    /^($|~\d+|_?rec|_?ir_rec|[ _-]*(\(\d+\)|copy|kopie))/.test(stem(one).slice(stem(shortest).length));
  if (files.every((one) => stem(one).startsWith(stem(shortest)) && isCopyOrPart(one))) return shortest;
  if (new Set(files.map((one) => stem(one).replace(/~\d+$/, ''))).size === 1) return files[0];
  throw new InputError(
    `${folder.path} holds several scans: ${listed(files.map((one) => path.basename(one)))}. Pick one of these files.`,
  );
}
