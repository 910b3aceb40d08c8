import type { Task } from '../../compute/task';
import type { WeightedPath } from '../../compute/weighted-backprojector';
import type { Range } from '../../model/range';
import type { ViewSource } from '../views/view-source';
import type { NativeLayout } from './layout';

/** One filtered view. It stands for the path between two angles, which count from the path's first. */
export interface Frame {
  readonly angle: number;
  readonly from: number;
  readonly to: number;
  /** The fractional slice that is level with the source. */
  readonly sourceSlice: number;
}

/** What some slices are made from. */
export interface Needs {
  readonly frames: Range;
  readonly lines: Range;
  /** The layout's rows that the lines come from. */
  readonly rows: Range;
}

export interface FilterJob<Settings> extends Needs {
  readonly source: ViewSource;
  readonly layout: NativeLayout;
  readonly settings: Settings;
  /** Receives the frames, as [frame][column][line]. */
  readonly target: Float32Array;
}

/** A filtered backprojection whose weights depend on the voxel, for one scan and one grid. */
export interface Scheme<Settings> {
  readonly layout: NativeLayout;
  readonly path: WeightedPath;
  readonly frames: readonly Frame[];
  /** It gives the count of repaired pixels in each row. */
  readonly filter: Task<FilterJob<Settings>, Uint32Array>;
  readonly settings: Settings;
  /** Roughly how many copies of a view's rows the filter holds, with its tables. */
  readonly filterCopies: number;
  needs(slices: Range): Needs;
  /** The slices that some frames add to, if that is not all of them. */
  reach?(frames: Range): Range;
  /** Changes a finished slab, as [z][y][x]. */
  finish?(values: Float32Array, slices: Range, signal: AbortSignal): Promise<void>;
}
