import type { Band } from '../band';

/** Clusters are filled from all sides to this depth. So a band with this margin is repaired as the whole view would be. */
export const deepestFill = 8;

/** The indices of the values that are not finite, or not above `floor`. */
export function findBadPixels(values: Float32Array, floor: number): number[] {
  const bad: number[] = [];
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] > floor && values[i] < Number.POSITIVE_INFINITY)) bad.push(i);
  }
  return bad;
}

/**
 * Gives each bad pixel the mean of its good 3 × 3 neighbours, from the rim of a cluster inward, and returns the depth
 * that this took. Clamping such a pixel, or calling it air, would leave streaks.
 *
 * The core of a deeper cluster is interpolated along its row. A row with nothing left to go by becomes `air`.
 */
export function repairPixels(band: Band, badPixels: readonly number[], air: number): number {
  const { values, columns } = band;
  for (const index of badPixels) values[index] = Number.NaN;
  let remaining = badPixels;
  let depth = 0;
  for (; remaining.length > 0 && depth < deepestFill; depth++) {
    const means = remaining.map((index) => neighbourMean(band, index));
    for (const [i, index] of remaining.entries()) values[index] = means[i];
    remaining = remaining.filter((index) => Number.isNaN(values[index]));
  }
  for (const row of new Set(remaining.map((index) => Math.floor(index / columns)))) {
    bridgeGaps(values.subarray(row * columns, (row + 1) * columns), air);
  }
  return depth;
}

/** NaN if all neighbours are. */
function neighbourMean({ values, columns }: Band, index: number): number {
  const column = index % columns;
  let sum = 0;
  let count = 0;
  for (let middle = index - columns; middle <= index + columns; middle += columns) {
    if (middle < 0 || middle >= values.length) continue;
    for (let at = column > 0 ? middle - 1 : middle; at <= (column < columns - 1 ? middle + 1 : middle); at++) {
      if (Number.isNaN(values[at])) continue;
      sum += values[at];
      count++;
    }
  }
  return sum / count;
}

/** Replaces each run of NaN by the straight line between its neighbours. A line of nothing else becomes `fallback`. */
export function bridgeGaps(line: Float32Array, fallback: number): void {
  for (let first = 0; first < line.length; first++) {
    if (!Number.isNaN(line[first])) continue;
    let end = first;
    while (end < line.length && Number.isNaN(line[end])) end++;
    const before = line[first - 1] ?? line[end] ?? fallback;
    const after = line[end] ?? before;
    for (let i = first; i < end; i++) line[i] = before + ((after - before) * (i - first + 1)) / (end - first + 1);
  }
}
