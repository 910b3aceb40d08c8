// Stripe removal after Vo, Atwood and Drakopoulos, Optics Express 26 (2018) 28396. A stripe in the sinogram is a ring in
// the slice. Sinograms are line integrals, as [view][column] in order of angle, and are changed in place.
import { createRanker, runningMedian } from '../../math/ranking';
import { clamp } from '../../math/scalar';
import { fitLine, mean, quantile, spreadOut, thinned } from '../../math/summaries';
import { indicesOf, wholeRange } from '../../model/range';
import { bridgeGaps } from './repair';

const narrowWindow = 21;
const wideWindow = 51;
const narrowestWindow = 11;
/** The two windows suit a detector of this many columns or more. */
const fullWindowColumns = 512;
/** How far a column must stand out from the spread of all columns. Smaller finds more. */
const signalToNoise = 3;
/** The ranks that a column's level is judged from. */
const rankSamples = 64;

/** Each column sorted over the views, as [rank][column], with the view that each value came from. */
interface SortedSinogram {
  readonly values: Float32Array;
  readonly views: Int32Array;
  readonly columns: number;
}

/**
 * Narrow stripes. Sorting lines up like values across columns, so a median across them removes a stripe but keeps the
 * edges that move with the angle. It also removes a true thin tube about the axis.
 */
export function removeNarrowStripes(sinogram: Float32Array, columns: number): void {
  smoothAndUnsort(sortColumns(sinogram, columns), narrowWindow, sinogram);
}

/** Dead and flickering columns are interpolated, wide stripes are levelled, and then narrow ones are removed. */
export function removeAllStripes(sinogram: Float32Array, columns: number): void {
  // On a narrow detector, the usual windows would take the wall of a round object for a stripe.
  const fitted = (window: number) =>
    Math.max(narrowestWindow, Math.floor(window * Math.min(1, columns / fullWindowColumns)) | 1);
  interpolateDeadColumns(sinogram, columns, Math.max(fitted(wideWindow), narrowWindow));
  const sorted = sortColumns(sinogram, columns);
  if (fitted(wideWindow) > narrowWindow) levelWideStripes(sorted, fitted(wideWindow));
  smoothAndUnsort(sorted, fitted(narrowWindow), sinogram, changeBounds(sorted, fitted(narrowWindow)));
}

function sortColumns(sinogram: Float32Array, columns: number): SortedSinogram {
  const count = sinogram.length / columns;
  const sorted = { values: new Float32Array(sinogram.length), views: new Int32Array(sinogram.length), columns };
  const line = new Float32Array(count);
  const rank = createRanker(count);
  for (let column = 0; column < columns; column++) {
    for (let view = 0; view < count; view++) line[view] = sinogram[view * columns + column];
    const order = rank(line);
    for (let place = 0; place < count; place++) {
      sorted.values[place * columns + column] = line[order[place]];
      sorted.views[place * columns + column] = order[place];
    }
  }
  return sorted;
}

/** `bounds` are the most by which each column may change. */
function smoothAndUnsort(
  { values, views, columns }: SortedSinogram,
  window: number,
  sinogram: Float32Array,
  bounds?: Float32Array,
): void {
  for (let start = 0; start < values.length; start += columns) {
    const smooth = runningMedian(values.subarray(start, start + columns), window);
    for (let column = 0, at = start; column < columns; column++, at++) {
      const value = bounds
        ? clamp(smooth[column], values[at] - bounds[column], values[at] + bounds[column])
        : smooth[column];
      sinogram[views[at] * columns + column] = value;
    }
  }
}

/** For each column, how far it lies above the median of its surroundings, at ranks spread over all but the extremes. */
function sampleExcesses({ values, columns }: SortedSinogram, window: number): Float32Array[] {
  const count = values.length / columns;
  const excesses = Array.from({ length: columns }, () => new Float32Array(rankSamples));
  for (let sample = 0; sample < rankSamples; sample++) {
    const start = Math.floor((0.05 + (0.9 * sample) / rankSamples) * count) * columns;
    const smooth = runningMedian(values.subarray(start, start + columns), window);
    for (let column = 0; column < columns; column++) excesses[column][sample] = values[start + column] - smooth[column];
  }
  return excesses;
}

/**
 * A stripe stands out at most ranks, but the peak of a dense part at only a few, where the median would shave it off and
 * leave an arc in the slice. So no value changes by much more than is usual in its column. This departs from the paper.
 */
function changeBounds(sorted: SortedSinogram, window: number): Float32Array {
  return Float32Array.from(sampleExcesses(sorted, window), (samples) => 2 * quantile(samples.map(Math.abs), 0.6));
}

/**
 * Flags the values that stand out. A line through the middle half of the sorted values gives their ordinary range.
 * That range counts as at least `leastSpread`, which lets noise-free data through.
 */
function findOutliers(values: Float32Array, leastSpread: number): boolean[] {
  const sorted = values.slice().sort();
  const quarter = Math.floor(sorted.length / 4);
  const middle = sorted.subarray(quarter, sorted.length - quarter);
  const { intercept, slope } = fitLine(
    middle.map((_, i) => quarter + i),
    middle,
  );
  const [low, high] = [intercept, intercept + slope * (sorted.length - 1)];
  const margin = signalToNoise * Math.max(high - low, leastSpread);
  const upper = sorted[sorted.length - 1] > high + margin ? high + margin / 2 : Number.POSITIVE_INFINITY;
  const lower = sorted[0] < low - margin ? low - margin / 2 : Number.NEGATIVE_INFINITY;
  return Array.from(values, (value) => value > upper || value < lower);
}

/** A dead or flickering column strays from its nearest neighbours, view by view, many times as far as the columns about it do. */
function interpolateDeadColumns(sinogram: Float32Array, columns: number, window: number): void {
  const views = spreadOut(indicesOf(wholeRange(sinogram.length / columns)), 4 * rankSamples);
  const straying = new Float32Array(columns);
  for (const view of views) {
    const line = sinogram.subarray(view * columns, (view + 1) * columns);
    const smooth = runningMedian(line, 5);
    for (let column = 0; column < columns; column++)
      straying[column] += Math.abs(line[column] - smooth[column]) / views.length;
  }
  const usual = runningMedian(straying, window);
  const floor = 0.3 * mean(straying) + 0.003 * quantile(thinned(sinogram, 10_000), 0.99) + 1e-9;
  const isDead = findOutliers(
    straying.map((value, i) => Math.max(0, Math.log((value + floor) / (usual[i] + floor)))),
    0.4,
  );
  const dead = [...isDead.keys()].filter((column) => isDead[column]);
  if (dead.length === 0 || dead.length > columns / 10) return;
  for (let start = 0; start < sinogram.length; start += columns) {
    for (const column of dead) sinogram[start + column] = Number.NaN;
    bridgeGaps(sinogram.subarray(start, start + columns), 0);
  }
}

/** A wide stripe is a run of columns that lie above or below the median of their surroundings at every rank. */
function levelWideStripes(sorted: SortedSinogram, window: number): void {
  const { values, columns } = sorted;
  const excess = Float32Array.from(sampleExcesses(sorted, window), (samples) => {
    const [low, middle, high] = [0.1, 0.5, 0.9].map((share) => quantile(samples, share));
    return low * high > 0 ? middle : 0;
  });
  const isStripe = findOutliers(excess, 0.005 * quantile(thinned(values, 10_000), 0.99));
  for (let column = 0; column < columns; column++) {
    if (!(isStripe[column - 1] || isStripe[column] || isStripe[column + 1])) continue;
    for (let at = column; at < values.length; at += columns) values[at] -= excess[column];
  }
}
