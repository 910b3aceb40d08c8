import { closeSync, constants, ftruncateSync, mkdirSync, openSync, writeSync } from 'node:fs';
import path from 'node:path';
import { type Block, copyOverlap, overlap } from '../../analysis/blocks';
import { about, InputError } from '../../model/errors';
import type { Triple } from '../../model/grid';
import { lengthOf, overlapOf, type Range } from '../../model/range';
import type { Box } from '../../model/volume';
import { bytesOf, readInto } from '../io/file';

/**
 * One layer of one level of a result: uncompressed float32 chunks, each a file named z/y/x.
 *
 * A run of slices is one stretch of such a file. So a slice is read without the rest of its chunks, and slabs of any
 * thickness are written independently, even into the same chunk.
 */
export interface ChunkedArray {
  readonly folder: string;
  readonly size: Triple;
  readonly chunk: Triple;
}

interface ChunkPart {
  readonly file: string;
  /** The slices of the chunk that the box touches, with all their rows and columns, as the file holds them. */
  readonly stored: Box;
  readonly byteOffset: number;
}

const floatBytes = Float32Array.BYTES_PER_ELEMENT;
const volumeOf = (size: Triple): number => size[0] * size[1] * size[2];
const rangeOf = (box: Box, axis: number): Range => ({ first: box.start[axis], end: box.start[axis] + box.size[axis] });

/** A chunk that has no file is zero, as in any Zarr array. */
export async function readBox(array: ChunkedArray, box: Box): Promise<Float32Array> {
  const values = new Float32Array(volumeOf(box.size));
  const scratch = new Float32Array(array.chunk[0] * array.chunk[1] * Math.min(array.chunk[2], box.size[2]));
  for (const { file, stored, byteOffset } of chunkParts(array, box)) {
    const part = scratch.subarray(0, volumeOf(stored.size));
    const count = await readInto(file, byteOffset, bytesOf(part)).catch(zeroIfMissing);
    if (count === 0) continue;
    if (count < part.byteLength) throw new InputError(`${file} is cut short. Copy or reconstruct the volume again.`);
    copyOverlap({ ...stored, values: part }, { ...box, values });
  }
  return values;
}

function zeroIfMissing(error: NodeJS.ErrnoException): number {
  if (error.code === 'ENOENT') return 0;
  throw error;
}

let writingScratch = new Float32Array();

/** Writes the part of `source` that lies in `box`, which must span whole chunks along x and y. For workers only. */
export function writeBox(array: ChunkedArray, source: Block, box: Box = source): void {
  const chunkLength = volumeOf(array.chunk);
  if (writingScratch.length < chunkLength) writingScratch = new Float32Array(chunkLength);
  for (const { file, stored, byteOffset } of chunkParts(array, box)) {
    const part = writingScratch.subarray(0, volumeOf(stored.size));
    if (volumeOf(overlap(source, stored).size) < part.length) part.fill(0);
    copyOverlap(source, { ...stored, values: part });
    mkdirSync(path.dirname(file), { recursive: true });
    const descriptor = openSync(file, constants.O_WRONLY | constants.O_CREAT);
    try {
      if (part.length < chunkLength) ftruncateSync(descriptor, chunkLength * floatBytes);
      for (let done = 0; done < part.byteLength; ) {
        done += writeSync(descriptor, part, done, part.byteLength - done, byteOffset + done);
      }
    } catch (error) {
      about(file)(error);
    } finally {
      closeSync(descriptor);
    }
  }
}

function* chunkParts({ folder, chunk }: ChunkedArray, box: Box): Generator<ChunkPart> {
  const [xs, ys, zs] = [0, 1, 2].map((axis) => rangeOf(box, axis));
  for (let k = Math.floor(zs.first / chunk[2]); k * chunk[2] < zs.end; k++) {
    const slices = overlapOf(zs, { first: k * chunk[2], end: (k + 1) * chunk[2] });
    const byteOffset = (slices.first - k * chunk[2]) * chunk[0] * chunk[1] * floatBytes;
    for (let j = Math.floor(ys.first / chunk[1]); j * chunk[1] < ys.end; j++) {
      for (let i = Math.floor(xs.first / chunk[0]); i * chunk[0] < xs.end; i++) {
        const stored: Box = {
          start: [i * chunk[0], j * chunk[1], slices.first],
          size: [chunk[0], chunk[1], lengthOf(slices)],
        };
        yield { file: path.join(folder, `${k}`, `${j}`, `${i}`), stored, byteOffset };
      }
    }
  }
}
