import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { lengthOf, overlapOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { Slab } from '../../model/volume';
import type { ViewSource } from '../views/view-source';
import { type PreparedViews, ViewSupply } from '../views/view-supply';
import type { Batch, SlabMethod } from './slab-method';
import { planSlabs, type SlabPlan } from './slab-plan';

/** Where the slabs go. */
export interface SlabTarget {
  write(slab: Slab): Promise<void>;
  /** The only slices of the grid to compute. They have the values that a whole run gives them. */
  readonly slices?: Range;
}

interface Step extends Omit<Batch, 'values'> {
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

/** The rough share of the time that reading and filtering take, for the progress bar. */
const filterShare = 0.2;

/**
 * Writes the grid slab by slab, and gives the warnings that reading the views raised.
 *
 * All threads work on one slab. They add one batch of filtered views to their own tiles, and write the slab after its
 * last batch. Meanwhile they read and filter the next batch, where the memory has room for two.
 */
export async function sumSlabs(
  views: PreparedViews,
  method: SlabMethod,
  target: SlabTarget,
  work: Work,
): Promise<string[]> {
  const plan = planSlabs(views, method, work);
  const [width, height, depth] = method.space.size;
  const wanted = target.slices ?? wholeRange(depth);
  const sums = sharedFloats(plan.slabLength);
  const sumsOf = (slices: Range) => sums.subarray(0, width * height * lengthOf(slices));
  const writeZeros = async (slices: Range) => {
    for (const part of splitRange(overlapOf(slices, wanted), plan.slabLength / (width * height)))
      await target.write({ firstSlice: part.first, values: sumsOf(part).fill(0) });
  };
  const steps = stepsOf(plan, method, wanted);
  const [filtering, adding] = progressOfBoth(work);
  const supply = new ViewSupply(views, { mostRows: plan.mostRows, remember: method.remembersRows }, work);
  const filter = batchFilter(method, supply);
  const buffers = Array.from({ length: plan.batchBuffers }, () => sharedFloats(plan.batchLength));
  const batchAt = (index: number) => ({ ...steps[index], values: buffers[index % buffers.length] });
  const partOf = (whole: Work, index: number) => ({
    ...whole,
    ...stepOf(whole, index / steps.length, (index + 1) / steps.length),
  });

  async function add(index: number): Promise<void> {
    const { slices, isFirst, isLast } = steps[index];
    const values = sumsOf(slices);
    // A new buffer is zero already, and the workers touch its pages in parallel.
    if (isFirst && index > 0) values.fill(0);
    await method.add(batchAt(index), { values, slices, isEmpty: isFirst }, partOf(adding, index));
    if (!isLast) return;
    await method.finish?.(values, slices, work.signal);
    await target.write({ firstSlice: slices.first, values });
  }

  try {
    await writeZeros({ first: 0, end: plan.slabs[0]?.first ?? depth });
    await inOverlap(steps.length, buffers.length > 1, (index) => filter(batchAt(index), partOf(filtering, index)), add);
    await writeZeros({ first: plan.slabs.at(-1)?.end ?? depth, end: depth });
  } finally {
    await supply.close();
  }
  return supply.warnings();
}

/** Every batch of every wanted slab, in order. */
function stepsOf(plan: SlabPlan, method: SlabMethod, wanted: Range): Step[] {
  const slabs = plan.slabs.map((slab) => overlapOf(slab, wanted)).filter((slices) => lengthOf(slices) > 0);
  return slabs.flatMap((slices) => {
    const { frames, lines } = method.needs(slices);
    const count = Math.ceil(lengthOf(frames) / Math.floor(plan.batchLength / (method.columns * lengthOf(lines))));
    // A slab that no view reaches is still written.
    const batches = count > 0 ? splitRange(frames, Math.ceil(lengthOf(frames) / count)) : [wholeRange(0)];
    return batches.map((part, index) => ({
      slices,
      frames: part,
      isFirst: index === 0,
      isLast: index === batches.length - 1,
    }));
  });
}

/** Filters the batches in order. A slab's rows are provided before its first, and its repairs counted after its last. */
function batchFilter(method: SlabMethod, supply: ViewSupply) {
  let source: ViewSource;
  let repairs: Uint32Array[] = [];
  return async (batch: Batch & Step, work: Work): Promise<void> => {
    if (batch.isFirst) {
      source = await supply.provide(method.needs(batch.slices).scanRows, stepOf(work, 0, supply.share));
      repairs = [];
    }
    repairs.push(...(await method.filter(source, batch, { ...work, ...stepOf(work, supply.share, 1) })));
    if (batch.isLast) supply.countRepairs(repairs);
  };
}

/** Prepares and then uses each index. If `isAhead`, the next is prepared while one is used. A failure waits for both. */
async function inOverlap(
  count: number,
  isAhead: boolean,
  prepare: (index: number) => Promise<void>,
  use: (index: number) => Promise<void>,
): Promise<void> {
  for (let index = 0; index < count; index++) {
    if (index === 0 || !isAhead) await prepare(index);
    const both = [use(index), isAhead && index + 1 < count && prepare(index + 1)];
    for (const outcome of await Promise.allSettled(both)) if (outcome.status === 'rejected') throw outcome.reason;
  }
}

/** Filtering and adding go on side by side, and each reports its own share. */
function progressOfBoth(work: Work): Work[] {
  const done = [0, 0];
  return [filterShare, 1 - filterShare].map((weight, index) => ({
    ...work,
    onProgress(share) {
      done[index] = weight * share;
      work.onProgress?.(done[0] + done[1]);
    },
  }));
}
