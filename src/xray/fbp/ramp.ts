import { responseOf } from '../../compute/line-filter';
import { signedIndex } from '../../math/fft';
import type { FilterSettings } from '../settings';

/** Each window by frequency in cycles per pixel, from 0 to ½. */
const windows: Record<FilterSettings['filter'], (frequency: number) => number> = {
  ramp: () => 1,
  'shepp-logan': (frequency) => (frequency === 0 ? 1 : Math.sin(Math.PI * frequency) / (Math.PI * frequency)),
  cosine: (frequency) => Math.cos(Math.PI * frequency),
  hamming: (frequency) => 0.54 + 0.46 * Math.cos(2 * Math.PI * frequency),
  hann: (frequency) => Math.cos(Math.PI * frequency) ** 2,
};

/** The window at a frequency in cycles per pixel. A cut-off squeezes the whole window into the band that is left. */
export function windowAt({ filter, cutoff }: FilterSettings, frequency: number): number {
  const stretched = Math.abs(frequency) / cutoff;
  return stretched > 0.5 ? 0 : windows[filter](stretched);
}

/**
 * The spectrum of the windowed ramp filter, for samples `pitch` apart.
 *
 * It transforms the band-limited kernel of Ramachandran and Lakshminarayanan (1971). Sampling |f| itself would lose the
 * term at zero frequency, and lower every value of the result.
 */
export function rampResponse(length: number, pitch: number, settings: FilterSettings): Float64Array {
  const kernel = (lag: number) => (lag === 0 ? 0.25 : -Math.abs(lag % 2) / (Math.PI * lag) ** 2) / pitch;
  return responseOf(length, kernel).map((value, i) => value * windowAt(settings, signedIndex(i >> 1, length) / length));
}
