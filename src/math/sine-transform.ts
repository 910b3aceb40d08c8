import { fft, nextPowerOfTwo } from './fft';

/** Equal steps of an index, from a start that need not be whole. */
export interface Progression {
  readonly start: number;
  readonly count: number;
}

/**
 * Gives a function from values x_j to the sums Σ x_j sin(π j k / n), for j and k in two progressions.
 *
 * Every kind of discrete sine transform is one of these. It takes any n, as Bluestein (1970) turns it into a convolution.
 */
export function createSineTransform(
  n: number,
  from: Progression,
  to: Progression,
): (values: ArrayLike<number>) => Float64Array {
  const length = nextPowerOfTwo(from.count + to.count - 1);
  const chirp = (index: number) => {
    const phase = (Math.PI * (index ** 2 % (4 * n))) / (2 * n);
    return [Math.cos(phase), Math.sin(phase)];
  };
  const [before, after] = [from, to].map(({ start, count }) =>
    Float64Array.from(Array.from({ length: count }, (_, i) => chirp(start + i)).flat()),
  );
  const kernel = new Float64Array(2 * length);
  for (let lag = 1 - from.count; lag < to.count; lag++) {
    const [cosine, sine] = chirp(lag + to.start - from.start);
    kernel.set([cosine, -sine], 2 * ((lag + length) % length));
  }
  fft(kernel);
  const pairs = new Float64Array(2 * length);

  return (values) => {
    pairs.fill(0);
    for (let i = 0; i < 2 * from.count; i++) pairs[i] = values[i >> 1] * before[i];
    fft(pairs);
    for (let i = 0; i < pairs.length; i += 2) {
      const real = pairs[i] * kernel[i] - pairs[i + 1] * kernel[i + 1];
      pairs[i + 1] = pairs[i] * kernel[i + 1] + pairs[i + 1] * kernel[i];
      pairs[i] = real;
    }
    fft(pairs, 'inverse');
    const sums = new Float64Array(to.count);
    for (let k = 0; k < to.count; k++) sums[k] = pairs[2 * k] * after[2 * k + 1] + pairs[2 * k + 1] * after[2 * k];
    return sums;
  };
}
