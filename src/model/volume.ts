import type { ColourMap, PlanePoint } from './drawing';
import { type Grid, sizeOf, type Triple } from './grid';
import type { Recipe, Settings } from './recipe';
import type { ScanSource } from './scan';

/** The unit vectors along a volume's columns, rows and slices. */
export type Directions = readonly [Triple, Triple, Triple];

/** What a volume's numbers mean. A profile or an image is a volume whose grid has fewer axes. */
export interface VolumeHeader {
  readonly grid: Grid;
  /** How the grid of a volume from another program is turned about its centre. It takes the place of `grid.rotation`. */
  readonly directions?: Directions;
  /** The unit of the grid, such as `mm`; `pixel` where the size of a pixel is not known. */
  readonly lengthUnit: string;
  /** What the values are, such as `Attenuation`. */
  readonly quantity: string;
  /** Such as `1/mm` or `HU`; empty for plain numbers. */
  readonly valueUnit: string;
  /** Names of materials or vector components. Absent for one channel. */
  readonly channels?: readonly string[];
  /** The length of a run of frames. Absent for one frame. */
  readonly frames?: number;
  /** A polygon of (x, y) in the object's frame, the same in every slice. Outside it the scan does not fix the values. */
  readonly exactRegion?: readonly (readonly [number, number])[];
  /** When the frames were taken. `opening` is the frame that is shown first, for a film whose ends are blank. */
  readonly time?: { readonly first: number; readonly step: number; readonly unit: string; readonly opening?: number };
  /** The colours that it is first shown in. Grey if absent. */
  readonly colourMap?: ColourMap;
  /** Polylines of (x, y) that are drawn over it, such as the wall of a vessel. */
  readonly outlines?: readonly (readonly PlanePoint[])[];
  /** For a grid of one axis: what that axis is, such as `Depth`, and whether to plot it by its logarithm. */
  readonly profile?: { readonly title: string; readonly isLogarithmic?: boolean };
  readonly provenance?: Provenance;
}

/** How a result was made: enough to make it again. */
export interface Provenance {
  /** The product's version. */
  readonly version: string;
  readonly source: ScanSource;
  readonly recipe: Recipe;
  /** The values that settings such as `centre=auto` came to. */
  readonly found: Settings;
  readonly warnings: readonly string[];
}

/** A block of voxels, by index. */
export interface Box {
  readonly start: Triple;
  readonly size: Triple;
}

/** A volume that stays on disk and is read by blocks. */
export interface Volume {
  readonly path: string;
  /** The id of the format that it was read as. */
  readonly format: string;
  readonly header: VolumeHeader;
  /** The size of each level of the pyramid. Level 0 is the grid; a further level halves every axis, rounding up. */
  readonly levels: readonly Triple[];
  readonly warnings: readonly string[];
  /** The values inside a box, as [z][y][x]. */
  read(box: Box, where?: { level?: number; layer?: number }): Promise<Float32Array>;
}

/** Whole slices of one layer, as [z][y][x]. */
export interface Slab {
  readonly firstSlice: number;
  /** `frame * channels + channel`; 0 if absent. */
  readonly layer?: number;
  readonly values: Float32Array;
}

/** Takes a volume slab by slab, in order of layer and then of slice. */
export interface VolumeWriter {
  /** The slab's array may be used again once the promise resolves. */
  write(slab: Slab): Promise<void>;
  /** Called once, after the last slab. A header given here may differ from the first only in its provenance. */
  finish(header?: VolumeHeader): Promise<void>;
}

/** A layer is one channel of one frame. */
export const layerCount = (header: VolumeHeader): number => (header.frames ?? 1) * (header.channels?.length ?? 1);

/** The layer of a channel in a frame. Either is held to the last that there is. */
export function layerOf({ channels, frames = 1 }: VolumeHeader, channel: number, frame: number): number {
  const count = channels?.length ?? 1;
  return Math.min(frame, frames - 1) * count + Math.min(channel, count - 1);
}

export const wholeBox = (grid: Grid): Box => ({ start: [0, 0, 0], size: sizeOf(grid) });

/** The shape as an array: [frame][channel][z][y][x], without the axes that the volume lacks. */
export function arrayShape({ frames, channels, grid }: VolumeHeader): number[] {
  return [...(frames ? [frames] : []), ...(channels ? [channels.length] : []), ...[...grid.size].reverse()];
}
