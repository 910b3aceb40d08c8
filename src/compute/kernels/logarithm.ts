import { multiplyAdd } from './shared/vectors';

/** The bits of √½. Counting the exponent from there leaves a mantissa between √½ and √2. */
const rootOfHalfBits = 0x3f3504f3;

/**
 * Replaces each of `count` floats x by −ln max(x, least), to about one part in 10⁷.
 * With s = (m − 1) / (m + 1) for the mantissa m, ln m is 2 (s + s³/3 + s⁵/5 + …).
 */
export function negativeLogarithm(values: usize, count: usize, least: f32): void {
  const one = f32x4.splat(1);
  for (let at = values; at < values + 4 * count; at += 16) {
    const bits = f32x4.pmax(f32x4.splat(least), v128.load(at));
    const exponent = i32x4.shr_s(i32x4.sub(bits, i32x4.splat(rootOfHalfBits)), 23);
    const mantissa = i32x4.sub(bits, i32x4.shl(exponent, 23));
    const s = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
    const square = f32x4.mul(s, s);
    let series = multiplyAdd(square, f32x4.splat(-2.0 / 9), f32x4.splat(-2.0 / 7));
    series = multiplyAdd(square, series, f32x4.splat(-2.0 / 5));
    series = multiplyAdd(square, series, f32x4.splat(-2.0 / 3));
    series = multiplyAdd(square, series, f32x4.splat(-2));
    v128.store(at, multiplyAdd(f32x4.convert_i32x4_s(exponent), f32x4.splat(-Mathf.LN2), f32x4.mul(s, series)));
  }
}
