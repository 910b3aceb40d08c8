import type { Band } from '../band';

/** What turns counts into transmission. Arrays are whole turned images, and a gain of NaN marks a dead pixel. */
export interface FlatField {
  readonly dark?: Float32Array;
  /** Flat less dark, or one level for a scan that has neither. */
  readonly gain: Float32Array | number;
  /** The gain at the end of the scan, where flats were taken again. */
  readonly gainAfter?: Float32Array;
}

/**
 * Replaces counts I by the transmission (I − dark) / gain, in place.
 * `elapsed` runs from 0 at the first view to 1 at the last, and blends the gains from before and after.
 */
export function normalise(
  { values, columns, rows }: Band,
  { dark, gain, gainAfter }: FlatField,
  elapsed: number,
): void {
  const start = rows.first * columns;
  const { length } = values;
  if (dark) for (let i = 0; i < length; i++) values[i] -= dark[start + i];
  if (typeof gain === 'number') {
    for (let i = 0; i < length; i++) values[i] /= gain;
  } else if (gainAfter) {
    for (let i = 0; i < length; i++) values[i] /= gain[start + i] + elapsed * (gainAfter[start + i] - gain[start + i]);
  } else {
    for (let i = 0; i < length; i++) values[i] /= gain[start + i];
  }
}
