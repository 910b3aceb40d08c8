import type { BackprojectionSpace, SlabSums } from '../../compute/backprojector';
import type { Work } from '../../compute/resources';
import type { Range } from '../../model/range';
import type { ViewSource } from '../views/view-source';

/** What some slices are made from. A frame is one filtered view. */
export interface SlabNeeds {
  readonly frames: Range;
  readonly lines: Range;
  readonly scanRows: Range;
}

/** Some frames in a buffer, as [frame][column][line]. */
export interface Batch {
  readonly slices: Range;
  readonly frames: Range;
  readonly values: Float32Array;
}

/** A filtered backprojection of one scan onto one grid, as the slab planner and the pipeline see it. */
export interface SlabMethod {
  readonly space: BackprojectionSpace;
  /** The slices outside these are 0. */
  readonly seenSlices: Range;
  /** Of a frame. */
  readonly columns: number;
  /** A power of two. */
  readonly thickestSlab: number;
  /** Slabs are made thinner until a batch of so many frames fits in memory. */
  readonly usefulBatch: number;
  /** Keeps the corrected rows in the cache, for the next preview. */
  readonly remembersRows: boolean;
  needs(slices: Range): SlabNeeds;
  /** What one thread takes to filter and to add, beyond reading. */
  threadBytes(largest: { slices: number; lines: number; scanRows: number }): number;
  /** Fills a batch. It gives the counts of repaired pixels, by row, from every task. */
  filter(source: ViewSource, batch: Batch, work: Work): Promise<Uint32Array[]>;
  add(batch: Batch, slab: SlabSums, work: Work): Promise<void>;
  /** Changes a finished slab, as [z][y][x]. */
  finish?(values: Float32Array, slices: Range, signal: AbortSignal): Promise<void>;
}
