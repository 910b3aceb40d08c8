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
  readonly lengthUnit: string;
  readonly valueUnit: string;
}

export interface IterationWatcher<Shown = Iteration> {
  /** Called a few times a second. */
  show(iteration: Shown): void;
  /** Asked after every iteration. Once it is true, the current image becomes the result. */
  wantsStop(): boolean;
}

/** For a solver, which knows no units. */
export type SolverWatcher = IterationWatcher<Omit<Iteration, 'lengthUnit' | 'valueUnit'>>;
