import FFT from 'fft.js';

const plans = new Map<number, FFT>();

export const nextPowerOfTwo = (length: number): number => 2 ** Math.ceil(Math.log2(Math.max(length, 1)));

/** The signed index of term k of a transform: 0, 1, …, −2, −1. Divided by the length it is cycles per sample. */
export const signedIndex = (k: number, length: number): number => (2 * k < length ? k : k - length);

/**
 * The discrete Fourier transform of complex numbers stored as (re, im) pairs, in place. The count is a power of two.
 * The forward transform has exp(−2πi kn/N), and the inverse divides by N.
 */
export function fft(pairs: Float64Array, direction: 'forward' | 'inverse' = 'forward'): void {
  const length = pairs.length / 2;
  if (length < 2) return;
  const plan = plans.get(length) ?? new FFT(length);
  plans.set(length, plan);
  const input = scratch(pairs.length);
  input.set(pairs);
  if (direction === 'forward') plan.transform(pairs, input);
  else plan.inverseTransform(pairs, input);
}

let scratchValues = new Float64Array(0);

function scratch(length: number): Float64Array {
  if (scratchValues.length < length) scratchValues = new Float64Array(length);
  return scratchValues;
}

/** `fft` along every axis of an array in C order. Each length in `shape` is a power of two. */
export function fftNd(
  pairs: Float64Array,
  shape: readonly number[],
  direction: 'forward' | 'inverse' = 'forward',
): void {
  let stride = pairs.length;
  for (const length of shape) {
    const span = stride;
    stride /= length;
    const line = new Float64Array(2 * length);
    for (let block = 0; block < pairs.length; block += span) {
      for (let start = block; start < block + stride; start += 2) {
        for (let i = 0; i < length; i++) {
          line[2 * i] = pairs[start + i * stride];
          line[2 * i + 1] = pairs[start + i * stride + 1];
        }
        fft(line, direction);
        for (let i = 0; i < length; i++) {
          pairs[start + i * stride] = line[2 * i];
          pairs[start + i * stride + 1] = line[2 * i + 1];
        }
      }
    }
  }
}

/** Real values as (re, im) pairs, followed by zeros up to `length` pairs. */
export function toComplex(values: ArrayLike<number>, length = values.length): Float64Array {
  const pairs = new Float64Array(2 * length);
  for (let i = 0; i < values.length; i++) pairs[2 * i] = values[i];
  return pairs;
}
