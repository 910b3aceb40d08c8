import type { z } from 'zod';
import type { RunOptions } from '../compute/pool';
import type { Work } from '../compute/resources';
import type { AnyTask } from '../compute/task';
import type { Grid } from '../model/grid';
import type { IterationWatcher } from '../model/iteration';
import type { Range } from '../model/range';
import type { Settings } from '../model/recipe';
import type { Scan } from '../model/scan';
import type { Slab, VolumeHeader } from '../model/volume';
import type { Analysis, Focus, Overview, RawView } from './raw-data';
import type { Simulator } from './simulator';

/** A kind of scanner. Forms, help and validation all come from its schemas. */
export interface Instrument<Setup = unknown> {
  /** The `modality` of its scans. */
  readonly id: string;
  readonly title: string;
  /** One line on what it is for. */
  readonly summary: string;
  readonly setup: z.ZodObject & z.ZodType<Setup>;
  readonly simulator: Simulator;
  /** The first that fits a scan is its default. */
  readonly methods: readonly Method<Setup>[];
  /** Methods that suit a scan, the best first. The first of them that fits is offered; without any, the default is. */
  recommend?(problem: Problem<Setup>): readonly Recommendation[];
  /** How the Reconstruct workspace shows a scan of arrays. */
  readonly rawData?: RawData<Setup>;
}

export interface RawData<Setup = unknown> {
  overview(problem: Problem<Setup>, work: Work): Promise<Overview>;
  /** The views of one frame. They are asked for many times a second while the frames play. */
  frame(problem: Problem<Setup>, index: number, work: Work): Promise<readonly RawView[]>;
}

export interface Recommendation {
  readonly method: string;
  readonly reason: string;
}

/** A scan with a recipe laid over it, checked against the schemas. */
export interface Problem<Setup = unknown, Parameters = unknown> {
  readonly scan: Scan;
  readonly setup: Setup;
  /** As much of the grid as the scan and the recipe fix. The method chooses the rest. */
  readonly grid: Partial<Grid>;
  readonly parameters: Parameters;
  /** What the recipe itself sets, so that a method can refuse a setting that does not apply. */
  readonly given: Settings;
}

export interface Method<Setup = unknown, Parameters = unknown> {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly parameters: z.ZodObject & z.ZodType<Parameters>;
  /** Everything that it runs on the pool. */
  readonly tasks: readonly AnyTask[];
  /** It heeds `Work.device`. */
  readonly usesGpu?: boolean;
  /** Why it cannot reconstruct such a scan, to follow "METHOD does not fit this scan:". Nothing if it can. */
  objection?(setup: Setup, scan: Scan): string | undefined;
  /** Settles everything that is automatic. It computes only on the pool, as does the plan that it returns. */
  plan(problem: Problem<Setup, Parameters>, work: Work): Promise<Plan>;
}

export interface Plan {
  readonly header: VolumeHeader;
  /** The values that automatic settings came to, by the setting's name. */
  readonly found: Settings;
  readonly warnings: readonly string[];
  /** The grid holds the method's unknowns, so another one changes every value, and a preview must keep to it. */
  readonly dependsOnGrid?: boolean;
  /**
   * Computes the result on the header's grid, or on another grid for a preview or a range of slices.
   * It resolves to the warnings that only the whole data could raise.
   */
  run(grid: Grid, output: Output): Promise<readonly string[]>;
  /** `run` computes no other slices than those of `Occasion.slices`, so several machines can share the work. */
  readonly partsSlices?: boolean;
  /** What `run` would take on this machine. Absent for a method that is always quick and small. */
  estimate?(grid: Grid, options: RunOptions): Promise<Cost>;
  /** What the window shows beside the result, in Reconstruct and in Inspect. It is asked again as the focus moves. */
  analyse?(focus: Focus, work: Work): Promise<Analysis>;
}

export interface Cost {
  readonly seconds: number;
  readonly memoryBytes: number;
}

/** What a method may know of the run that it is asked for. */
export interface Occasion {
  /** Someone waits for one slice. A slow method may cut corners then, and says so in a warning. */
  readonly isPreview?: boolean;
  readonly watcher?: IterationWatcher;
  /** Only these slices of the grid are wanted, as when a run is resumed. A method that cannot part them gives all. */
  readonly slices?: Range;
}

export interface Output extends RunOptions, Occasion {
  /** Takes the slabs in order. A slab's array may be used again once the promise resolves. */
  write(slab: Slab): Promise<void>;
}
