import { backprojectionScratchBytes, sliceMultiple } from '../../compute/backprojector';
import type { Work } from '../../compute/resources';
import { limits } from '../../model/limits';
import { lengthOf, splitRange } from '../../model/range';
import { secondsPerUpdate } from '../fbp/estimate';
import { type SlabPlan, sliceTooLarge } from '../fbp/slab-plan';
import { kernelCost } from '../fbp/summation';
import { correctionBytes, readingBytes } from '../views/correction';
import { finishingBytes, type PreparedViews } from '../views/view-supply';
import { scanRowsFor } from './layout';
import type { Scheme } from './scheme';

/** A helix filters the views between two slabs twice, so its slabs are thick. */
const thickestSlab = 512;
const usefulBatch = 48;
const largestBatchBytes = 2 ** 28;
const floatBytes = Float32Array.BYTES_PER_ELEMENT;

/** The thickest slabs that leave room for a useful batch of frames, or else any that fit. */
export function planScheme<Settings>(views: PreparedViews, scheme: Scheme<Settings>, work: Work): SlabPlan {
  const { seenSlices, space } = scheme.layout;
  const multiple = sliceMultiple[space.kernel];
  let smallest = 0;
  for (const frames of [Math.min(usefulBatch, scheme.frames.length), 1]) {
    for (let most = space.kernel === 'addSlice' ? 1 : thickestSlab; most >= 1; most /= 2) {
      const even = Math.max(1, lengthOf(seenSlices) / Math.ceil(lengthOf(seenSlices) / most) || 1);
      const thickness = Math.min(most, Math.ceil(even / multiple) * multiple);
      const { frameLength, otherBytes, ...plan } = sizesOf(views, scheme, thickness, work.pool.threads);
      smallest = otherBytes + frames * frameLength * floatBytes;
      if (smallest > work.memoryBytes || plan.slabLength * floatBytes > limits.arrayBytes) continue;
      const room = Math.min(work.memoryBytes - otherBytes, largestBatchBytes) / floatBytes;
      const batchLength = Math.max(frameLength, Math.floor(Math.min(room, scheme.frames.length * frameLength)));
      return { ...plan, batchLength, bytes: otherBytes + batchLength * floatBytes };
    }
  }
  throw sliceTooLarge(space.size, smallest, work.memoryBytes);
}

function sizesOf<Settings>(views: PreparedViews, scheme: Scheme<Settings>, thickness: number, threads: number) {
  const { layout } = scheme;
  const { space, filteredColumns } = layout;
  const slabs = splitRange(layout.seenSlices, thickness);
  const needs = slabs.map((slab) => scheme.needs(slab));
  const lines = Math.max(0, ...needs.map((need) => lengthOf(need.lines)));
  const mostRows = Math.max(0, ...needs.map((need) => lengthOf(scanRowsFor(layout, need.rows))));
  const slabLength = space.size[0] * space.size[1] * Math.min(thickness, space.size[2]);
  const frameLength = lengthOf(filteredColumns) * lines;
  const threadBytes =
    readingBytes(views, mostRows) +
    finishingBytes(views) +
    scheme.filterCopies * Math.max(frameLength, mostRows * layout.geometry.columns) * floatBytes +
    backprojectionScratchBytes(space, thickness, lengthOf(filteredColumns), lines);
  const otherBytes = correctionBytes(views.correction) + slabLength * floatBytes + threads * threadBytes;
  return { slabs, slabLength, mostRows, frameLength, otherBytes };
}

/** The time of an update here, and of filtering one sample, in updates of the plain kernel of the same kind and of the cone kernel. */
const updateCost = 1.6;
const updatesPerSample = 100;

/** The time and memory of a run, from a short trial of the plain cone kernel on this machine. */
export async function estimateScheme<Settings>(views: PreparedViews, scheme: Scheme<Settings>, work: Work) {
  const { space, geometry } = scheme.layout;
  const plan = planScheme(views, scheme, work);
  const perUpdate = await secondsPerUpdate(work);
  const area = (Math.PI * space.radius ** 2) / (Math.hypot(...space.perColumn) * Math.hypot(...space.perRow));
  const perSlice = Math.min(space.size[0] * space.size[1], area) * updateCost * kernelCost[space.kernel];
  let updates = 0;
  for (const slices of plan.slabs) {
    const { frames, rows } = scheme.needs(slices);
    const framesOfSlice = scheme.needs({ first: slices.first, end: slices.first + 1 }).frames;
    updates += perSlice * lengthOf(slices) * lengthOf(framesOfSlice);
    updates += updatesPerSample * lengthOf(frames) * lengthOf(rows) * geometry.columns;
  }
  return { seconds: (updates * perUpdate) / work.pool.threads, memoryBytes: plan.bytes };
}
