import { extname } from 'node:path';
import { InputError } from '../../model/errors';
import { openMetaImage } from '../metaimage/metaimage-file';
import { npyImageStack } from '../npy/array';
import { readNpyHeader } from '../npy/header';
import { openTiff } from '../tiff/tiff-file';
import { openFits } from './fits';
import { openPng } from './png';
import { openRaw, type RawLayout } from './raw';
import { checkStackSize, type ImageFile } from './stack';

export type ImageKind = 'tiff' | 'png' | 'fits' | 'npy' | 'metaimage' | 'raw';

const kinds = new Map<string, ImageKind>([
  ['.tif', 'tiff'],
  ['.tiff', 'tiff'],
  ['.btf', 'tiff'],
  ['.png', 'png'],
  ['.fits', 'fits'],
  ['.fit', 'fits'],
  ['.fts', 'fits'],
  ['.npy', 'npy'],
  ['.mha', 'metaimage'],
  ['.mhd', 'metaimage'],
  ['.raw', 'raw'],
  ['.bin', 'raw'],
]);

export const imageKindOf = (file: string): ImageKind | undefined => kinds.get(extname(file).toLowerCase());

/** Opens the image or images of one file by its ending, and reads only its header. */
export async function openImageFile(file: string, rawLayout?: RawLayout): Promise<ImageFile> {
  const images = await openByKind(file, rawLayout);
  return { ...images, files: [file, ...(images.files ?? [])] };
}

async function openByKind(file: string, rawLayout?: RawLayout): Promise<ImageFile> {
  const kind = imageKindOf(file);
  if (kind === 'tiff') return openTiff(file);
  if (kind === 'png') return openPng(file);
  if (kind === 'fits') return openFits(file);
  if (kind === 'metaimage') return openMetaImage(file);
  if (kind === 'npy') return openNpyImages(file);
  if (kind === 'raw' && rawLayout) return openRaw(file, rawLayout);
  throw new InputError(`${file} does not say how its pixels are stored. Use TIFF, PNG, FITS or .npy.`);
}

async function openNpyImages(file: string): Promise<ImageFile> {
  const header = await readNpyHeader(file);
  const images = npyImageStack(file, header.shape.length === 2 ? { ...header, shape: [1, ...header.shape] } : header);
  checkStackSize(file, images);
  return images;
}
