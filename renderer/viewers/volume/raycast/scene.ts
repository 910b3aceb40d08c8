import { endOf } from '../../../../src/analysis/blocks';
import { add, norm, perAxis, scale, subtract } from '../../../../src/analysis/vectors';
import type { Triple } from '../../../../src/model/grid';
import type { Box } from '../../../../src/model/volume';
import { type ColourMap, parseColour } from '../../colour-maps';
import type { GreyWindow } from '../../image/picture';
import { cellSide, type TextureData } from '../data/texture-data';
import { axisColours } from '../plane';
import { type Frame, pointAt, type Space } from '../space';
import { basisOf, type Camera } from './camera';
import { lowestVisible, type TransferFunction } from './transfer-function';

export const renderModes = ['Shaded', 'Maximum', 'Surface'] as const;
export type RenderMode = (typeof renderModes)[number];

/** All that a ray-cast picture depends on, but the voxels. */
export interface Scene {
  readonly space: Space;
  readonly camera: Camera;
  readonly mode: RenderMode;
  readonly transfer: TransferFunction;
  readonly isoValue: number;
  readonly window: GreyWindow;
  readonly colourMap: ColourMap;
  /** The voxels that the camera frames. */
  readonly subject: Box;
  /** Only these voxels are shown. */
  readonly box: Box;
  /** The slice planes: where they meet, whether they are drawn, and at which the eye's side is cut away. */
  readonly planes?: {
    readonly focus: Triple;
    readonly axes: Frame['axes'];
    readonly areShown: boolean;
    readonly cuts: readonly boolean[];
  };
}

export interface Quality {
  readonly width: number;
  readonly height: number;
  readonly isSharp: boolean;
}

/** The points at the low and the high corner of a box. */
export const cornersOf = (space: Space, box: Box): Triple[] =>
  [box.start, endOf(box)].map((corner) => pointAt(space, subtract(corner, [0.5, 0.5, 0.5])));

/** The point in the middle of a view, and the true length of one of its pixels. */
export function framingOf({ space, subject, camera }: Scene, width: number, height: number) {
  const [low, high] = cornersOf(space, subject);
  const pixel = norm(subtract(high, low)) / (Math.min(width, height) * camera.zoom);
  return { target: add(scale(add(low, high), 0.5), camera.target), pixel };
}

export const transferRangeOf = (transfer: TransferFunction): GreyWindow => {
  const [first, last] = [transfer[0].value, transfer[transfer.length - 1].value];
  return [first, last > first ? last : first + 1];
};

/** Beyond this many samples along the diagonal, a ray takes longer strides. */
const mostSamples = 3000;

/** The fragment shader's numbers. */
export function uniformsOf(scene: Scene, data: TextureData, { width, height, isSharp }: Quality) {
  const { space, camera, planes } = scene;
  const scaled = (value: number) =>
    Math.max(-1e9, Math.min(1e9, (value - data.range[0]) / (data.range[1] - data.range[0])));
  const voxel = scale(space.spacing, 2 ** data.level);
  const [boxLow, boxHigh] = cornersOf(space, scene.box);
  const diagonal = norm(subtract(boxHigh, boxLow));
  const { target, pixel } = framingOf(scene, width, height);
  return {
    ...basisOf(camera),
    target,
    pixelLength: pixel,
    reach: [(pixel * width) / 2, (pixel * height) / 2],
    textureStart: pointAt(
      space,
      perAxis((axis) => data.box.start[axis] * 2 ** data.level - 0.5),
    ),
    textureSpan: perAxis((axis) => data.box.size[axis] * voxel[axis]),
    voxel,
    cell: scale(voxel, cellSide),
    boxLow,
    boxHigh,
    stride: Math.max(Math.min(Math.min(...voxel) * 0.6, diagonal / 300), diagonal / mostSamples) * (isSharp ? 1 : 2.5),
    opacityDepth: Math.cbrt(boxHigh.reduce((volume, high, axis) => volume * (high - boxLow[axis]), 1)) / 200,
    isSharp,
    window: scene.window.map(scaled),
    transferRange: transferRangeOf(scene.transfer).map(scaled),
    threshold: scaled(scene.mode === 'Surface' ? scene.isoValue : lowestVisible(scene.transfer)),
    focus: planes ? pointAt(space, planes.focus) : [0, 0, 0],
    planeNormals: planes ? planes.axes.flat() : Array(9).fill(0),
    planeColours: axisColours.flatMap((colour) => scale(parseColour(colour), 1 / 255)),
    cuts: [0, 1, 2].map((axis) => Number(planes?.cuts[axis] ?? false)),
    showsPlanes: planes?.areShown ?? false,
  };
}
