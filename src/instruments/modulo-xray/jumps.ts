// Both searches give the jumps c, such that the differences of the true row are those of the folded row plus c.
import { convolveEven } from '../../math/convolution';

export const differencesOf = (row: Float64Array): Float64Array => row.subarray(1).map((value, k) => value - row[k]);

/**
 * The first column of the circulant matrix that keeps only what lies above the band: one less a Dirichlet kernel.
 * `band` is in radians per sample. All zeros if nothing lies above it.
 */
export function highPass(length: number, band: number): Float64Array {
  const inside = Math.min(length, 2 * Math.ceil((band * length) / (2 * Math.PI)) + 1);
  return Float64Array.from({ length }, (_, lag) => {
    const angle = (Math.PI * lag) / length;
    return lag === 0 ? 1 - inside / length : -Math.sin(inside * angle) / (length * Math.sin(angle));
  });
}

interface Pick {
  readonly place: number;
  readonly gain: number;
  /** A column of the Cholesky factor of the high-pass matrix. */
  readonly basis: Float64Array;
}

const leastPivot = 1e-9;

/**
 * Orthogonal matching pursuit (Algorithm 1, in real arithmetic). Above its band the true row has no spectrum, so what
 * the folded one has there is the jumps'. It stops when no jump of `leastJump` is left.
 */
export function pursueJumps(row: Float64Array, filter: Float64Array, leastJump: number): Float64Array {
  const { length } = filter;
  const residual = convolveEven(differencesOf(row), filter).map((value) => -value);
  const picks: Pick[] = [];
  while (picks.length < Math.min(Math.floor(length / 2), Math.round(length * filter[0]))) {
    let place = 0;
    for (let k = 1; k < length; k++) if (Math.abs(residual[k]) > Math.abs(residual[place])) place = k;
    if (Math.abs(residual[place]) <= leastJump * filter[0]) break;
    const basis = new Float64Array(length);
    basis.set(filter.subarray(0, length - place), place);
    basis.set(filter.subarray(length - place));
    for (const earlier of picks) subtract(basis, earlier.basis, earlier.basis[place]);
    if (basis[place] < leastPivot) break;
    const pivot = Math.sqrt(basis[place]);
    for (let k = 0; k < length; k++) basis[k] /= pivot;
    const gain = residual[place] / pivot;
    subtract(residual, basis, gain);
    picks.push({ place, gain, basis });
  }
  const jumps = new Float64Array(length);
  for (const { place, gain, basis } of [...picks].reverse())
    jumps[place] = picks.reduce((rest, other) => rest - basis[other.place] * jumps[other.place], gain) / basis[place];
  return jumps;
}

function subtract(from: Float64Array, values: Float64Array, times: number): void {
  for (let k = 0; k < from.length; k++) from[k] -= times * values[k];
}

/** Unlimited sampling: a high enough difference of the true row stays within ±threshold. Its first samples must too. */
export function unlimitedJumps(row: Float64Array, threshold: number, order: number): Float64Array {
  let differences = row;
  for (let step = 0; step < order; step++) differences = differencesOf(differences);
  let folds: Float64Array = differences.map((value) => -Math.floor((value + threshold) / (2 * threshold)));
  for (let step = 1; step < order; step++) folds = staircaseOf(folds);
  return folds.map((count) => 2 * threshold * count);
}

/** The running sums, after a zero. */
export function staircaseOf(jumps: Float64Array): Float64Array {
  const sums = new Float64Array(jumps.length + 1);
  for (let k = 0; k < jumps.length; k++) sums[k + 1] = sums[k] + jumps[k];
  return sums;
}
