import { writeFile } from 'node:fs/promises';
import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { lengthOf } from '../../model/range';
import type { ImageStack, StoredArray } from '../../model/scan';
import { bytesOf, readBytes } from '../io/file';
import { bytesPerSample, decodeFloats, viewSamples } from '../io/samples';
import { encodeNpyHeader, type NpyHeader, readNpyHeader } from './header';

export async function openNpyArray(file: string): Promise<StoredArray> {
  const header = await readNpyHeader(file);
  const length = header.shape.reduce((product, size) => product * size, 1);
  const read = async () => {
    if (length * Float64Array.BYTES_PER_ELEMENT > limits.arrayBytes) {
      throw new InputError(`${file} holds ${length} numbers, which is too many to load at once.`);
    }
    const bytes = await readBytes(file, header.dataOffset, length * bytesPerSample(header.type));
    return new Float64Array(viewSamples(bytes, header));
  };
  return { file, shape: header.shape, read };
}

/** Takes the array as [image][row][column]. One with two axes is [image][column], with one row. */
export function npyImageStack(file: string, header: NpyHeader): ImageStack {
  const { shape } = header;
  if (shape.length < 2 || shape.length > 3 || shape.includes(0)) {
    throw new InputError(`${file} has the shape (${shape.join(', ')}), but images are [view][row][column].`);
  }
  const [count, rows, columns] = shape.length === 3 ? shape : [shape[0], 1, shape[1]];
  const rowBytes = columns * bytesPerSample(header.type);
  return {
    count,
    rows,
    columns,
    files: [file],
    async read(image, range) {
      const position = header.dataOffset + (image * rows + range.first) * rowBytes;
      return decodeFloats(await readBytes(file, position, lengthOf(range) * rowBytes), header);
    },
  };
}

/** Writes a whole array of floats. */
export function writeNpy(file: string, shape: readonly number[], values: Float32Array | Float64Array): Promise<void> {
  return writeFile(file, [
    encodeNpyHeader(shape, values instanceof Float32Array ? 'float32' : 'float64'),
    bytesOf(values),
  ]);
}
