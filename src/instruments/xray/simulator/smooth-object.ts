import { type Grid, positionAt, sizeOf, voxelCount } from '../../../model/grid';
import { type Pose, turned } from '../../shared/solid';
import type { Tracer } from './tracer';

/** A rod whose attenuation varies smoothly out to its rim: Gaussian bumps on a slope. It is the same at every energy. */
export interface SmoothObject {
  readonly kind: 'smooth';
  readonly radius: number;
  readonly halfHeight: number;
  /** Without the bumps, on the axis, in 1/mm. */
  readonly attenuation: number;
}

/** Lengths are in radii. */
const bumps = [
  { x: 0.35, y: 0.2, sigma: 0.16, peak: 0.8 },
  { x: -0.4, y: -0.3, sigma: 0.22, peak: -0.5 },
  { x: -0.25, y: 0.78, sigma: 0.13, peak: 0.6 },
];

function attenuationAt({ radius, attenuation }: SmoothObject, x: number, y: number): number {
  let share = 1 + (0.25 * x - 0.15 * y) / radius;
  for (const bump of bumps) {
    share += bump.peak * Math.exp(-((x / radius - bump.x) ** 2 + (y / radius - bump.y) ** 2) / (2 * bump.sigma ** 2));
  }
  return share * attenuation;
}

/** Gauss-Legendre quadrature of five points, on each of several panels of a chord. */
const panels = 6;
const quadrature = [
  { place: 0, weight: 128 / 225 },
  ...[-1, 1].flatMap((sign) =>
    [-1, 1].map((side) => ({
      place: (side * Math.sqrt(5 + 2 * sign * Math.sqrt(10 / 7))) / 3,
      weight: (322 - 13 * sign * Math.sqrt(70)) / 900,
    })),
  ),
];

function integralAlong(object: SmoothObject, [x, y, z]: readonly number[], [dx, dy, dz]: readonly number[]): number {
  const level = dx * dx + dy * dy;
  const middle = -(x * dx + y * dy) / level;
  const half = Math.sqrt(middle ** 2 - (x * x + y * y - object.radius ** 2) / level);
  const caps = [-object.halfHeight, object.halfHeight].map((cap) => (cap - z) / dz);
  const from = Math.max(middle - half, Math.min(...caps));
  const halfPanel = (Math.min(middle + half, Math.max(...caps)) - from) / (2 * panels);
  if (!(halfPanel > 0)) return 0;
  let sum = 0;
  for (let panel = 0; panel < panels; panel++) {
    for (const { place, weight } of quadrature) {
      const along = from + (2 * panel + 1 + place) * halfPanel;
      sum += weight * attenuationAt(object, x + along * dx, y + along * dy);
    }
  }
  return sum * halfPanel;
}

/** A tracer with one ray for each pixel, through the object in the given pose. */
export function createSmoothTracer(object: SmoothObject, pose: Pose, count: number): Tracer {
  const rays = new Float32Array(6 * count);
  const [cosine, sine] = turned([1, 0, 0], [0, 0, -pose.turn]);
  const intoObject = (first: number, shift: readonly number[]) => {
    const [x, y, z] = shift.map((length, axis) => rays[first + axis * count] - length);
    return [x * cosine - y * sine, x * sine + y * cosine, z];
  };
  const transmission = (ray: number) =>
    Math.exp(-integralAlong(object, intoObject(ray, pose.shift), intoObject(3 * count + ray, [0, 0, 0])));
  return { rays, trace: () => new Float32Array(count).map((_, ray) => transmission(ray)) };
}

/** The object at the middle of each voxel, as [z][y][x]. */
export function sampleSmooth(object: SmoothObject, grid: Grid): Float32Array {
  const [columns, rows] = sizeOf(grid);
  return new Float32Array(voxelCount(grid)).map((_, i) => {
    const [x, y, z] = [i % columns, Math.floor(i / columns) % rows, Math.floor(i / (columns * rows))].map(
      (index, axis) => positionAt(grid, axis, index),
    );
    return Math.hypot(x, y) < object.radius && Math.abs(z) < object.halfHeight ? attenuationAt(object, x, y) : 0;
  });
}
