import {
  type BackprojectionSpace,
  backprojectionScratchBytes,
  backprojectTile,
  type FilteredViews,
  type SlabSums,
  type Tile,
  tileSide,
  tilesOf,
} from '../../compute/backprojector';
import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { type WeightedPath, weightedKernels } from '../../compute/weighted-backprojector';
import { lengthOf, overlapOf, type Range, splitRange, wholeRange } from '../../model/range';
import { centralRayAt } from '../fbp/layout';
import { directSummation } from '../fbp/summation';
import type { SlabMethod } from '../slabs/slab-method';
import { type SlabTarget, sumSlabs } from '../slabs/sum-slabs';
import type { PreparedViews } from '../views/view-supply';
import { scanRowsFor } from './layout';
import type { Scheme } from './scheme';

const updatesPerTask = 1e8;
/** Few, as each builds its tables and reads its neighbours' first views. */
const filterTasksPerThread = 2;

interface BackprojectInput {
  readonly space: BackprojectionSpace;
  readonly path: WeightedPath;
  readonly views: FilteredViews;
  readonly tiles: readonly Tile[];
  readonly slab: SlabSums;
}

export const backprojectWeighted = defineTask(
  'native.backproject',
  ({ space, path, views, tiles, slab }: BackprojectInput, context) => {
    for (const tile of tiles) {
      context.throwIfCancelled();
      backprojectTile(space, views, tile, slab, weightedKernels(path));
    }
  },
);

/** Writes the grid slab by slab, each from only the views and rows that it needs. It gives the warnings of reading them. */
export function runScheme<Settings>(
  views: PreparedViews,
  scheme: Scheme<Settings>,
  write: SlabTarget['write'],
  work: Work,
  slices?: Range,
): Promise<string[]> {
  return sumSlabs(views, schemeMethod(views, scheme), { write, slices }, work);
}

export function schemeMethod<Settings>(views: PreparedViews, scheme: Scheme<Settings>): SlabMethod {
  const { layout, settings, finish } = scheme;
  const { space, seenSlices, geometry } = layout;
  const columns = lengthOf(layout.filteredColumns);
  return {
    space,
    seenSlices,
    columns,
    finish,
    // A helix filters the views between two slabs twice, so its slabs are thick.
    thickestSlab: 512,
    usefulBatch: directSummation.usefulBatch,
    // A slice of a helix needs few views, but the cache holds whole sinograms. Only ring removal makes that worth it.
    remembersRows: space.size[2] === 1 && (geometry.pitch === 0 || views.finishing.rings !== 'off'),
    needs(slices) {
      const { frames, lines, rows } = scheme.needs(slices);
      return { frames, lines, scanRows: scanRowsFor(layout, rows) };
    },
    threadBytes: ({ slices, lines, scanRows }) =>
      scheme.filterCopies * Math.max(columns * lines, scanRows * geometry.columns) * Float32Array.BYTES_PER_ELEMENT +
      backprojectionScratchBytes(space, slices, columns, lines),
    filter(source, { slices, frames, values }, work) {
      const { lines, rows } = scheme.needs(slices);
      const parts = splitRange(frames, Math.ceil(lengthOf(frames) / (filterTasksPerThread * work.pool.threads)));
      const jobs = parts.map((part) => {
        const target = values.subarray((part.first - frames.first) * columns * lengthOf(lines));
        return { source, layout, settings, lines, rows, frames: part, target };
      });
      return work.pool.map(scheme.filter, jobs, work);
    },
    add({ slices, frames, values }, slab, work) {
      const filtered = { values, poses: posesOf(scheme, frames), columns, lines: scheme.needs(slices).lines };
      return backproject(scheme, frames, filtered, slab, work);
    },
  };
}

async function backproject<Settings>(
  scheme: Scheme<Settings>,
  batch: Range,
  views: FilteredViews,
  whole: SlabSums,
  work: Work,
): Promise<void> {
  const { space } = scheme.layout;
  const slices = overlapOf(whole.slices, scheme.reach?.(batch) ?? whole.slices);
  if (lengthOf(slices) <= 0 || lengthOf(batch) === 0) return;
  const values = whole.values.subarray((slices.first - whole.slices.first) * space.size[0] * space.size[1]);
  const tiles = tilesOf(space);
  const tilesPerTask = Math.min(
    updatesPerTask / (tileSide ** 2 * lengthOf(slices) * lengthOf(batch)),
    tiles.length / (4 * work.pool.threads),
  );
  const inputs = splitRange(wholeRange(tiles.length), Math.ceil(tilesPerTask)).map((part) => ({
    space,
    path: scheme.path,
    views,
    tiles: tiles.slice(part.first, part.end),
    slab: { ...whole, values, slices },
  }));
  await work.pool.map(backprojectWeighted, inputs, work);
}

function posesOf<Settings>({ layout, frames }: Scheme<Settings>, batch: Range): Float32Array {
  const [column, line] = [0, 1].map((axis) => centralRayAt(layout.geometry, layout.detector, 0, axis));
  const centre = [column - layout.columnShift - layout.filteredColumns.first, line];
  return Float32Array.from(
    frames
      .slice(batch.first, batch.end)
      .flatMap(({ angle, from, to, sourceSlice }) => [
        Math.cos(angle),
        Math.sin(angle),
        ...centre,
        from,
        to,
        sourceSlice,
      ]),
  );
}
