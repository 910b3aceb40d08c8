/** exp(−depth) within 4e-6: a whole power of two, times Taylor's series for the rest. */
export function decay(depth: v128): v128 {
  const exponent = f32x4.pmin(
    f32x4.pmax(f32x4.mul(depth, f32x4.splat(-(<f32>Math.LOG2E))), f32x4.splat(-80)),
    f32x4.splat(80),
  );
  // Adding 1.5 × 2²³ rounds to a whole number, and leaves it in the low bits.
  const rounded = f32x4.add(exponent, f32x4.splat(12582912));
  const rest = f32x4.mul(f32x4.sub(exponent, f32x4.sub(rounded, f32x4.splat(12582912))), f32x4.splat(<f32>Math.LN2));
  let series = f32x4.add(f32x4.mul(rest, f32x4.splat(1.0 / 120)), f32x4.splat(1.0 / 24));
  series = f32x4.add(f32x4.mul(rest, series), f32x4.splat(1.0 / 6));
  series = f32x4.add(f32x4.mul(rest, series), f32x4.splat(0.5));
  series = f32x4.add(f32x4.mul(rest, series), f32x4.splat(1));
  series = f32x4.add(f32x4.mul(rest, series), f32x4.splat(1));
  return i32x4.add(series, i32x4.shl(rounded, 23));
}
