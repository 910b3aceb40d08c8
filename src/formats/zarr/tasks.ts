import { type Block, offsetIn, overlap } from '../../analysis/blocks';
import { defineTask } from '../../compute/task';
import type { Triple } from '../../model/grid';
import type { Box } from '../../model/volume';
import { type ChunkedArray, readBox, writeBox } from './chunked-array';

export const writeChunks = defineTask('zarr.write', (input: { array: ChunkedArray; source: Block; box: Box }) =>
  writeBox(input.array, input.source, input.box),
);

interface ShrinkInput {
  readonly fine: ChunkedArray;
  readonly coarse: ChunkedArray;
  readonly box: Box;
  /** Whole slices of the fine level that are still in memory, and need not be read back. */
  readonly atHand?: Block;
}

/** Fills a box of one level of the pyramid from the level below it, a chunk's width at a time. */
export const shrinkChunks = defineTask('zarr.shrink', async ({ fine, coarse, box, atHand }: ShrinkInput, context) => {
  for (let x = 0; x < coarse.size[0]; x += coarse.chunk[0]) {
    context.throwIfCancelled();
    const part: Box = {
      start: [x, box.start[1], box.start[2]],
      size: [Math.min(coarse.chunk[0], coarse.size[0] - x), box.size[1], box.size[2]],
    };
    const below = boxBelow(part, fine.size);
    const isAtHand = atHand && overlap(atHand, below).size[2] === below.size[2];
    const source = isAtHand ? atHand : { ...below, values: await readBox(fine, below) };
    writeBox(coarse, { ...part, values: halve(source, below, part.size) });
  }
});

function boxBelow({ start, size }: Box, fineSize: Triple): Box {
  const length = (axis: number) => Math.min(2 * size[axis], fineSize[axis] - 2 * start[axis]);
  return { start: [2 * start[0], 2 * start[1], 2 * start[2]], size: [length(0), length(1), length(2)] };
}

/** The mean of each 2 × 2 × 2 voxels. At the end of an odd axis, the last voxel stands alone. */
function halve(source: Block, { start, size: [width, height, depth] }: Box, size: Triple): Float32Array {
  const fine = source.values;
  const coarse = new Float32Array(size[0] * size[1] * size[2]);
  let index = 0;
  for (let z = 0; z < depth; z += 2) {
    const up = z + 1 < depth ? source.size[0] * source.size[1] : 0;
    for (let y = 0; y < height; y += 2) {
      const down = y + 1 < height ? source.size[0] : 0;
      const row = offsetIn(source, start[0], start[1] + y, start[2] + z);
      for (let x = 0; x < width; x += 2) {
        const left = row + x;
        const right = x + 1 < width ? left + 1 : left;
        const lower = fine[left] + fine[right] + fine[left + down] + fine[right + down];
        const upper = fine[left + up] + fine[right + up] + fine[left + up + down] + fine[right + up + down];
        coarse[index++] = (lower + upper) / 8;
      }
    }
  }
  return coarse;
}

export const zarrTasks = [writeChunks, shrinkChunks];
