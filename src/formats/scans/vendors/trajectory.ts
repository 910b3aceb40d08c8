import type { Triple } from '../../../model/grid';
import type { Settings } from '../../../model/recipe';
import type { ProjectionScan } from '../../../model/scan';
import {
  type ConeSetup,
  coneSetup,
  fitHelix,
  type Pixel,
  refusedTrajectory,
  rounded,
  toDegreesFromRadians,
  unwrapped,
} from './conventions';

/** Where the source and the detector stand for one view, in millimetres in the object's frame, with z along the axis. */
export interface Pose {
  readonly source: Triple;
  /** The middle of the image. */
  readonly middle: Triple;
  /** The steps from one pixel to that of the next column, and of the next row. */
  readonly columnStep: Triple;
  readonly rowStep: Triple;
}

export interface Trajectory extends Pick<ProjectionScan, 'shifts'> {
  readonly setup: ConeSetup & { offset: [number, number] };
  readonly angles: number[];
  /** How to turn the images so that u runs along their columns and v along their rows. */
  readonly orientation: Settings;
}

export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const scaled = (a: Triple, factor: number): Triple => [a[0] * factor, a[1] * factor, a[2] * factor];
export const sum = (...all: Triple[]): Triple => all.reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]);
export const difference = (a: Triple, b: Triple): Triple => sum(a, scaled(b, -1));
export const cross = (a: Triple, b: Triple): Triple => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const lengthOfVector = (a: Triple): number => Math.hypot(...a);
export const unit = (a: Triple): Triple => scaled(a, 1 / lengthOfVector(a));
/** A point of a frame whose y is the axis, as those of RX Solutions and RTK are. */
export const fromAxisY = ([x, y, z]: readonly number[]): Triple => [z, x, y];

/** A view's vector as its parts along u, v and w. */
function inViewFrame(vector: Triple, [x, y]: Triple): Triple {
  const w = unit([x, y, 0]);
  return [dot(vector, [-w[1], w[0], 0]), vector[2], dot(vector, w)];
}

const mean = (values: readonly number[]) => values.reduce((total, value) => total + value, 0) / values.length;
const spread = (values: readonly number[]) => {
  const middle = mean(values);
  return values.reduce((most, value) => Math.max(most, Math.abs(value - middle)), 0);
};

/** Finds the circle or helix that the poses follow. It warns of what they have beyond that, and refuses where that is much. */
export function fitTrajectory(file: string, poses: readonly Pose[], warnings: string[]): Trajectory {
  const firstColumnStep = inViewFrame(poses[0].columnStep, poses[0].source);
  const transpose = Math.abs(firstColumnStep[1]) > Math.abs(firstColumnStep[0]);
  const views = poses.map(({ source, middle, columnStep, rowStep }) => ({
    radius: Math.hypot(source[0], source[1]),
    middle: inViewFrame(difference(middle, source), source),
    across: inViewFrame(transpose ? rowStep : columnStep, source),
    up: inViewFrame(transpose ? columnStep : rowStep, source),
  }));
  const [flipColumns, flipRows] = [views[0].across[0] < 0, views[0].up[1] < 0];
  const pixel: Pixel = [
    mean(views.map(({ across }) => lengthOfVector(across))),
    mean(views.map(({ up }) => lengthOfVector(up))),
  ];
  const [radii, distances] = [views.map(({ radius }) => radius), views.map(({ middle }) => -middle[2])];
  const cone = coneSetup(file, mean(radii), mean(distances), pixel);

  const wander = Math.max(spread(radii) / cone.sourceToAxis, spread(distances) / cone.sourceToDetector);
  if (wander > 0.02) throw refusedTrajectory(file, 'an orbit whose distances change from view to view');
  if (wander > 5e-4)
    warnings.push(`The distances vary by ${rounded(100 * wander, 2)} % over the views. Their means are used.`);
  const lean = views.reduce(
    (most, { across, up }) => Math.max(most, Math.abs(unit(across)[2]), Math.abs(unit(up)[2])),
    0,
  );
  const tilt = toDegreesFromRadians(Math.asin(Math.min(1, lean)));
  if (!(tilt <= 5)) throw refusedTrajectory(file, `a detector or an orbit that is tilted by ${rounded(tilt, 2)}°`);
  if (tilt > 0.02) warnings.push(`The detector leans out of its plane by ${rounded(tilt, 2)}°, which is not used.`);
  const rolls = views.map(({ across }) => toDegreesFromRadians(Math.atan(across[1] / across[0])));
  if (spread(rolls) > 0.05)
    warnings.push(`The roll varies by ${rounded(spread(rolls), 2)}° over the views. Its mean is used.`);

  const angles = unwrapped(poses.map(({ source }) => toDegreesFromRadians(Math.atan2(source[1], source[0]))));
  const voxel = (pixel[1] * cone.sourceToAxis) / cone.sourceToDetector;
  const helix = fitHelix(
    angles,
    poses.map(({ source }) => source[2]),
    voxel / 2,
  );
  if (helix === undefined) throw refusedTrajectory(file, 'a source whose height changes in steps or unevenly');
  const [alongU, alongV] = [0, 1].map((axis) => views.map(({ middle }) => middle[axis]));
  const offset: [number, number] = [mean(alongU), mean(alongV)];
  const moves = Math.max(spread(alongU) / pixel[0], spread(alongV) / pixel[1]) > 0.05;
  return {
    setup: { ...cone, offset, roll: mean(rolls), ...helix },
    angles,
    shifts: moves ? alongU.map((u, view) => [u - offset[0], alongV[view] - offset[1]]) : undefined,
    orientation: { transpose, flipColumns, flipRows },
  };
}
