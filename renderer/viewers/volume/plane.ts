import type { Lattice, SlabMode } from '../../../src/analysis/lattice';
import { advance, clamp, divide, perAxis, scale, subtract, voxelLengthAlong } from '../../../src/analysis/vectors';
import type { Triple } from '../../../src/model/grid';
import type { Extent } from '../image/picture';
import type { Point } from '../image/viewport';
import { type Frame, fromFrame, indexAt, pointAt, reachOf, type Space, toFrame } from './space';

/** The frame's axes that point right, up, and through each slice. They are seen from +z, −y and +x: never mirrored. */
export const sliceAxes = { XY: [0, 1, 2], XZ: [0, 2, 1], YZ: [1, 2, 0] } as const;
export type SliceName = keyof typeof sliceAxes;
export const sliceNames = Object.keys(sliceAxes) as SliceName[];

/** Red, green and blue for x, y and z. A slice has the colour of the axis through it. */
export const axisColours = ['#ff7a70', '#6fd58f', '#62b0ff'] as const;

/** A slice through a volume. Positions on it are true lengths along `right` and `up`. */
export interface Plane {
  readonly space: Space;
  readonly right: Triple;
  readonly up: Triple;
  readonly through: Triple;
  /** A voxel's length along those three. */
  readonly voxel: Triple;
  indexAt(position: Point): Triple;
  /** A voxel index as a position on the plane, and a distance from it. */
  project(index: Triple): Triple;
}

export function planeThrough(space: Space, frame: Frame, name: SliceName, focus: Triple): Plane {
  const order = sliceAxes[name];
  const own = {
    origin: frame.origin,
    axes: [frame.axes[order[0]], frame.axes[order[1]], frame.axes[order[2]]],
  } as const;
  const depth = toFrame(own, pointAt(space, focus))[2];
  const [right, up, through] = own.axes;
  return {
    space,
    right,
    up,
    through,
    voxel: perAxis((axis) => voxelLengthAlong(own.axes[axis], space.spacing)),
    indexAt: ([across, upward]) => indexAt(space, fromFrame(own, [across, upward, depth])),
    project: (index) => subtract(toFrame(own, pointAt(space, index)), [0, 0, depth]),
  };
}

/** The least and the greatest coordinate of the volume along right, up and through. */
export function rangesOn({ space, project }: Plane): [number, number][] {
  const corners = Array.from({ length: 8 }, (_, corner) =>
    project(perAxis((axis) => ((corner >> axis) & 1) * space.size[axis] - 0.5)),
  );
  return [0, 1, 2].map((axis) => [
    Math.min(...corners.map((at) => at[axis])),
    Math.max(...corners.map((at) => at[axis])),
  ]);
}

/** What a slice shows when it is fitted to its pane. It stays the same while the frame turns. */
export function fittedExtent(space: Space, name: SliceName): Extent {
  const [across, upward] = sliceAxes[name].map((axis) => reachOf(space)[axis]);
  return { x: [-across, across], y: [-upward, upward] };
}

/** The level whose voxels are nearest to the size of a screen pixel, leaning to the finer. */
export function levelFor(voxelLength: number, pixelLength: number, levelCount: number): number {
  return clamp(Math.floor(Math.log2(pixelLength / voxelLength) + 0.25), 0, levelCount - 1);
}

export interface Slab {
  readonly mode: SlabMode;
  /** In voxels of level 0. */
  readonly thickness: number;
}

export interface LatticeOptions {
  readonly level: number;
  /** Samples for each voxel, along either axis. */
  readonly subdivisions?: number;
  readonly slab?: Slab;
  /** Only this part of the plane. */
  readonly within?: Extent;
}

/** Samples that cover a plane, row 0 lowest. On an upright plane they lie on the level's voxels, so nothing is blurred. */
export function latticeOn(plane: Plane, options: LatticeOptions): { lattice: Lattice; extent: Extent } | undefined {
  const { level, subdivisions = 1, slab, within } = options;
  const pitches = perAxis((axis) => (plane.voxel[axis] * 2 ** level) / (axis < 2 ? subdivisions : 1));
  const firstCorner = plane.project([-0.5, -0.5, -0.5]);
  const [across, upward] = [within?.x, within?.y].map((wanted, axis) => {
    const whole = rangesOn(plane)[axis];
    const [least, most] = [Math.max(whole[0], wanted?.[0] ?? whole[0]), Math.min(whole[1], wanted?.[1] ?? whole[1])];
    const first = Math.floor((least - firstCorner[axis]) / pitches[axis] + 1e-6);
    const count = Math.ceil((most - firstCorner[axis]) / pitches[axis] - 1e-6) - first;
    const edge = firstCorner[axis] + first * pitches[axis];
    return { count, edges: [edge, edge + count * pitches[axis]] as const, centre: edge + pitches[axis] / 2 };
  });
  if (!(across.count > 0 && upward.count > 0)) return undefined;
  const [right, up, through] = [plane.right, plane.up, plane.through].map((direction, axis) =>
    divide(scale(direction, pitches[axis]), plane.space.spacing),
  );
  const planes = slab ? Math.max(1, Math.round(slab.thickness / 2 ** level)) : 1;
  return {
    lattice: {
      origin: advance(plane.indexAt([across.centre, upward.centre]), through, -Math.floor((planes - 1) / 2)),
      steps: [right, up, through],
      size: [across.count, upward.count, planes],
      mode: slab?.mode ?? 'mean',
    },
    extent: { x: across.edges, y: upward.edges },
  };
}

/** The same places, as indices of another grid. */
export function mapLattice(lattice: Lattice, toOther: (index: Triple) => Triple): Lattice {
  const origin = toOther(lattice.origin);
  const [right, up, through] = lattice.steps.map((step) => subtract(toOther(advance(lattice.origin, step, 1)), origin));
  return { ...lattice, origin, steps: [right, up, through] };
}
