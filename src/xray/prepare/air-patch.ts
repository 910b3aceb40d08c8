import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { mean, median, quantile, standardDeviation } from '../../math/summaries';
import { InputError } from '../../model/errors';
import { type Range, splitRange, wholeRange } from '../../model/range';
import type { Geometry, Pair } from '../geometry';
import type { Correction } from '../views/correction';
import { allViews, midPlaneRows, profilesOf } from './sampling';

export interface AirPatch {
  readonly columns: Range;
  /** The line integral of the patch in each view. It would be 0 under a steady source. */
  readonly levels: readonly number[];
  /** Whether the object seems to pass through the patch. */
  readonly isCovered: boolean;
}

/** The same rows serve every slab, so that a view has one scale. */
const patchRows = 32;
const patchesAcross = 32;

/** Without given columns, it takes the strip that is brightest and steadiest over all views. */
export const measureAirPatch = defineTask(
  'xray.airPatch',
  ({ profiles, columns }: { profiles: Float32Array[]; columns?: Range }): AirPatch => {
    const width = profiles[0].length;
    const strips = splitRange(wholeRange(width), Math.max(3, Math.ceil(width / patchesAcross))).map((strip) =>
      measure(profiles, strip),
    );
    const [clearest] = [...strips].sort((a, b) => a.darkness - b.darkness);
    const patch = columns ? measure(profiles, columns) : clearest;
    // The source's drift is common to all strips. An object is not.
    const objectLevel = Math.max(...strips.map((strip) => quantile(strip.levels, 0.9))) - mean(clearest.levels);
    const excess = quantile(
      patch.levels.map((level, view) => level - clearest.levels[view]),
      0.98,
    );
    const isCovered = excess > 0.1 * objectLevel || mean(patch.levels) > Math.max(0.3, 0.25 * objectLevel);
    return { columns: patch.columns, levels: patch.levels, isCovered };
  },
);

function measure(profiles: readonly Float32Array[], columns: Range) {
  const levels = profiles.map((profile) => median(profile.subarray(columns.first, columns.end)));
  return { columns, levels, darkness: mean(levels) + 3 * standardDeviation(levels) };
}

/** `correction` and `geometry` are unbinned. */
export async function findAirPatch(
  correction: Correction,
  geometry: Geometry,
  setting: 'auto' | Pair,
  work: Work,
): Promise<AirPatch> {
  const columns = setting === 'auto' ? undefined : { first: setting[0], end: setting[1] };
  if (columns && !(columns.first < columns.end && columns.end <= geometry.columns)) {
    throw new InputError(`airPatch=[${setting}] is not a range of columns within 0 to ${geometry.columns}.`);
  }
  const profiles = await profilesOf(
    { correction, views: allViews(correction), rows: midPlaneRows(geometry, patchRows) },
    work,
  );
  return work.pool.run(measureAirPatch, { profiles, columns }, work);
}
