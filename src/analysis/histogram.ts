import { clamp } from './vectors';

/** Counts in equal bins from `low` to `high`. */
export interface Histogram {
  readonly low: number;
  readonly high: number;
  readonly counts: Float64Array;
}

/** The histogram of the finite values, over their whole range. */
function histogramOf(values: Float32Array, bins = 4096): Histogram {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  if (low > high) return histogramBetween(values, 0, 1, bins);
  return histogramBetween(values, low, high > low ? high : low + (Math.abs(low) || 1), bins);
}

/** Values outside the limits are left out. */
export function histogramBetween(values: Float32Array, low: number, high: number, bins: number): Histogram {
  const counts = new Float64Array(bins);
  const binsPerUnit = bins / (high - low);
  for (let i = 0; i < values.length; i++) {
    if (values[i] >= low && values[i] <= high)
      counts[Math.min(bins - 1, Math.floor((values[i] - low) * binsPerUnit))]++;
  }
  return { low, high, counts };
}

/** The histogram without far outliers, which would otherwise squeeze all other values into a few bins. */
export function robustHistogram(values: Float32Array): Histogram {
  let histogram = histogramOf(values);
  for (let round = 0; round < 3; round++) {
    const [low, high] = [quantile(histogram, 0.001), quantile(histogram, 0.999)];
    const span = Math.max(high - low, binWidth(histogram));
    if (span > (histogram.high - histogram.low) / 8) break;
    const limits = [Math.max(histogram.low, low - 2 * span), Math.min(histogram.high, high + 2 * span)];
    const closer = histogramBetween(values, limits[0], limits[1], histogram.counts.length);
    // A flat background with a few small objects: the objects are no outliers.
    if (Math.max(...closer.counts) > 0.99 * total(closer.counts)) break;
    histogram = closer;
  }
  return histogram;
}

export const total = (counts: Float64Array): number => counts.reduce((sum, count) => sum + count, 0);

export const binWidth = ({ low, high, counts }: Histogram): number => (high - low) / counts.length;

const binOf = (histogram: Histogram, value: number): number =>
  clamp(Math.floor((value - histogram.low) / binWidth(histogram)), 0, histogram.counts.length);

/** The value below which a share of the counts lies. */
export function quantile(histogram: Histogram, share: number): number {
  const { low, high, counts } = histogram;
  let left = share * total(counts);
  for (let bin = 0; bin < counts.length; bin++) {
    if (counts[bin] > 0 && counts[bin] >= left) return low + (bin + left / counts[bin]) * binWidth(histogram);
    left -= counts[bin];
  }
  return high;
}

/** The share of the counts below a value. */
export function shareBelow(histogram: Histogram, value: number): number {
  return total(histogram.counts.subarray(0, binOf(histogram, value))) / (total(histogram.counts) || 1);
}

/** A window that drops the top and bottom 0.1%, unless that leaves nothing. */
export function automaticWindow(histogram: Histogram): [low: number, high: number] {
  const [low, high] = [quantile(histogram, 0.001), quantile(histogram, 0.999)];
  return high - low > 2 * binWidth(histogram) ? [low, high] : [histogram.low, histogram.high];
}

export function partBelow(histogram: Histogram, value: number): Histogram {
  const bins = binOf(histogram, value);
  return { ...histogram, high: histogram.low + bins * binWidth(histogram), counts: histogram.counts.subarray(0, bins) };
}

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
