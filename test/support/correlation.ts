import { mean, standardDeviation } from '../../src/math/summaries';

/** Pearson's coefficient of two arrays of one length. */
export function correlation(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  return mean(a.map((value, i) => (value - meanA) * (b[i] - meanB))) / (standardDeviation(a) * standardDeviation(b));
}
