import type { SlabMode } from '../../src/analysis/lattice';
import { clamp, perAxis } from '../../src/analysis/vectors';
import type { Triple } from '../../src/model/grid';
import { type Box, type VolumeHeader, wholeBox } from '../../src/model/volume';
import type { ColourMap } from '../viewers/colour-maps';
import type { GreyWindow } from '../viewers/image/picture';
import type { View } from '../viewers/image/viewport';
import type { SliceName } from '../viewers/volume/plane';
import { type Camera, homeCamera } from '../viewers/volume/raycast/camera';
import type { RenderMode } from '../viewers/volume/raycast/scene';
import type { Preset, TransferFunction } from '../viewers/volume/raycast/transfer-function';
import { type Frame, middleOf, type Space, spaceOf, uprightFrame } from '../viewers/volume/space';

export type PaneName = SliceName | '3D';
export type DrawingTool = 'distance' | 'angle' | 'profile' | 'ellipse' | 'rectangle' | 'contrast';
export type Tool = 'crosshair' | 'pan' | 'window' | 'turn' | DrawingTool;

/** How one volume is being looked at. Nothing in it is stored. */
export interface ViewState {
  /** The voxel index where the slices meet. */
  readonly focus: Triple;
  readonly frame: Frame;
  readonly views: Partial<Record<SliceName, View>>;
  readonly maximised?: PaneName;
  /** The slice that keys and exports act on. */
  readonly active: SliceName;
  readonly channel: number;
  readonly time: number;
  /** By channel. Without one, the window is automatic; it never depends on the slice or the frame. */
  readonly windows: Partial<Record<number, GreyWindow>>;
  readonly colourMap: ColourMap;
  readonly interpolate: boolean;
  readonly showsCrosshair: boolean;
  readonly slabMode?: SlabMode;
  readonly slabThickness: number;

  readonly otherId?: string;
  readonly comparison: 'Side by side' | 'Wipe' | 'Subtract';
  /** The share of a pane's width that shows the first volume. */
  readonly wipe: number;
  /** How many times narrower than the grey window a difference's window is. */
  readonly differenceGain: number;

  readonly camera: Camera;
  readonly renderMode: RenderMode;
  readonly preset: Preset;
  /** The preset, once the operator has changed it. */
  readonly transfer?: TransferFunction;
  readonly isoValue?: number;
  /** The maximum-intensity view has a window of its own, since all that it shows is bright. */
  readonly peakWindow?: GreyWindow;
  readonly clipBox: Box;
  readonly cut?: SliceName | 'Corner';
  readonly showsPlanes: boolean;

  readonly panel: 'Slices' | '3D' | 'Measure';
  /** Absent until the operator chooses. */
  readonly showsAnalysis?: boolean;
  readonly tool: Tool;
  /** The points of a measurement that is being drawn, and where the pointer is. */
  readonly draft?: { readonly pane: SliceName; readonly points: readonly Triple[]; readonly pointer: Triple };
  readonly selectedId?: string;
}

export const nearestVoxel = ({ size }: Space, index: Triple): Triple =>
  perAxis((axis) => clamp(Math.round(index[axis]), 0, size[axis] - 1));

export function initialView({ grid, time, colourMap = 'Grey' }: VolumeHeader): ViewState {
  return {
    focus: nearestVoxel(spaceOf(grid), middleOf(spaceOf(grid))),
    frame: uprightFrame,
    views: {},
    // Across a few slices there is little to see.
    maximised: grid.size[2] > 1 && grid.size[2] <= 8 ? 'XY' : undefined,
    active: 'XY',
    channel: 0,
    time: time?.opening ?? 0,
    windows: {},
    colourMap,
    interpolate: true,
    showsCrosshair: true,
    slabThickness: 9,
    comparison: 'Wipe',
    wipe: 0.5,
    differenceGain: 1,
    camera: homeCamera,
    renderMode: 'Shaded',
    preset: 'Solid',
    clipBox: wholeBox(grid),
    showsPlanes: false,
    panel: 'Slices',
    tool: 'crosshair',
  };
}

export const isOblique = ({ axes }: Frame): boolean => axes.some((direction, axis) => direction[axis] < 1 - 1e-12);
