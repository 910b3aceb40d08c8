import type { Triple } from '../model/grid';
import { lengthOf, type Range } from '../model/range';

/** Copies a tile between the slab, which is [z][y][x], and the kernel's voxels, which are [y][x][z]. */
export function exchange(
  direction: 'load' | 'store',
  { voxels, width, depth }: { voxels: Float32Array; width: number; depth: number },
  { columns, rows }: { columns: Range; rows: Range },
  { values, slices }: { values: Float32Array; slices: Range },
  size: Triple,
): void {
  const [sliceLength, count] = [size[0] * size[1], lengthOf(slices)];
  const [copyOne, copyFour] = direction === 'load' ? [loadRow, loadFourRows] : [storeRow, storeFourRows];
  for (let y = 0; y < lengthOf(rows); y++) {
    for (let z = 0; z < count; z += z + 4 <= count ? 4 : 1) {
      const start = z * sliceLength + (rows.first + y) * size[0] + columns.first;
      const copy = z + 4 <= count ? copyFour : copyOne;
      copy(values, start, start + lengthOf(columns), voxels, y * width * depth + z, depth, sliceLength);
    }
  }
}

/** Copies the slab's values from `start` to `end`, which lie `depth` apart among the voxels. */
type RowCopy = (
  values: Float32Array,
  start: number,
  end: number,
  voxels: Float32Array,
  voxel: number,
  depth: number,
  sliceLength: number,
) => void;

const loadRow: RowCopy = (values, start, end, voxels, voxel, depth) => {
  for (let at = start; at < end; at++, voxel += depth) voxels[voxel] = values[at];
};

const storeRow: RowCopy = (values, start, end, voxels, voxel, depth) => {
  for (let at = start; at < end; at++, voxel += depth) values[at] = voxels[voxel];
};

// Every step along x misses the cache in the voxels, so it serves four slices.
const loadFourRows: RowCopy = (values, start, end, voxels, voxel, depth, sliceLength) => {
  for (let at = start; at < end; at++, voxel += depth) {
    voxels[voxel] = values[at];
    voxels[voxel + 1] = values[at + sliceLength];
    voxels[voxel + 2] = values[at + 2 * sliceLength];
    voxels[voxel + 3] = values[at + 3 * sliceLength];
  }
};

const storeFourRows: RowCopy = (values, start, end, voxels, voxel, depth, sliceLength) => {
  for (let at = start; at < end; at++, voxel += depth) {
    values[at] = voxels[voxel];
    values[at + sliceLength] = voxels[voxel + 1];
    values[at + 2 * sliceLength] = voxels[voxel + 2];
    values[at + 3 * sliceLength] = voxels[voxel + 3];
  }
};
