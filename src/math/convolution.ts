import { fft, nextPowerOfTwo, toComplex } from './fft';

/** Turns complex number `index` of some (re, im) pairs by an angle in radians, in place. */
export function turnPair(pairs: Float64Array, index: number, angle: number): void {
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  const real = pairs[2 * index];
  pairs[2 * index] = real * cosine - pairs[2 * index + 1] * sine;
  pairs[2 * index + 1] = real * sine + pairs[2 * index + 1] * cosine;
}

/** Convolves two rings of complex numbers whose length is a power of two. The result replaces `a`, and `b` is spoilt. */
function convolveRings(a: Float64Array, b: Float64Array): void {
  fft(a);
  fft(b);
  for (let i = 0; i < a.length; i += 2) {
    const real = a[i] * b[i] - a[i + 1] * b[i + 1];
    a[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    a[i] = real;
  }
  fft(a, 'inverse');
}

/** `result[k] = Σ values[l] · kernel[|k − l|]`, for an even kernel that is given from its middle to the values' length. */
export function convolveEven(values: Float64Array, kernel: Float64Array): Float64Array {
  const length = nextPowerOfTwo(2 * values.length);
  const [signal, ring] = [toComplex(values, length), toComplex(kernel, length)];
  for (let lag = 1; lag < values.length; lag++) ring[2 * (length - lag)] = kernel[lag];
  convolveRings(signal, ring);
  return values.map((_, index) => signal[2 * index]);
}

/**
 * `result[n] = Σ pairs[k] · exp(i · step · k · n)` for n below `count`, as (re, im) pairs.
 * It is Bluestein's chirp transform: a Fourier transform of any length and any spacing of frequencies.
 */
export function chirpTransform(pairs: Float64Array, step: number, count: number): Float64Array {
  const given = pairs.length / 2;
  const length = nextPowerOfTwo(given + count);
  const [signal, chirp] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  signal.set(pairs);
  for (let k = 0; k < given; k++) turnPair(signal, k, (step * k * k) / 2);
  for (let lag = 1 - given; lag < count; lag++) {
    const index = (lag + length) % length;
    chirp[2 * index] = 1;
    turnPair(chirp, index, (-step * lag * lag) / 2);
  }
  convolveRings(signal, chirp);
  for (let n = 0; n < count; n++) turnPair(signal, n, (step * n * n) / 2);
  return signal.slice(0, 2 * count);
}
