import { clamp } from '../../math/scalar';
import { robustDeviation } from '../../math/summaries';

/** A Gaussian with this deviation in samples, cut at three deviations and scaled to sum 1. */
function gaussianTaps(deviation: number): number[] {
  if (deviation === 0) return [1];
  const reach = Math.ceil(3 * deviation);
  const bell = Array.from({ length: 2 * reach + 1 }, (_, tap) => Math.exp(-0.5 * ((tap - reach) / deviation) ** 2));
  const total = bell.reduce((sum, tap) => sum + tap);
  return bell.map((tap) => tap / total);
}

/** The end samples are repeated: zeros would put a false edge on an object that reaches beyond the planes. */
export function smoothed(row: Float64Array, smoothing: number): Float64Array {
  const taps = gaussianTaps(smoothing);
  const reach = (taps.length - 1) / 2;
  return row.map((_, plane) =>
    taps.reduce((sum, tap, index) => sum + tap * row[clamp(plane + index - reach, 0, row.length - 1)], 0),
  );
}

/** Shepp's (2.16): minus the second derivative, at every plane but the first and the last. */
export function secondDifference(row: Float64Array, spacing: number): Float64Array {
  return row.subarray(1, -1).map((value, before) => (2 * value - row[before] - row[before + 2]) / spacing ** 2);
}

/**
 * The deviation of a voxel of the `filtered` variant, for white noise of deviation 1 on the samples.
 * It is Shepp's (4.2) and (4.6), with the averaging that linear interpolation adds.
 */
export function noiseGain(solidAngles: readonly number[], spacing: number, smoothing: number): number {
  const taps = secondDifference(Float64Array.of(0, 0, ...gaussianTaps(smoothing), 0, 0), spacing);
  const interpolated = taps.reduce((sum, tap, index) => sum + (2 * tap ** 2 + tap * (taps[index + 1] ?? 0)) / 3, 0);
  const squares = solidAngles.reduce((sum, angle) => sum + angle ** 2, 0);
  return Math.sqrt(interpolated * squares) / (8 * Math.PI ** 2);
}

const mostNoiseRows = 200;

/** The samples' noise, from third differences. Those of an ellipsoid's profile vanish, except at its two ends. */
export function sampleNoise(projections: Float64Array, planes: number): number {
  const differences: number[] = [];
  const stride = planes * Math.ceil(projections.length / planes / mostNoiseRows);
  for (let start = 0; start < projections.length; start += stride) {
    const row = projections.subarray(start, start + planes);
    for (let i = 3; i < planes; i++) differences.push(row[i] - 3 * row[i - 1] + 3 * row[i - 2] - row[i - 3]);
  }
  return robustDeviation(differences) / Math.hypot(1, 3, 3, 1);
}
