import type { Triple } from '../../model/grid';
import { turned } from '../shared/solid';

/** The unit vector at θ from z and α from x toward y, both in degrees. */
export const normalOf = (theta: number, alpha: number): Triple => turned([0, 0, 1], [0, theta, alpha]);

/** Relative weights, scaled to add up to 4π. That holds for half a sphere too, since n and −n give the same planes. */
export function solidAngles(weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => (4 * Math.PI * weight) / total);
}

/** The largest departure of the weighted mean of 3 n nᵀ from the identity, which is its value for an even cover. */
export function unevenness(normals: readonly Triple[], angles: readonly number[]): number {
  const moment = (i: number, j: number) =>
    normals.reduce((sum, normal, index) => sum + angles[index] * normal[i] * normal[j], 0) * (3 / (4 * Math.PI));
  return Math.max(...[0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => Math.abs(moment(i, j) - Number(i === j)))));
}
