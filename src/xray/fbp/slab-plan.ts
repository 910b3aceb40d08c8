import { sliceMultiple } from '../../compute/backprojector';
import { formatBytes } from '../../model/bytes';
import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { lengthOf, type Range, splitRange } from '../../model/range';
import { type Layout, linesFor, rowsFor } from './layout';
import type { Summation } from './summation';

/** How a reconstruction is cut up to fit in memory. */
export interface SlabPlan {
  readonly slabs: readonly Range[];
  /** The floats that the thickest slab takes. */
  readonly slabLength: number;
  /** The floats of filtered views that are held at once. */
  readonly batchLength: number;
  /** The most rows of the scan that a slab needs. */
  readonly mostRows: number;
  readonly bytes: number;
}

export interface Budget {
  readonly summation: Pick<Summation, 'thickestSlab' | 'usefulBatch' | 'scratchBytes'>;
  readonly bytes: number;
  readonly threads: number;
  /** What is held all the time, such as the flat field. */
  readonly fixedBytes: number;
  /** What one thread takes to read and correct so many rows of a view. */
  readonly readingBytes: (rows: number) => number;
}

const largestBatchBytes = 2 ** 28;
const floatBytes = Float32Array.BYTES_PER_ELEMENT;

/** The thickest slabs that leave room for a useful batch of views, or else any that fit. */
export function planSlabs(layout: Layout, budget: Budget): SlabPlan {
  const { seenSlices, space, geometry } = layout;
  const { thickestSlab, usefulBatch } = budget.summation;
  const multiple = sliceMultiple[space.kernel];
  const thicknesses = [1];
  while (space.kernel !== 'addSlice' && thicknesses[0] < thickestSlab) thicknesses.unshift(2 * thicknesses[0]);
  let smallest = 0;
  for (const views of [Math.min(usefulBatch, geometry.angles.length), 1]) {
    for (const most of thicknesses) {
      const even = lengthOf(seenSlices) / Math.ceil(lengthOf(seenSlices) / most);
      const needs = needsOf(
        layout,
        splitRange(seenSlices, Math.min(most, Math.ceil(even / multiple) * multiple)),
        budget,
      );
      const { slabs, slabLength, mostRows, viewLength, otherBytes } = needs;
      smallest = otherBytes + views * viewLength * floatBytes;
      if (smallest > budget.bytes || slabLength * floatBytes > limits.arrayBytes) continue;
      const room = Math.min(budget.bytes - otherBytes, largestBatchBytes) / floatBytes;
      const batchLength = Math.max(viewLength, Math.floor(Math.min(room, geometry.angles.length * viewLength)));
      return { slabs, slabLength, batchLength, mostRows, bytes: otherBytes + batchLength * floatBytes };
    }
  }
  throw sliceTooLarge(space.size, smallest, budget.bytes);
}

export function sliceTooLarge(size: readonly number[], needed: number, allowed: number): InputError {
  const advice = needed > allowed ? 'Allow more memory, use fewer threads, or' : 'No slice can exceed 2 GB:';
  return new InputError(
    `One slice of ${size[0]} × ${size[1]} needs ${formatBytes(needed)}, with ${formatBytes(allowed)} allowed. ${advice} bin the detector or choose a smaller region.`,
  );
}

function needsOf(layout: Layout, slabs: readonly Range[], budget: Budget) {
  const { space, detector, filteredColumns } = layout;
  const lineRanges = slabs.map((slab) => linesFor(layout, slab));
  const lines = Math.max(0, ...lineRanges.map(lengthOf));
  const mostRows = Math.max(0, ...lineRanges.map((range) => lengthOf(rowsFor(layout, range))));
  const thickness = Math.max(0, ...slabs.map(lengthOf));
  const slabLength = space.size[0] * space.size[1] * thickness;
  const viewLength = lengthOf(filteredColumns) * lines;
  const threadBytes =
    budget.readingBytes(mostRows) +
    (viewLength + detector.columns * lines) * floatBytes +
    budget.summation.scratchBytes(space, thickness, lengthOf(filteredColumns), lines);
  return {
    slabs,
    slabLength,
    mostRows,
    viewLength,
    otherBytes: budget.fixedBytes + slabLength * floatBytes + budget.threads * threadBytes,
  };
}
