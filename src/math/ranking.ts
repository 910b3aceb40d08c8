import { mirrorIndex } from './scalar';

/** The median of a few values, which it reorders. */
export function medianOfFew(values: Float32Array, count = values.length): number {
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return (values[(count - 1) >> 1] + values[count >> 1]) / 2;
}

/** The median of each odd-sized window of finite values, mirrored at the ends. */
export function runningMedian(values: Float32Array, width: number): Float32Array {
  const half = width >> 1;
  const { length } = values;
  const padded = new Float32Array(length + width);
  padded.set(values, half);
  for (let i = 0; i <= half; i++) {
    if (i < half) padded[half - 1 - i] = values[mirrorIndex(i, length)];
    padded[half + length + i] = values[mirrorIndex(length + i, length)];
  }
  const window = padded.slice(0, width).sort();
  const medians = new Float32Array(length);
  for (let i = 0; i < length; i++) {
    medians[i] = window[half];
    // The entering value takes the leaving one's place, and sinks or rises to its own.
    const leaving = padded[i];
    const entering = padded[i + width];
    let at = 0;
    while (at < width - 1 && window[at] < leaving) at++;
    for (; at > 0 && window[at - 1] > entering; at--) window[at] = window[at - 1];
    for (; at < width - 1 && window[at + 1] < entering; at++) window[at] = window[at + 1];
    window[at] = entering;
  }
  return medians;
}

const digitBits = 8;
const digitMask = 2 ** digitBits - 1;

/**
 * Makes a function that gives the indices which sort `length` floats, equal ones in their first order. Its result
 * lasts until its next call. It is a radix sort, several times as fast as sorting with a comparison.
 */
export function createRanker(length: number): (values: Float32Array) => Int32Array {
  const keys = new Int32Array(length);
  const floats = new Float32Array(keys.buffer);
  const starts = new Int32Array(digitMask + 2);
  let order = new Int32Array(length);
  let spare = new Int32Array(length);
  return (values) => {
    floats.set(values);
    for (let i = 0; i < length; i++) {
      // A float's bits sort like an unsigned integer, once the sign is flipped and a negative one is inverted.
      keys[i] ^= (keys[i] >> 31) | (1 << 31);
      order[i] = i;
    }
    for (let shift = 0; shift < 32; shift += digitBits) {
      const [from, to] = [order, spare];
      starts.fill(0);
      for (let i = 0; i < length; i++) starts[((keys[i] >>> shift) & digitMask) + 1]++;
      for (let digit = 1; digit <= digitMask; digit++) starts[digit] += starts[digit - 1];
      for (let i = 0; i < length; i++) to[starts[(keys[from[i]] >>> shift) & digitMask]++] = from[i];
      [order, spare] = [to, from];
    }
    return order;
  };
}
