// Filters over a padded block, taken as one long row, four voxels at a time. Arrays are byte addresses.

/** to[i] = Σ weights[tap] · from[i + tap · stride] */
export function convolve(from: usize, to: usize, length: i32, weights: usize, taps: i32, stride: i32): void {
  for (let i = 0; i < length; i += 4) {
    let sum = f32x4.splat(0);
    for (let tap = 0; tap < taps; tap++) {
      const values = v128.load(from + <usize>((i + tap * stride) << 2));
      sum = f32x4.add(sum, f32x4.mul(values, v128.load32_splat(weights + <usize>(tap << 2))));
    }
    v128.store(to + <usize>(i << 2), sum);
  }
}

/**
 * to[i] = the median of from[i + offsets[k]], for an odd count of offsets.
 *
 * Forgetful selection (Perrot, Domas and Couturier, J. Signal Process. Syst. 75, 2014): the least and the greatest
 * of just over half of the values cannot be the median, so both are dropped and one more value is taken in.
 */
export function median(from: usize, to: usize, length: i32, offsets: usize, count: i32, scratch: usize): void {
  for (let i = 0; i < length; i += 4) {
    for (let k = 0; k < count; k++) {
      const offset = load<i32>(offsets + <usize>(k << 2));
      v128.store(scratch + <usize>(k << 4), v128.load(from + <usize>((i + offset) << 2)));
    }
    for (let first = 0, last = (count >> 1) + 1; last < count; first += 2, last++) {
      dropExtremes(scratch + <usize>(first << 4), scratch + <usize>(last << 4));
    }
    v128.store(to + <usize>(i << 2), v128.load(scratch + <usize>((count - 1) << 4)));
  }
}

/** Leaves all but the least and the greatest of the vectors from `first` to `last` in the places after the first two. */
function dropExtremes(first: usize, last: usize): void {
  let least = f32x4.pmin(v128.load(first), v128.load(first, 16));
  let greatest = f32x4.pmax(v128.load(first), v128.load(first, 16));
  for (let at = first + 32; at <= last; at += 16) {
    const value = v128.load(at);
    v128.store(at, f32x4.pmin(f32x4.pmax(value, least), greatest));
    least = f32x4.pmin(least, value);
    greatest = f32x4.pmax(greatest, value);
  }
}
