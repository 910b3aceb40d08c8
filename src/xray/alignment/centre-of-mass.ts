import type { Work } from '../../compute/resources';
import { wholeRange } from '../../model/range';
import { coverageOf } from '../coverage';
import { type Geometry, shiftOf } from '../geometry';
import { allViews, profilesOf } from '../prepare/sampling';
import type { Correction } from '../views/correction';

/** The object counts as wholly in view if both edges stay below this share of the darkest column. */
const clearEdge = 0.05;

/**
 * The column about which the shadow's centre of mass swings in a full turn. It needs no pairs of opposite rays, so it
 * serves when views are too sparse to interpolate. It gives nothing unless the whole object stays in view.
 */
export async function centreOfMass(
  correction: Correction,
  geometry: Geometry,
  work: Work,
): Promise<number | undefined> {
  const { closed, shares } = coverageOf(geometry.angles);
  if (!closed) return undefined;
  const profiles = await profilesOf({ correction, views: allViews(correction), rows: wholeRange(geometry.rows) }, work);
  let [mass, moment] = [0, 0];
  for (const [view, profile] of profiles.entries()) {
    const edges = [profile[0], profile[profile.length - 1]];
    const air = Math.min(...edges);
    if (!(Math.max(...edges) - air < clearEdge * (Math.max(...profile) - air))) return undefined;
    const shift = shiftOf(geometry, view)[0] / geometry.pixel[0];
    mass += shares[view] * profile.reduce((sum, value) => sum + value - air, 0);
    moment += shares[view] * profile.reduce((sum, value, column) => sum + (value - air) * (column + shift), 0);
  }
  return mass > 0 ? moment / mass : undefined;
}
