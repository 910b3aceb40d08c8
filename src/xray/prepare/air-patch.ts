import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { mean, median, quantile, robustDeviation, standardDeviation } from '../../math/summaries';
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
const leastCrossing = 0.02;

/** The deviation of a series from its own slow course. */
export const noiseOf = (levels: readonly number[]): number =>
  robustDeviation(levels.slice(1).map((level, view) => level - levels[view])) / Math.SQRT2;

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
    // A drifting source changes the brightest strip of a view as much as the patch. An object that crosses the patch does not.
    const aboveBrightest = patch.levels.map(
      (level, view) => level - Math.min(...strips.map((strip) => strip.levels[view])),
    );
    const isCrossed =
      quantile(aboveBrightest, 0.98) - median(aboveBrightest) > Math.max(leastCrossing, 5 * noiseOf(patch.levels));
    const darkest = Math.max(...strips.map((strip) => quantile(strip.levels, 0.9)));
    const isCovered =
      isCrossed || median(aboveBrightest) > 0.15 * darkest || mean(patch.levels) > Math.max(0.3, 0.25 * darkest);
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
