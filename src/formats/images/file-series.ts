import { basename } from 'node:path';
import { InputError } from '../../model/errors';
import type { ImageStack } from '../../model/scan';
import { openImageFile } from './open-image';
import type { RawLayout } from './raw';
import { checkStackSize, type ImageFile, type ImageSize, joinStacks, sameSize, sizeText } from './stack';

/**
 * Files with one image each, as one stack. Only three headers are read at first, and they vote on the size,
 * so that a faulty first file is named itself rather than all the others.
 */
export async function openFileSeries(files: readonly string[], rawLayout?: RawLayout): Promise<ImageFile> {
  const opened = new Map<number, ImageFile>();
  const open = async (index: number): Promise<ImageFile> => {
    const image = opened.get(index) ?? (await openImageFile(files[index], rawLayout));
    opened.set(index, image);
    return image;
  };
  const { rows, columns, warnings } = await typicalImage([0, files.length >> 1, files.length - 1].map(open));
  const size = { count: files.length, rows, columns };
  checkStackSize(files[0], size);
  const checked = async (index: number): Promise<ImageStack> => {
    const image = await open(index);
    checkSameSize(files[index], image, size);
    if (image.count === 1) return image;
    throw new InputError(`${files[index]} holds ${image.count} images, where the series needs one. Open it by itself.`);
  };
  return {
    ...size,
    warnings,
    files,
    read: async (index, range) => (await checked(index)).read(0, range),
    check: async (index) => void (await checked(index)),
  };
}

async function typicalImage(attempts: readonly Promise<ImageFile>[]): Promise<ImageFile> {
  const images = (await Promise.allSettled(attempts)).flatMap((one) => (one.status === 'fulfilled' ? [one.value] : []));
  const seconded = images.find((image, index) => images.slice(index + 1).some((other) => sameSize(image, other)));
  return seconded ?? images[0] ?? attempts[0];
}

function checkSameSize(file: string, image: ImageSize, others: ImageSize): void {
  if (sameSize(image, others)) return;
  throw new InputError(
    `${file} has ${sizeText(image)} pixels, but the other images have ${sizeText(others)}. Replace it, or take it out of the folder.`,
  );
}

/** Flats or darks: a few files that may each hold several images, all of the size of the projections. */
export async function openFrames(
  files: readonly string[],
  size: ImageSize,
  rawLayout?: RawLayout,
): Promise<ImageStack> {
  const first = await openImageFile(files[0], rawLayout);
  const stacks =
    first.count === 1
      ? [await openFileSeries(files, rawLayout)]
      : await Promise.all(files.map((file) => openImageFile(file, rawLayout)));
  const misfit = stacks.findIndex((stack) => !sameSize(stack, size));
  if (misfit < 0) return stacks.length === 1 ? stacks[0] : joinStacks(stacks);
  throw new InputError(
    `${files[misfit]} has ${sizeText(stacks[misfit])} pixels, but the projections have ${sizeText(size)}. Replace ${basename(files[misfit])}, or choose other flats and darks.`,
  );
}
