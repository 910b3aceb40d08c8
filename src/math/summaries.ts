export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** The root of the mean squared distance from the mean. */
export function standardDeviation(values: ArrayLike<number>): number {
  const middle = mean(values);
  return Math.sqrt(mean(Float64Array.from(values, (value) => (value - middle) ** 2)));
}

/** The value below which `share` of the finite values lie, interpolated; NaN if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = new Float64Array(values).filter(Number.isFinite).sort();
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (place - Math.floor(place)) * (above - below);
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);

/** The standard deviation of normal values, judged by their median distance from the median, so that outliers do not count. */
export function robustDeviation(values: ArrayLike<number>): number {
  const middle = median(values);
  return 1.4826 * median(new Float64Array(values).map((value) => Math.abs(value - middle)));
}

/** About `count` of the values, evenly spread. The step is odd, so that it does not keep to a few columns of an image. */
export function thinned(values: Float32Array, count: number): Float32Array {
  const step = Math.floor(values.length / count) | 1;
  return Float32Array.from({ length: Math.ceil(values.length / step) }, (_, i) => values[i * step]);
}

/** At most `count` of the items, evenly spread. */
export function spreadOut<Item>(items: readonly Item[], count: number): Item[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, i) => items[Math.floor((i * items.length) / length)]);
}

/** The weighted least-squares line through some points. */
export function fitLine(
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
  weights?: ArrayLike<number>,
): { intercept: number; slope: number } {
  const weighted = (term: (i: number) => number) => mean(Array.from(xs, (_, i) => (weights?.[i] ?? 1) * term(i)));
  const total = weighted(() => 1);
  const [x, y] = [weighted((i) => xs[i]) / total, weighted((i) => ys[i]) / total];
  const spread = weighted((i) => (xs[i] - x) ** 2);
  const slope = spread > 0 ? weighted((i) => (xs[i] - x) * (ys[i] - y)) / spread : 0;
  return { intercept: y - slope * x, slope };
}
