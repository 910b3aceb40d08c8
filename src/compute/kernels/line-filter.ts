// Convolves four real lines at once. `samples` holds one vector for each position along the lines.
import { forwardTransform, inverseTransform } from './shared/fourier';
import { multiplyAdd } from './shared/vectors';

/**
 * Takes four consecutive lines of `columns` floats into `samples`, each value times its column's weight.
 * `inverseDistance` is 1/D for the cosine weight D / √(D² + u² + v²), and 0 for none; `heights` holds the four v.
 */
export function loadLines(
  samples: usize,
  lines: usize,
  columns: usize,
  weights: usize,
  positions: usize,
  heights: usize,
  inverseDistance: f32,
): void {
  const lineBytes = columns * 4;
  const perDistance = f32x4.splat(inverseDistance);
  const rise = f32x4.mul(v128.load(heights), perDistance);
  const onePlusRiseSquared = multiplyAdd(rise, rise, f32x4.splat(1));
  for (let at: usize = 0; at < lineBytes; at += 4) {
    let values = v128.load32_zero(lines + at);
    values = v128.load32_lane(lines + at + lineBytes, values, 1);
    values = v128.load32_lane(lines + at + 2 * lineBytes, values, 2);
    values = v128.load32_lane(lines + at + 3 * lineBytes, values, 3);
    const slope = f32x4.mul(v128.load32_splat(positions + at), perDistance);
    const weight = f32x4.div(
      v128.load32_splat(weights + at),
      f32x4.sqrt(multiplyAdd(slope, slope, onePlusRiseSquared)),
    );
    v128.store(samples + 4 * at, f32x4.mul(values, weight));
  }
}

/** Fills the rest of the circular buffer: each end value, times the `fadeLength` factors of `fade`, and then zeros. */
export function padLines(samples: usize, length: usize, columns: usize, fade: usize, fadeLength: usize): void {
  const first = v128.load(samples);
  const last = v128.load(samples + (columns - 1) * 16);
  memory.fill(samples + (columns + fadeLength) * 16, 0, (length - columns - 2 * fadeLength) * 16);
  for (let i: usize = 0; i < fadeLength; i++) {
    const factor = v128.load32_splat(fade + i * 4);
    v128.store(samples + (columns + i) * 16, f32x4.mul(last, factor));
    v128.store(samples + (length - 1 - i) * 16, f32x4.mul(first, factor));
  }
}

/** Stores `own * A + conjugate(other) * B`, where A and B are the two complex numbers at `factors`. */
function storeMixed(at: usize, ownRe: v128, ownIm: v128, otherRe: v128, otherIm: v128, factors: usize): void {
  const aRe = v128.load32_splat(factors);
  const aIm = v128.load32_splat(factors, 4);
  const bRe = v128.load32_splat(factors, 8);
  const bIm = v128.load32_splat(factors, 12);
  const real = multiplyAdd(otherRe, bRe, multiplyAdd(otherIm, bIm, f32x4.mul(ownRe, aRe)));
  const imaginary = multiplyAdd(ownRe, aIm, multiplyAdd(ownIm, aRe, f32x4.mul(otherRe, bIm)));
  v128.store(at, f32x4.sub(real, f32x4.mul(ownIm, aIm)));
  v128.store(at, f32x4.sub(imaginary, f32x4.mul(otherIm, bRe)), 16);
}

/**
 * Circular convolution of `length` samples. Even and odd samples go through a complex transform of half the length,
 * in which the filter mixes term k with term −k. `factors` has four floats for each term, in bit-reversed order.
 */
export function convolve(samples: usize, length: usize, twiddles: usize, factors: usize): void {
  const count = length >> 1;
  forwardTransform(samples, count, twiddles);
  for (let index: usize = 0; index < count; index++) {
    // In bit-reversed order, term −k mirrors term k within the same octave of indices.
    const partner = index < 2 ? index : index ^ (((<usize>1) << (31 - clz(index))) - 1);
    if (partner < index) continue;
    const own = samples + index * 32;
    const other = samples + partner * 32;
    const ownRe = v128.load(own);
    const ownIm = v128.load(own, 16);
    const otherRe = v128.load(other);
    const otherIm = v128.load(other, 16);
    inline.always(storeMixed(own, ownRe, ownIm, otherRe, otherIm, factors + index * 16));
    inline.always(storeMixed(other, otherRe, otherIm, ownRe, ownIm, factors + partner * 16));
  }
  inverseTransform(samples, count, twiddles);
}

/** Stores `count` vectors of the circular buffer from `first` on, `stride` floats apart. */
export function storeLines(samples: usize, length: usize, first: i32, count: i32, target: usize, stride: usize): void {
  for (let i = 0; i < count; i++) {
    v128.store(target + <usize>i * stride * 4, v128.load(samples + (<usize>(first + i) & (length - 1)) * 16));
  }
}
