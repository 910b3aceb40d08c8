import type { Grid } from './grid';

/** How far an iterative method has come. */
export interface Iteration {
  /** After each iteration so far, the misfit of the data relative to their size. */
  readonly residuals: readonly number[];
  /** How many it will run unless it is stopped. */
  readonly iterations: number;
  /** The current image in the middle slice, as [y][x]. */
  readonly grid: Grid;
  readonly values: Float32Array;
}

export interface IterationWatcher {
  /** Called a few times a second. */
  show(iteration: Iteration): void;
  /** Asked after every iteration. Once it is true, the current image becomes the result. */
  wantsStop(): boolean;
}
