import { InputError } from '../../model/errors';
import { colourWarning, contiguousStack, type ImageFile, sameSize, sizeText } from '../images/stack';
import { HeaderReader } from '../io/header-reader';
import { type Directory, readDirectories, tags } from './directory';
import { type Page, readPage, tileRowBytes } from './page';
import { readRows } from './read-rows';

export interface TiffFile extends ImageFile {
  /** The tags of the first page, for its description and resolution. */
  readonly directory: Directory;
}

const thumbnailBit = 1;

/** Opens the pages of a TIFF file as a stack of their stored values. Thumbnails are left out. */
export async function openTiff(file: string): Promise<TiffFile> {
  const reader = await HeaderReader.open(file);
  const directories: Directory[] = [];
  for await (const directory of readDirectories(reader)) {
    if (directories.length === 0) {
      const stack = await openImageJStack(directory);
      if (stack) return stack;
    }
    const isThumbnail = ((await directory.number(tags.subfileType, 0)) & thumbnailBit) !== 0;
    if (!isThumbnail) directories.push(directory);
  }
  if (directories.length === 0) throw reader.damaged('it holds no image');

  const first = await readPage(directories[0]);
  const pages = [first];
  const pageAt = async (index: number): Promise<Page> => {
    pages[index] ??= await readPage(directories[index]);
    if (sameSize(pages[index], first)) return pages[index];
    throw new InputError(
      `Page ${index + 1} of ${file} has ${sizeText(pages[index])} pixels, but the first has ${sizeText(first)}. Save pages of one size.`,
    );
  };
  return {
    count: directories.length,
    rows: first.rows,
    columns: first.columns,
    directory: first.directory,
    warnings: await warningsOf(first),
    read: async (index, rows) => readRows(await pageAt(index), rows),
    check: async (index) => void (await pageAt(index)),
  };
}

/**
 * ImageJ writes a stack's images in one block, and beyond 4 GB it lists only the first as a page.
 * Other programs copy its description, so where pages are listed the block is not taken on trust.
 */
async function openImageJStack(directory: Directory): Promise<TiffFile | undefined> {
  const description = await directory.text(tags.description);
  const count = Number(/^images=(\d+)/m.exec(description)?.[1] ?? 1);
  if (!description.startsWith('ImageJ=') || count === 1 || directory.hasNext) return undefined;
  const page = await readPage(directory);
  const { contiguousOffset, rows, columns, encoding } = page;
  // A single slice that was saved from a stack may keep the stack's description, but has no room for a second image.
  if (contiguousOffset === undefined || directory.reader.size < contiguousOffset + 2 * rows * tileRowBytes(page))
    return undefined;
  return { ...contiguousStack(directory.reader, contiguousOffset, { count, rows, columns }, encoding), directory };
}

async function warningsOf({ colours, directory }: Page): Promise<string[]> {
  const orientation = await directory.number(tags.orientation, 1);
  const photometric = await directory.number(tags.photometric, 1);
  return [
    ...(colours > 1 ? [colourWarning] : []),
    ...(orientation > 1
      ? [`The TIFF tag Orientation=${orientation} is not used: the images are taken as stored.`]
      : []),
    ...(photometric === 3 ? ['The images have a colour table, which is not used: their stored numbers are read.'] : []),
  ];
}
