import { chirpTransform } from '../../math/convolution';
import { signedIndex } from '../../math/fft';
import { angleOf } from '../shared/flow-ring/ring';
import type { ComplexField, Disc } from './disc';

/** One complex number for each transducer, as (re, im) pairs. */
export type RimMode = Float64Array;

const upsampling = 4;

/**
 * The Bukhgeim-Cauchy integral, which carries a sequence of angular modes from the rim into the disc.
 * It gives the first `wanted` modes inside.
 *
 * Its series is summed over `views` directions and not over the transducers, so it stays accurate up to the rim.
 */
export function carryInside(
  modes: readonly RimMode[],
  disc: Disc,
  { views, wanted }: { views: number; wanted: number },
  onProgress: (share: number) => void,
): ComplexField[] {
  const spectra = modes.map(spectrumOf);
  const fine = spectra.map(upsampled);
  const fields = spectra.slice(0, wanted).map((spectrum) => cauchyIntegral(spectrum, disc));
  const series = new Float64Array(fine[0].length);
  const samples = series.length / 2;
  // The series has the period π, so each round serves two opposite views.
  for (let view = 0; view < views / 2; view++) {
    onProgress((2 * view) / views);
    const angle = angleOf(view, views);
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    const offsets = disc.x.map((x, pixel) => (Math.asin(disc.y[pixel] * cosine - x * sine) * samples) / (2 * Math.PI));
    series.fill(0);
    for (let mode = modes.length - 2; mode >= 0; mode--) {
      addAndTurn(series, fine[mode + 1], -2 * angle);
      if (mode >= wanted) continue;
      backproject(series, offsets, samples * (1 + view / views), 1, 2 / views, fields[mode]);
      backproject(series, offsets, samples * (0.5 + view / views), -1, 2 / views, fields[mode]);
    }
  }
  return fields;
}

function spectrumOf(mode: RimMode): Float64Array {
  const count = mode.length / 2;
  return chirpTransform(mode, (-2 * Math.PI) / count, count).map((value) => value / count);
}

/** The trigonometric interpolant round the rim. The highest term of an even count is shared between its two signs. */
function upsampled(spectrum: Float64Array): Float64Array {
  const count = spectrum.length / 2;
  const samples = upsampling * count;
  const padded = new Float64Array(2 * samples);
  for (let term = 0; term < count; term++) {
    const frequencies = 2 * term === count ? [term, -term] : [signedIndex(term, count)];
    const share = spectrum.slice(2 * term, 2 * term + 2).map((value) => value / frequencies.length);
    for (const frequency of frequencies) padded.set(share, 2 * ((frequency + samples) % samples));
  }
  return chirpTransform(padded, (2 * Math.PI) / samples, samples);
}

/** The power series with the spectrum's non-negative terms, by Horner's rule. */
function cauchyIntegral(spectrum: Float64Array, { x, y }: Disc): ComplexField {
  const field = [new Float64Array(x.length), new Float64Array(x.length)] as const;
  const [real, imaginary] = field;
  for (let term = Math.floor(spectrum.length / 4) - 1; term >= 0; term--) {
    for (let pixel = 0; pixel < x.length; pixel++) {
      const before = real[pixel];
      real[pixel] = before * x[pixel] - imaginary[pixel] * y[pixel] + spectrum[2 * term];
      imaginary[pixel] = before * y[pixel] + imaginary[pixel] * x[pixel] + spectrum[2 * term + 1];
    }
  }
  return field;
}

/** series = (series + added) · exp(i angle) */
function addAndTurn(series: Float64Array, added: Float64Array, angle: number): void {
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  for (let i = 0; i < series.length; i += 2) {
    const real = series[i] + added[i];
    const imaginary = series[i + 1] + added[i + 1];
    series[i] = real * cosine - imaginary * sine;
    series[i + 1] = real * sine + imaginary * cosine;
  }
}

/** Adds to each pixel the series at the place `middle + sign · offset`, which is never negative. */
function backproject(
  series: Float64Array,
  offsets: Float64Array,
  middle: number,
  sign: number,
  weight: number,
  [real, imaginary]: ComplexField,
): void {
  for (let pixel = 0; pixel < offsets.length; pixel++) {
    const place = middle + sign * offsets[pixel];
    const whole = place | 0;
    const share = place - whole;
    const low = 2 * whole >= series.length ? 2 * whole - series.length : 2 * whole;
    const high = low + 2 === series.length ? 0 : low + 2;
    real[pixel] += weight * (series[low] + share * (series[high] - series[low]));
    imaginary[pixel] += weight * (series[low + 1] + share * (series[high + 1] - series[low + 1]));
  }
}
