// Measurements that tell whether a scan needs a correction.
import { defineTask } from '../../compute/task';
import { runningMedian } from '../../math/ranking';
import { quantile, robustDeviation, thinned } from '../../math/summaries';
import type { Range } from '../../model/range';
import { createNeighbourMedian } from '../corrections/zingers';
import type { Correction } from '../views/correction';
import { mapViews, type ViewSource, withViews } from '../views/view-source';

/** A zinger is brighter than its surroundings by this much in the line integral, and by this many deviations of the noise. */
const leastZinger = 0.1;
const zingerDeviations = 7;

/** The deviation of the noise where the line integral p is 0. Elsewhere it is larger by about exp(p / 2). */
export function noiseInAir(lineIntegrals: Float32Array): number {
  const steps = lineIntegrals
    .subarray(1)
    .map((value, i) => (value - lineIntegrals[i]) * Math.exp(-Math.min(value, 10) / 2));
  return robustDeviation(thinned(steps, 50_000)) / Math.SQRT2;
}

/** Counts the pixels that are far brighter than both their 3 × 3 median and their neighbours along each axis. */
export const countZingers = defineTask(
  'xray.countZingers',
  async (input: { correction: Correction; views: readonly number[]; rows: Range }, context) => {
    const counts = await mapViews(
      { kind: 'scan', correction: input.correction },
      context,
      input.views,
      async (read) => {
        const { values, columns } = await read(input.rows);
        const medianAt = createNeighbourMedian(values, columns);
        const noise = noiseInAir(values);
        let count = 0;
        for (let i = 1; i < values.length - 1; i++) {
          if (Math.min(values[i - 1], values[i + 1]) - values[i] < leastZinger) continue;
          if (
            Math.min(values[i - columns] ?? values[i - 1], values[i + columns] ?? values[i + 1]) - values[i] <
            leastZinger
          )
            continue;
          const usual = medianAt(i);
          if (usual - values[i] > zingerDeviations * noise * Math.exp(usual / 2)) count++;
        }
        return count;
      },
    );
    return counts.reduce((sum, count) => sum + count, 0);
  },
);

export interface Stripes {
  /** How far the worst tenth of the columns stand out, on average over the views. */
  readonly common: number;
  /** How far the worst column does. */
  readonly worst: number;
  /** What `common` would be from noise alone. */
  readonly noise: number;
  /** The darkest of the columns' means. */
  readonly signal: number;
}

const stripeWindow = 5;

/**
 * A stripe survives averaging over the views, and stands out from the median of its neighbours. In the difference
 * between even and odd views it cancels, which leaves the noise to compare it with.
 */
export const measureStripes = defineTask(
  'xray.measureStripes',
  async (input: { source: ViewSource; views: readonly number[]; row: number }, context): Promise<Stripes> => {
    const { source, views, row } = input;
    const lines: Float32Array[] = [];
    await withViews(source, context, async (read) => {
      for (const view of views) lines.push((await read(view, { first: row, end: row + 1 })).values);
    });
    const average = (signOf: (index: number) => number) =>
      lines[0].map((_, column) => lines.reduce((sum, line, i) => sum + signOf(i) * line[column], 0) / lines.length);
    const [profile, noise] = [average(() => 1), average((index) => (-1) ** index)];
    const [stripes, noiseStripes] = [profile, noise].map((values) =>
      runningMedian(values, stripeWindow).map((usual, i) => Math.abs(values[i] - usual)),
    );
    return {
      common: quantile(stripes, 0.9),
      worst: quantile(stripes, 1),
      noise: quantile(noiseStripes, 0.9),
      signal: quantile(profile, 1),
    };
  },
);
