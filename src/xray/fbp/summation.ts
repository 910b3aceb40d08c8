import {
  type BackprojectionSpace,
  backprojectionScratchBytes,
  type FilteredViews,
  poseLength,
  type SlabSums,
  tileSide,
  tilesOf,
} from '../../compute/backprojector';
import type { Work } from '../../compute/resources';
import { lengthOf, splitRange, wholeRange } from '../../model/range';
import { backprojectTiles } from './tasks';

/** A way to add filtered views to a slab. Reading, filtering and writing are the same for all. */
export interface Summation {
  /** A power of two. */
  readonly thickestSlab: number;
  /** Slabs are made thinner until a batch of so many views fits in memory. */
  readonly usefulBatch: number;
  /** What one thread takes. */
  scratchBytes(space: BackprojectionSpace, slices: number, columns: number, lines: number): number;
  /** The time of one update, against that of the cone kernel. */
  updateCost(space: BackprojectionSpace): number;
  add(space: BackprojectionSpace, views: FilteredViews, slab: SlabSums, work: Work): Promise<void>;
}

/** About a twentieth of a second. Shorter tasks would spend their time on messages, and longer ones leave threads idle. */
const updatesPerTask = 1e8;

/** The time of one update, against that of the cone kernel. */
export const kernelCost = { addCone: 1, addParallel: 0.5, addSlice: 3 };

/** Each thread adds every view to its own tiles, voxel by voxel. */
export const directSummation: Summation = {
  // Thicker slabs gain no speed, and delay the first slices.
  thickestSlab: 256,
  // With fewer, moving the sums in and out of the kernel would cost more than a few per cent.
  usefulBatch: 48,
  scratchBytes: backprojectionScratchBytes,
  updateCost: ({ kernel }) => kernelCost[kernel],
  async add(space, views, slab, work) {
    const tiles = tilesOf(space);
    const tilesPerTask = Math.min(
      updatesPerTask / (tileSide ** 2 * lengthOf(slab.slices) * (views.poses.length / poseLength)),
      tiles.length / (4 * work.pool.threads),
    );
    const parts = splitRange(wholeRange(tiles.length), Math.ceil(tilesPerTask));
    const inputs = parts.map(({ first, end }) => ({ space, views, tiles: tiles.slice(first, end), slab }));
    await work.pool.map(backprojectTiles, inputs, work);
  },
};
