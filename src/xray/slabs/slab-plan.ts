import { sliceMultiple } from '../../compute/backprojector';
import type { Work } from '../../compute/resources';
import { formatBytes } from '../../model/bytes';
import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { lengthOf, type Range, splitRange } from '../../model/range';
import { correctionBytes, readingBytes } from '../views/correction';
import { finishingBytes, type PreparedViews } from '../views/view-supply';
import type { SlabMethod } from './slab-method';

/** How a reconstruction is cut up to fit in memory. */
export interface SlabPlan {
  readonly slabs: readonly Range[];
  /** The floats that the thickest slab takes. */
  readonly slabLength: number;
  /** The floats of one batch of filtered views. */
  readonly batchLength: number;
  /** With two, one batch is read and filtered while the other is added and its slab is written. */
  readonly batchBuffers: 1 | 2;
  /** The most rows of the scan that a slab needs. */
  readonly mostRows: number;
  readonly bytes: number;
}

const largestBatchBytes = 2 ** 28;
/** Beyond a useful length, batches take only this share of their room. The rest is left to arrays that await collection. */
const filledShare = 0.7;
const floatBytes = Float32Array.BYTES_PER_ELEMENT;

/** The thickest slabs that leave room for a useful batch of frames, or else any that fit. */
export function planSlabs(views: PreparedViews, method: SlabMethod, { memoryBytes, pool }: Work): SlabPlan {
  let smallest = 0;
  for (const leastFrames of [method.usefulBatch, 1]) {
    for (const thickness of thicknessesOf(method)) {
      const { frames, frameLength, otherBytes, ...plan } = sizesOf(views, method, thickness, pool.threads);
      const bytesOf = (count: number) => Math.min(count, frames) * frameLength * floatBytes;
      smallest = otherBytes + bytesOf(leastFrames);
      if (smallest > memoryBytes || plan.slabLength * floatBytes > limits.arrayBytes) continue;
      const room = memoryBytes - otherBytes;
      const isOneBatch = plan.slabs.length <= 1 && bytesOf(frames) <= Math.min(room, largestBatchBytes);
      const batchBuffers = !isOneBatch && room >= 2 * bytesOf(method.usefulBatch) ? 2 : 1;
      const wanted = isOneBatch ? room : Math.max(bytesOf(method.usefulBatch), (filledShare * room) / batchBuffers);
      const batchBytes = Math.min(wanted, room / batchBuffers, largestBatchBytes, bytesOf(frames));
      const batchLength = Math.max(frameLength, Math.floor(batchBytes / floatBytes));
      return { ...plan, batchLength, batchBuffers, bytes: otherBytes + batchBuffers * batchLength * floatBytes };
    }
  }
  throw sliceTooLarge(method.space.size, smallest, memoryBytes);
}

/** The thickest first. Each cuts the slices into nearly equal slabs. */
function thicknessesOf({ space, seenSlices, thickestSlab }: SlabMethod): number[] {
  const [count, multiple] = [Math.max(1, lengthOf(seenSlices)), sliceMultiple[space.kernel]];
  const thicknesses = [];
  for (let most = space.kernel === 'addSlice' ? 1 : thickestSlab; most >= 1; most /= 2) {
    const even = count / Math.ceil(count / most);
    thicknesses.push(Math.min(most, Math.ceil(even / multiple) * multiple));
  }
  return thicknesses;
}

function sizesOf(views: PreparedViews, method: SlabMethod, thickness: number, threads: number) {
  const slabs = splitRange(method.seenSlices, thickness);
  const needs = slabs.map((slab) => method.needs(slab));
  const longest = (ranges: readonly Range[]) => ranges.reduce((most, range) => Math.max(most, lengthOf(range)), 0);
  const largest = {
    slices: longest(slabs),
    lines: longest(needs.map(({ lines }) => lines)),
    scanRows: longest(needs.map(({ scanRows }) => scanRows)),
  };
  const slabLength = method.space.size[0] * method.space.size[1] * Math.max(1, largest.slices);
  const threadBytes = readingBytes(views, largest.scanRows) + finishingBytes(views) + method.threadBytes(largest);
  return {
    slabs,
    slabLength,
    mostRows: largest.scanRows,
    frames: longest(needs.map(({ frames }) => frames)),
    frameLength: method.columns * largest.lines,
    otherBytes: correctionBytes(views.correction) + slabLength * floatBytes + threads * threadBytes,
  };
}

export function sliceTooLarge(size: readonly number[], needed: number, allowed: number): InputError {
  const advice = needed > allowed ? 'Allow more memory, use fewer threads, or' : 'No slice can exceed 2 GB:';
  return new InputError(
    `One slice of ${size[0]} × ${size[1]} needs ${formatBytes(needed)}, with ${formatBytes(allowed)} allowed. ${advice} bin the detector or choose a smaller region.`,
  );
}
