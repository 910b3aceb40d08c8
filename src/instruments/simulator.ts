import type { z } from 'zod';
import type { Work } from '../compute/resources';
import type { AnyTask } from '../compute/task';
import type { Triple } from '../model/grid';
import type { Range } from '../model/range';
import type { Readings } from '../model/readings';
import type { Settings } from '../model/recipe';
import type { VolumeHeader } from '../model/volume';
import type { Protocol } from './driver';
import type { Figure, RawView } from './raw-data';
import type { Pose, Solid } from './shared/solid';

/** The physics of an instrument. The workbench adds the pace, the states, the files and the window. */
export interface Simulator<Controls = unknown> {
  /** Every control has a default or is optional. `preset` and `seed` are added to them. */
  readonly controls: z.ZodObject & z.ZodType<Controls>;
  /** The machines in the gallery. The first is the default. */
  readonly presets: readonly Preset[];
  /** Everything that it runs on the pool. */
  readonly tasks: readonly AnyTask[];
  /** Runs on every change of a control, so it leaves the long work to `expose`. It computes only on the pool. */
  prepare(controls: Controls, seed: number, work: Work): Promise<Simulation>;
}

export interface Preset {
  readonly id: string;
  readonly title: string;
  /** One line on what it is for. */
  readonly summary: string;
  /** What differs from the controls' defaults. */
  readonly controls: Settings;
}

/** One scan of one object. What it gives depends on the controls and the seed alone, never on the order of calls. */
export interface Simulation {
  readonly protocol: Protocol;
  /** What an operator plans by, such as the voxel size. The scan time is added for every instrument. */
  readonly figures: readonly Figure[];
  readonly warnings: readonly string[];
  /** The 3D model, with z up. */
  readonly rig: readonly RigPart[];
  /** Where the rig's moving mounts stand during a frame, by name. */
  poses(frame: number): Readonly<Record<string, Pose>>;
  /** Everything that is stored once: references, and tables such as the ends of the beams. */
  calibrate(work: Work): Promise<Readings>;
  /** One step along the first axis of every other array. */
  expose(frame: number, work: Work): Promise<Readings>;
  /** What goes on inside during a frame and no sensor sees, such as the wave as a film. */
  scene?(frame: number, work: Work): Promise<RawView>;
  readonly truth: Truth;
}

export type { Figure };

/** What a perfect reconstruction would give: the shape and units of the default method's default result. */
export interface Truth {
  readonly header: VolumeHeader;
  /** Some slices of one layer, as [z][y][x]. */
  read(slices: Range, layer: number, work: Work): Promise<Float32Array>;
}

export type RigPart = (Solid | Rays) & {
  /** Picks the look. A `beam` lights up while the instrument exposes; `object` and `detail` are seen through. */
  readonly role: 'source' | 'detector' | 'frame' | 'beam' | 'object' | 'detail';
  /** The pose that it follows. Without one it stands still. */
  readonly mount?: string;
};

/** Straight lines, such as the edges of a cone of X-rays or the paths of laser beams. */
export interface Rays {
  readonly shape: 'rays';
  readonly lines: readonly (readonly [from: Triple, to: Triple])[];
  /** Spans a translucent sheet from each line to the next. */
  readonly filled?: boolean;
}
