import { add, advance, divide, dot, multiply, perAxis, rotate, scale, subtract } from '../../../src/analysis/vectors';
import { type Grid, sizeOf, spacingOf, type Triple } from '../../../src/model/grid';

/** A volume's voxels, as far as geometry goes. A "point" is a true position, counted from the volume's middle. */
export interface Space {
  readonly size: Triple;
  readonly spacing: Triple;
}

export const spaceOf = (grid: Grid): Space => ({ size: sizeOf(grid), spacing: spacingOf(grid) });

export const middleOf = ({ size }: Space): Triple => perAxis((axis) => (size[axis] - 1) / 2);

export const pointAt = (space: Space, index: Triple): Triple =>
  multiply(subtract(index, middleOf(space)), space.spacing);

export const indexAt = (space: Space, point: Triple): Triple => add(divide(point, space.spacing), middleOf(space));

/** The point at the volume's far corner. */
export const reachOf = ({ size, spacing }: Space): Triple => scale(multiply(size, spacing), 0.5);

export const isInside = ({ size }: Space, index: Triple): boolean =>
  index.every((position, axis) => position >= -0.5 && position < size[axis] - 0.5);

/** Three right-handed unit directions that the slices are cut along, and the point that they are measured from. */
export interface Frame {
  readonly origin: Triple;
  readonly axes: readonly [Triple, Triple, Triple];
}

export const uprightFrame: Frame = {
  origin: [0, 0, 0],
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
};

export const toFrame = ({ origin, axes }: Frame, point: Triple): Triple =>
  perAxis((axis) => dot(subtract(point, origin), axes[axis]));

export const fromFrame = ({ origin, axes }: Frame, along: Triple): Triple =>
  axes.reduce((point, direction, axis) => advance(point, direction, along[axis]), origin);

/** The frame with other axes, in which one point keeps its coordinates, and so its place on the screen. */
export function reorient(frame: Frame, axes: Frame['axes'], pivot: Triple): Frame {
  return { axes, origin: subtract(pivot, fromFrame({ origin: [0, 0, 0], axes }, toFrame(frame, pivot))) };
}

/** The axes after turns about z, then about the turned y, then about the twice-turned x. Degrees, in x, y, z order. */
export function axesAt(degrees: Triple): Frame['axes'] {
  const [x, y, z] = uprightFrame.axes.map((direction) =>
    uprightFrame.axes.reduce(
      (turned, about, axis) => rotate(turned, about, (degrees[axis] * Math.PI) / 180),
      direction,
    ),
  );
  return [x, y, z];
}

/** The inverse of `axesAt`. */
export function anglesOf([x, y, z]: Frame['axes']): Triple {
  const aboutY = Math.atan2(-x[2], Math.hypot(x[0], x[1]));
  const isLocked = Math.hypot(x[0], x[1]) < 1e-9;
  const radians: Triple = isLocked
    ? [0, aboutY, Math.atan2(-y[0], y[1])]
    : [Math.atan2(y[2], z[2]), aboutY, Math.atan2(x[1], x[0])];
  return perAxis((axis) => Number(((radians[axis] * 180) / Math.PI).toFixed(6)) + 0);
}

/** The index in one grid of the place in the scanner that an index of another grid stands for. */
export function indexBetween(from: Grid, to: Grid): (index: Triple) => Triple {
  const centreOf = (grid: Grid) => perAxis((axis) => grid.centre[axis] ?? 0);
  const turn = (point: Triple, degrees = 0) => rotate(point, [0, 0, 1], (degrees * Math.PI) / 180);
  return (index) => {
    const inScanner = add(turn(pointAt(spaceOf(from), index), from.rotation), centreOf(from));
    return indexAt(spaceOf(to), turn(subtract(inScanner, centreOf(to)), -(to.rotation ?? 0)));
  };
}
