// Rays of sound in the unit disc.
import { clamp } from '../../math/scalar';
import type { PlanePoint } from '../../model/drawing';
import { InputError } from '../../model/errors';

export interface Medium {
  /** The reference sound speed over the local one. */
  index(x: number, y: number): number;
  /** The attenuation per radius of ordinary length. */
  loss(x: number, y: number): number;
  /** How fast a ray of this direction turns to its left: the slope of ln n across it. */
  curvature(x: number, y: number, alongX: number, alongY: number): number;
}

export interface Ray {
  x: number;
  y: number;
  alongX: number;
  alongY: number;
  /** The loss, summed from the start. */
  depth: number;
}

export const rayFrom = (x: number, y: number, angle: number): Ray => ({
  x,
  y,
  alongX: Math.cos(angle),
  alongY: Math.sin(angle),
  depth: 0,
});

/** Starts at a receiver, and runs back along the ray that arrives there. Both angles are in radians. */
export const rayBackFrom = (receiver: number, direction: number): Ray =>
  rayFrom(Math.cos(receiver), Math.sin(receiver), direction + Math.PI);

/** One classical Runge-Kutta step, cut short at the rim. It gives the share of the step that was taken. */
function advance(ray: Ray, medium: Medium, step: number): number {
  const { x, y, alongX, alongY } = ray;
  let stageX = alongX;
  let stageY = alongY;
  let moveX = 0;
  let moveY = 0;
  let turnX = 0;
  let turnY = 0;
  let curvature = medium.curvature(x, y, alongX, alongY);
  for (let stage = 0; stage < 4; stage++) {
    const weight = stage === 0 || stage === 3 ? step / 6 : step / 3;
    const rateX = -curvature * stageY;
    const rateY = curvature * stageX;
    moveX += weight * stageX;
    moveY += weight * stageY;
    turnX += weight * rateX;
    turnY += weight * rateY;
    if (stage === 3) break;
    const reach = stage === 2 ? step : step / 2;
    const nextX = x + reach * stageX;
    const nextY = y + reach * stageY;
    stageX = alongX + reach * rateX;
    stageY = alongY + reach * rateY;
    curvature = medium.curvature(nextX, nextY, stageX, stageY);
  }
  const share = shareInside(x, y, moveX, moveY);
  const scale = 1 / Math.sqrt((alongX + share * turnX) ** 2 + (alongY + share * turnY) ** 2);
  ray.x += share * moveX;
  ray.y += share * moveY;
  ray.alongX = scale * (alongX + share * turnX);
  ray.alongY = scale * (alongY + share * turnY);
  ray.depth += share * step * medium.loss((x + ray.x) / 2, (y + ray.y) / 2);
  return share;
}

function shareInside(x: number, y: number, moveX: number, moveY: number): number {
  if ((x + moveX) ** 2 + (y + moveY) ** 2 < 1) return 1;
  const outward = x * moveX + y * moveY;
  const square = moveX * moveX + moveY * moveY;
  return clamp((Math.sqrt(Math.max(0, outward ** 2 + square * (1 - x * x - y * y))) - outward) / square, 0, 1);
}

/** In radii. A ray that is still inside after this length counts as trapped. */
const longestPath = 8;

/** Moves a ray to the rim, and tells whether it got there. `onStep` hears the length of each step. */
export function reachesRim(ray: Ray, medium: Medium, step: number, onStep?: (length: number) => void): boolean {
  for (let travelled = 0; travelled < longestPath; travelled += step) {
    const share = advance(ray, medium, step);
    onStep?.(share * step);
    if (share < 1) return true;
  }
  return false;
}

export const trappedError = () =>
  new InputError('The index map (data.index) traps rays, which then never reach the ring. Check it, or smooth it.');

/** A reading is the sum of Fx · gainX + Fy · gainY over such points. */
export type VisitPoint = (x: number, y: number, gainX: number, gainY: number) => void;

/** The trapezoid rule for ∫ n² F·e exp(−D) ds, along a ray that runs back from its receiver. */
export function integrateBack(ray: Ray, medium: Medium, step: number, visit: VisitPoint): void {
  const before = { ...ray };
  let lengthBefore = 0;
  const passOn = (length: number) => {
    const { x, y, alongX, alongY, depth } = before;
    const gain = (-(medium.index(x, y) ** 2) * Math.exp(-depth) * (lengthBefore + length)) / 2;
    visit(x, y, gain * alongX, gain * alongY);
    before.x = ray.x;
    before.y = ray.y;
    before.alongX = ray.alongX;
    before.alongY = ray.alongY;
    before.depth = ray.depth;
    lengthBefore = length;
  };
  if (!reachesRim(ray, medium, step, passOn)) throw trappedError();
  passOn(0);
}

const fanRays = 21;
const drawingStep = 0.08;

/** Some of the rays that reach a receiver, for drawing. */
export function fanOf(medium: Medium, receiver: number, count = fanRays): PlanePoint[][] {
  return Array.from({ length: count }, (_, index) => {
    const ray = rayBackFrom(receiver, receiver + Math.PI * ((index + 1) / (count + 1) - 0.5));
    const path: PlanePoint[] = [[ray.x, ray.y]];
    reachesRim(ray, medium, drawingStep, () => path.push([ray.x, ray.y]));
    return path;
  });
}
