// Work on line integrals in the projector's order, [view][column][row].
import { defineTask } from '../../compute/task';
import type { Range } from '../../model/range';
import { defineStep } from '../iterative/vector-steps';

interface Views {
  readonly views: Range;
  readonly columns: number;
  readonly rows: number;
}

/** Sorts some views into one sinogram for each row, as [row][view][column]. */
export const sortIntoRows = defineTask(
  'metal.sortIntoRows',
  ({ rays, sinograms, views, columns, rows }: Views & { rays: Float32Array; sinograms: Float32Array }) => {
    const length = rays.length / rows;
    for (let place = views.first * columns; place < views.end * columns; place++) {
      for (let row = 0; row < rows; row++) sinograms[row * length + place] = rays[place * rows + row];
    }
  },
);

interface Bridging extends Views {
  /** Changed in place. */
  readonly rays: Float32Array;
  /** The length of metal along each ray. Where it is above 0 lies the trace. */
  readonly lengths: Float32Array;
  /** The prior's line integrals, to normalise by. */
  readonly prior?: Float32Array;
}

/** Keeps the quotient finite in air. */
const priorFloor = 0.01;

/**
 * Replaces the trace in each row by the straight line between its neighbours, in units of the prior if there is one.
 * At the detector's edge the one neighbour holds. A row that is all trace stays as measured.
 */
export const bridgeTrace = defineTask('metal.bridge', ({ rays, lengths, prior, views, columns, rows }: Bridging) => {
  const unitAt = (ray: number) => (prior ? Math.max(prior[ray], 0) + priorFloor : 1);
  for (let line = views.first * rows; line < views.end * rows; line++) {
    const start = Math.floor(line / rows) * columns * rows + (line % rows);
    const at = (column: number) => start + column * rows;
    for (let first = 0; first < columns; first++) {
      if (lengths[at(first)] <= 0) continue;
      let end = first + 1;
      while (end < columns && lengths[at(end)] > 0) end++;
      if (end - first === columns) break;
      const [before, after] = [at(first > 0 ? first - 1 : end), at(end < columns ? end : first - 1)];
      const from = rays[before] / unitAt(before);
      const slope = (rays[after] / unitAt(after) - from) / (end - first + 1);
      for (let column = first; column < end; column++) {
        rays[at(column)] = (from + slope * (column - first + 1)) * unitAt(at(column));
      }
      first = end;
    }
  }
});

/** rays ← measured + ln(sinh a / a), where a is `perLength` times the length of metal. */
export const addHardening = defineStep<{
  rays: Float32Array;
  measured: Float32Array;
  lengths: Float32Array;
  perLength: number;
}>('metalHardening', ({ rays, measured, lengths, perLength, first, end }) => {
  for (let i = first; i < end; i++) {
    const a = perLength * lengths[i];
    rays[i] = measured[i] + (a > 0 ? Math.log(Math.sinh(a) / a) : 0);
  }
  return 0;
});

/** Gives no weight to the rays that meet both of two sets of metal, whose lengths are given. */
export const discardCrossing = defineStep<{ weights: Float32Array; lengths: readonly Float32Array[] }>(
  'metalDiscard',
  ({ weights, lengths: [one, other], first, end }) => {
    for (let i = first; i < end; i++) if (one[i] > 0 && other[i] > 0) weights[i] = 0;
    return 0;
  },
);

/** Sets the weights to 1 / max(measured, floor), and to 0 where a ray through metal reaches `starved`. */
export const weighByDarkness = defineStep<{
  weights: Float32Array;
  measured: Float32Array;
  lengths: Float32Array;
  floor: number;
  starved: number;
}>('metalWeigh', ({ weights, measured, lengths, floor, starved, first, end }) => {
  for (let i = first; i < end; i++) {
    weights[i] = lengths[i] > 0 && measured[i] >= starved ? 0 : 1 / Math.max(measured[i], floor);
  }
  return 0;
});

export const rayTasks = [sortIntoRows, bridgeTrace, addHardening, discardCrossing, weighByDarkness];
