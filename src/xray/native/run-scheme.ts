import {
  type BackprojectionSpace,
  backprojectTile,
  type FilteredViews,
  type SlabSums,
  type Tile,
  tileSide,
  tilesOf,
} from '../../compute/backprojector';
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { defineTask, sharedFloats } from '../../compute/task';
import { type WeightedPath, weightedKernels } from '../../compute/weighted-backprojector';
import { lengthOf, overlapOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { Slab } from '../../model/volume';
import { centralRayAt } from '../fbp/layout';
import type { ViewSource } from '../views/view-source';
import { type PreparedViews, ViewSupply } from '../views/view-supply';
import { scanRowsFor } from './layout';
import type { Scheme } from './scheme';
import { planScheme } from './slab-plan';

const updatesPerTask = 1e8;
/** Few, as each builds its tables and reads its neighbours' first views. */
const filterTasksPerThread = 2;
/** The rough share of a batch's time that reading and filtering take, for the progress bar. */
const filterShare = 0.3;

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
export async function runScheme<Settings>(
  views: PreparedViews,
  scheme: Scheme<Settings>,
  write: (slab: Slab) => Promise<void>,
  work: Work,
): Promise<string[]> {
  const { layout } = scheme;
  const plan = planScheme(views, scheme, work);
  const [width, height, depth] = layout.space.size;
  const slabBuffer = sharedFloats(plan.slabLength);
  const batchBuffer = sharedFloats(plan.batchLength);
  // A slice of a helix needs few views, but the cache holds whole sinograms. Only ring removal makes that worth it.
  const remember = depth === 1 && (views.geometry.pitch === 0 || views.finishing.rings !== 'off');
  const supply = new ViewSupply(views, { mostRows: plan.mostRows, remember }, work);
  const zeros = (slices: Range) => slabBuffer.subarray(0, width * height * lengthOf(slices)).fill(0);
  const writeZeros = async (slices: Range) => {
    for (const part of splitRange(slices, plan.slabLength / (width * height)))
      await write({ firstSlice: part.first, values: zeros(part) });
  };

  try {
    await writeZeros({ first: 0, end: plan.slabs[0]?.first ?? depth });
    for (const [index, slices] of plan.slabs.entries()) {
      const progress = stepOf(work, index / plan.slabs.length, (index + 1) / plan.slabs.length);
      const source = await supply.provide(
        scanRowsFor(layout, scheme.needs(slices).rows),
        stepOf(progress, 0, supply.share),
      );
      const values = slabBuffer.subarray(0, width * height * lengthOf(slices));
      // A new buffer is zero already, and the workers touch its pages in parallel.
      if (index > 0) values.fill(0);
      const slabWork = { ...work, ...stepOf(progress, supply.share, 1) };
      supply.countRepairs(await computeSlab(scheme, source, { values, slices }, batchBuffer, slabWork));
      await scheme.finish?.(values, slices, work.signal);
      await write({ firstSlice: slices.first, values });
    }
    await writeZeros({ first: plan.slabs.at(-1)?.end ?? depth, end: depth });
  } finally {
    await supply.close();
  }
  return supply.warnings();
}

/** Gives the counts of repaired pixels, by row, from every task. */
async function computeSlab<Settings>(
  scheme: Scheme<Settings>,
  source: ViewSource,
  slab: Omit<SlabSums, 'isEmpty'>,
  buffer: Float32Array,
  work: Work,
): Promise<Uint32Array[]> {
  const { layout, settings } = scheme;
  const { frames, lines, rows } = scheme.needs(slab.slices);
  const columns = lengthOf(layout.filteredColumns);
  const frameLength = columns * lengthOf(lines);
  const batchCount = Math.ceil(lengthOf(frames) / Math.floor(buffer.length / frameLength));
  const repairs: Uint32Array[] = [];
  for (const [index, batch] of splitRange(frames, Math.ceil(lengthOf(frames) / batchCount)).entries()) {
    const progress = stepOf(work, index / batchCount, (index + 1) / batchCount);
    const jobs = splitRange(batch, Math.ceil(lengthOf(batch) / (filterTasksPerThread * work.pool.threads))).map(
      (part) => {
        const target = buffer.subarray((part.first - batch.first) * frameLength);
        return { source, layout, settings, lines, rows, frames: part, target };
      },
    );
    repairs.push(...(await work.pool.map(scheme.filter, jobs, stepOf(progress, 0, filterShare))));
    const filtered = { values: buffer, poses: posesOf(scheme, batch), columns, lines };
    await backproject(
      scheme,
      batch,
      filtered,
      { ...slab, isEmpty: index === 0 },
      { ...work, ...stepOf(progress, filterShare, 1) },
    );
  }
  return repairs;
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
  if (lengthOf(slices) <= 0) return;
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
