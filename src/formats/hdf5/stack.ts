import { lengthOf, type Range } from '../../model/range';
import type { ImageStack } from '../../model/scan';
import { checkStackSize } from '../images/stack';
import type { DataSet, Hdf5File } from './hdf5-file';

const keptValues = 2 ** 22;

/**
 * A data set of three axes as [image][row][column], or of two as one image. With `rowsFirst` it is [row][image][column].
 *
 * HDF5 unpacks whole chunks. Where a chunk spans several images, their rows are read together and kept for the next calls.
 */
export function hdf5Stack(file: Hdf5File, dataSet: DataSet, rowsFirst = false): ImageStack {
  const { shape, chunks, path } = dataSet;
  const [outer, inner, columns] = shape.length === 2 ? [1, ...shape] : shape;
  const [count, rows] = rowsFirst ? [inner, outer] : [outer, inner];
  checkStackSize(`${path} in ${file.file}`, { count, rows, columns });
  file.checkStored(path);
  const imagesInChunk = shape.length === 3 ? (chunks?.[rowsFirst ? 1 : 0] ?? 1) : 1;

  const readBlock = (images: Range, range: Range): Float32Array => {
    const axes = shape.length === 2 ? [range] : rowsFirst ? [range, images] : [images, range];
    return file.block(path, [...axes.map(({ first, end }) => [first, end] as const), [0, columns]]);
  };
  let kept: { key: string; values: Float32Array } | undefined;
  const read = async (image: number, range: Range): Promise<Float32Array> => {
    const height = lengthOf(range);
    const together = Math.min(imagesInChunk, Math.floor(keptValues / (height * columns)));
    if (together <= 1) return readBlock({ first: image, end: image + 1 }, range);
    const first = image - (image % together);
    const images = { first, end: Math.min(count, first + together) };
    const key = `${first} ${range.first} ${range.end}`;
    if (kept?.key !== key) kept = { key, values: readBlock(images, range) };
    const values = new Float32Array(height * columns);
    for (let row = 0; row < height; row++) {
      const line = rowsFirst ? row * lengthOf(images) + image - first : (image - first) * height + row;
      values.set(kept.values.subarray(line * columns, (line + 1) * columns), row * columns);
    }
    return values;
  };
  return { count, rows, columns, files: [file.file], read };
}
