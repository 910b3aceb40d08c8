import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { lengthOf } from '../../model/range';
import type { ImageStack } from '../../model/scan';
import { readBytes } from '../io/file';
import type { HeaderReader } from '../io/header-reader';
import { bytesPerSample, decodeFloats, type SampleEncoding } from '../io/samples';

export type ImageSize = Pick<ImageStack, 'rows' | 'columns'>;
export type StackSize = Pick<ImageStack, 'count' | 'rows' | 'columns'>;

/** The images of one file, and what was guessed or ignored in reading them. */
export interface ImageFile extends ImageStack {
  readonly warnings?: readonly string[];
}

export const sameSize = (a: ImageSize, b: ImageSize): boolean => a.rows === b.rows && a.columns === b.columns;

export const sizeText = ({ rows, columns }: ImageSize): string => `${columns} × ${rows}`;

/** Refuses sizes that no scanner has, before anything is allocated for them. */
export function checkStackSize(file: string, { count, rows, columns }: StackSize): void {
  const fits = (value: number, most: number) => Number.isInteger(value) && value >= 1 && value <= most;
  const imageBytes = rows * columns * Float32Array.BYTES_PER_ELEMENT;
  if (!fits(rows, limits.pixelsPerSide) || !fits(columns, limits.pixelsPerSide) || imageBytes > limits.arrayBytes) {
    throw new InputError(
      `${file} claims images of ${columns} × ${rows} pixels. The limits are ${limits.pixelsPerSide} a side and 2 GB an image. Check that it is not damaged.`,
    );
  }
  if (!fits(count, limits.views)) {
    throw new InputError(`${file} claims ${count} images, outside 1 to ${limits.views}. Check that it is not damaged.`);
  }
}

/** Uncompressed images that lie one after another from `offset`. Any rows of one image are one read. */
export function contiguousStack(
  reader: HeaderReader,
  offset: number,
  size: StackSize,
  encoding: SampleEncoding,
): ImageStack {
  const { file } = reader;
  const { count, rows, columns } = size;
  checkStackSize(file, size);
  const rowBytes = columns * bytesPerSample(encoding.type);
  reader.checkHolds(offset, count * rows * rowBytes);
  return {
    count,
    rows,
    columns,
    files: [file],
    async read(image, range) {
      const position = offset + (image * rows + range.first) * rowBytes;
      return decodeFloats(await readBytes(file, position, lengthOf(range) * rowBytes), encoding);
    },
  };
}

/** Some images of a stack, in the given order. */
export function pickImages(stack: ImageStack, images: readonly number[]): ImageStack {
  const { rows, columns, files } = stack;
  return { count: images.length, rows, columns, files, read: (image, range) => stack.read(images[image], range) };
}

/** Stacks of one size, one after another. */
export function joinStacks(stacks: readonly ImageStack[]): ImageStack {
  const owners = stacks.flatMap((stack) => Array.from({ length: stack.count }, (_, image) => ({ stack, image })));
  const { rows, columns } = stacks[0];
  return {
    count: owners.length,
    rows,
    columns,
    files: stacks.flatMap((stack) => stack.files ?? []),
    read: (image, range) => owners[image].stack.read(owners[image].image, range),
  };
}

/** Takes each row of a single image as a view. The image is decoded once, since it is only one slice's worth. */
export function sinogramViews(image: ImageStack): ImageStack {
  const { rows, columns } = image;
  let values: Float32Array | undefined;
  return {
    count: rows,
    rows: 1,
    columns,
    files: image.files,
    async read(view, range) {
      values ??= await image.read(0, { first: 0, end: rows });
      return values.slice((view + range.first) * columns, (view + range.end) * columns);
    },
  };
}

/** Stands in for images that metadata describes but that cannot be had. Reading one fails with `fault`. */
export function absentStack({ count, rows, columns }: StackSize, fault: string): ImageStack {
  return { count, rows, columns, read: () => Promise.reject(new InputError(fault)) };
}

/** The mean of the first `used` of each pixel's `channels` interleaved values. */
export function meanOfChannels(samples: ArrayLike<number>, channels: number, used: number): Float32Array {
  if (channels === 1) return samples instanceof Float32Array ? samples : new Float32Array(samples);
  const means = new Float32Array(samples.length / channels);
  for (let pixel = 0; pixel < means.length; pixel++) {
    let sum = 0;
    for (let channel = 0; channel < used; channel++) sum += samples[pixel * channels + channel];
    means[pixel] = sum / used;
  }
  return means;
}

export const colourWarning = 'The images are in colour. The mean of red, green and blue is used.';
