import { type FilteredViews, poseLength, type SlabSums } from '../../compute/backprojector';
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { type Grid, voxelCount } from '../../model/grid';
import { lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { Slab } from '../../model/volume';
import type { FilterSettings } from '../settings';
import { correctionBytes, readingBytes } from '../views/correction';
import { finishingBytes, type PreparedViews, ViewSupply } from '../views/view-supply';
import { centralRayAt, type Layout, layoutOf, linesFor, rowsFor } from './layout';
import { redundancyOf } from './redundancy';
import { planSlabs, type SlabPlan } from './slab-plan';
import { directSummation, type Summation } from './summation';
import { type FilterInput, filterViews } from './tasks';

const filterTasksPerThread = 6;
/** The rough share of a batch's time that reading and filtering take, for the progress bar. */
const filterShare = 0.15;

export function planFbp(
  views: PreparedViews,
  grid: Grid,
  work: Work,
  summation: Summation,
): { layout: Layout; plan: SlabPlan } {
  const layout = layoutOf(views.geometry, grid);
  const plan = planSlabs(layout, {
    summation,
    bytes: work.memoryBytes,
    threads: work.pool.threads,
    fixedBytes: correctionBytes(views.correction),
    readingBytes: (rows) => readingBytes(views, rows) + finishingBytes(views),
  });
  return { layout, plan };
}

/**
 * Filtered backprojection of a circular scan; in a cone beam, that of Feldkamp, Davis and Kress (1984).
 *
 * All threads work on one slab at a time. They filter a batch of views into shared memory, and then each adds the batch
 * to its own tiles. Voxels outside the field of view are 0. It gives the warnings that reading the views raised.
 */
export async function filteredBackprojection(
  views: PreparedViews,
  settings: FilterSettings,
  grid: Grid,
  write: (slab: Slab) => Promise<void>,
  work: Work,
  summation = directSummation,
): Promise<string[]> {
  const { layout, plan } = planFbp(views, grid, work, summation);
  const [width, height, depth] = layout.space.size;
  const slabBuffer = sharedFloats(Math.max(plan.slabLength, width * height));
  const batchBuffer = sharedFloats(plan.batchLength);
  const supply = new ViewSupply(views, { mostRows: plan.mostRows, remember: depth === 1 }, work);
  const redundancy = redundancyOf(layout.geometry);
  const writeZeros = async (slices: Range) => {
    for (const part of splitRange(slices, slabBuffer.length / (width * height))) {
      await write({ firstSlice: part.first, values: slabBuffer.subarray(0, width * height * lengthOf(part)).fill(0) });
    }
  };

  try {
    await writeZeros({ first: 0, end: plan.slabs[0]?.first ?? depth });
    for (const [index, slices] of plan.slabs.entries()) {
      const progress = stepOf(work, index / plan.slabs.length, (index + 1) / plan.slabs.length);
      const lines = linesFor(layout, slices);
      const source = await supply.provide(rowsFor(layout, lines), stepOf(progress, 0, supply.share));
      const values = slabBuffer.subarray(0, width * height * lengthOf(slices));
      if (index > 0) values.fill(0);
      const job = { source, layout, redundancy, settings, lines, summation };
      supply.countRepairs(
        await computeSlab(job, { values, slices }, batchBuffer, { ...work, ...stepOf(progress, supply.share, 1) }),
      );
      await write({ firstSlice: slices.first, values });
    }
    await writeZeros({ first: plan.slabs.at(-1)?.end ?? depth, end: depth });
  } finally {
    await supply.close();
  }
  return supply.warnings();
}

/** The whole of a small grid, such as one slice, as [z][y][x]. */
export async function fbpInMemory(
  views: PreparedViews,
  settings: FilterSettings,
  grid: Grid,
  work: Work,
): Promise<Float32Array> {
  const values = new Float32Array(voxelCount(grid));
  const write = async (slab: Slab) => values.set(slab.values, slab.firstSlice * grid.size[0] * grid.size[1]);
  await filteredBackprojection(views, settings, grid, write, work);
  return values;
}

type SlabJob = Omit<FilterInput, 'views' | 'target'> & { readonly summation: Summation };

/** Gives the counts of repaired pixels, by row, from every task. */
async function computeSlab(
  { summation, ...job }: SlabJob,
  slab: Omit<SlabSums, 'isEmpty'>,
  buffer: Float32Array,
  work: Work,
): Promise<Uint32Array[]> {
  const { layout, lines } = job;
  const { pool } = work;
  const columns = lengthOf(layout.filteredColumns);
  const viewLength = columns * lengthOf(lines);
  const viewCount = layout.geometry.angles.length;
  const batchCount = Math.ceil(viewCount / Math.floor(buffer.length / viewLength));
  const repairs: Uint32Array[] = [];

  for (const batch of splitRange(wholeRange(viewCount), Math.ceil(viewCount / batchCount))) {
    const progress = stepOf(work, batch.first / viewCount, batch.end / viewCount);
    const filterInputs = splitRange(batch, Math.ceil(lengthOf(batch) / (filterTasksPerThread * pool.threads))).map(
      (views) => ({ ...job, views, target: buffer.subarray((views.first - batch.first) * viewLength) }),
    );
    repairs.push(...(await pool.map(filterViews, filterInputs, stepOf(progress, 0, filterShare))));

    const views: FilteredViews = { values: buffer, poses: posesOf(layout, batch), columns, lines };
    const isEmpty = batch.first === 0;
    await summation.add(layout.space, views, { ...slab, isEmpty }, { ...work, ...stepOf(progress, filterShare, 1) });
  }
  return repairs;
}

function posesOf({ geometry, detector, filteredColumns }: Layout, views: Range): Float32Array {
  const poses = new Float32Array(poseLength * lengthOf(views));
  for (let view = views.first; view < views.end; view++) {
    const [column, line] = [0, 1].map((axis) => centralRayAt(geometry, detector, view, axis));
    const angle = geometry.angles[view];
    poses.set(
      [Math.cos(angle), Math.sin(angle), column - filteredColumns.first, line],
      poseLength * (view - views.first),
    );
  }
  return poses;
}
