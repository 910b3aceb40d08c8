import type { BackprojectionSpace, FilteredViews, SlabSums } from '../../compute/backprojector';
import { type Brick, backprojectByGridding, griddingTilesOf } from '../../compute/gridding/backprojector';
import { cellsFor, griddingScratchBytes, slicesPerElement } from '../../compute/gridding/workspace';
import { defineTask } from '../../compute/task';
import { splitRange } from '../../model/range';
import type { Summation } from './summation';

interface GriddingInput {
  readonly space: BackprojectionSpace;
  readonly views: FilteredViews;
  readonly part: Brick;
  readonly slab: SlabSums;
}

export const gridBrick = defineTask('gridrec.grid', ({ space, views, part, slab }: GriddingInput) =>
  backprojectByGridding(space, views, part, slab),
);

/** One view takes as long for each cell of the grid's side, in one slice, as so many updates of the cone kernel. */
const updatesPerCell = 16;

/** Adds parallel views in Fourier space. Each batch costs a transform of the slab, so slabs are thin and batches long. */
export const griddedSummation: Summation = {
  thickestSlab: 16,
  usefulBatch: 512,
  scratchBytes: (space, _slices, _columns, lines) => griddingScratchBytes(space, lines),
  updateCost: (space) => (4 * updatesPerCell * (space.kernel === 'addSlice' ? slicesPerElement : 1)) / cellsFor(space),
  async add(space, views, slab, work) {
    const inputs = splitRange(slab.slices, slicesPerElement).flatMap((slices) =>
      griddingTilesOf(space).map((tile) => ({ space, views, part: { ...tile, slices }, slab })),
    );
    await work.pool.map(gridBrick, inputs, work);
  },
};
