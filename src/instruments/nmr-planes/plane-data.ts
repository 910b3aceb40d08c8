import type { Work } from '../../compute/resources';
import { InputError } from '../../model/errors';
import type { Triple } from '../../model/grid';
import type { Scan } from '../../model/scan';
import { readArrays } from '../shared/arrays';
import { normalOf, solidAngles, unevenness } from './directions';

const rules = {
  projections: { axes: ['direction', 'plane'], holds: 'the integrals over the planes, in density × mm²' },
  directions: { axes: ['direction', 2], holds: 'the polar angle and azimuth of each direction, in degrees' },
  weights: { axes: ['direction'], holds: 'the relative solid angle of each direction', isOptional: true },
} as const;

export interface PlaneData {
  /** As [direction][plane]. */
  readonly projections: Float64Array;
  readonly planes: number;
  readonly normals: readonly Triple[];
  /** They add up to 4π. */
  readonly solidAngles: readonly number[];
  readonly warnings: readonly string[];
}

const leastPlanes = 4;
const toleratedUnevenness = 0.05;

export async function readPlaneData(scan: Scan, work: Work): Promise<PlaneData> {
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const { projections, directions } = values;
  const { path } = scan.source;
  if (lengths.plane < leastPlanes)
    throw new InputError(`data.projections of ${path} has ${lengths.plane} planes. It needs at least ${leastPlanes}.`);
  const weights = Array.from({ length: lengths.direction }, (_, index) => values.weights?.[index] ?? 1);
  if (weights.some((weight) => weight < 0) || weights.every((weight) => weight === 0))
    throw new InputError(`data.weights of ${path} must be solid angles: none negative, and not all 0. Replace it.`);
  // A running scan starts near the pole, where degrees are as small as radians.
  if (scan.plannedFrames === undefined && weights.every((_, index) => Math.abs(directions[2 * index]) < 3.15))
    throw new InputError(`data.directions of ${path} has no polar angle above π, as if in radians. Give degrees.`);

  const normals = weights.map((_, index) => normalOf(directions[2 * index], directions[2 * index + 1]));
  const angles = solidAngles(weights);
  const uneven =
    'The directions do not cover the sphere evenly, so the result is distorted. ' +
    'Check that data.directions has the polar angle first, and that data.weights gives their solid angles.';
  const isUneven = unevenness(normals, angles) > toleratedUnevenness;
  return {
    projections,
    planes: lengths.plane,
    normals,
    solidAngles: angles,
    warnings: isUneven ? [...warnings, uneven] : warnings,
  };
}
