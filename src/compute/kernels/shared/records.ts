/** One double of a record that the caller has filled. */
export function field(record: usize, index: i32): f64 {
  return load<f64>(record + <usize>index * 8);
}

/** 1 in fixed point with 32 fractional bits. */
export const fixedOne: f64 = 4294967296;

// A cast from a double checks its range, which takes a dozen instructions. Adding a large constant leaves the same
// bits in the mantissa with one.

/** A number below 2¹⁹ in size, in fixed point with 32 fractional bits. */
export function toFixed(value: f64): i64 {
  const anchor: f64 = 1572864;
  return reinterpret<i64>(value + anchor) - reinterpret<i64>(anchor);
}

/** The nearest integer. */
export function toInteger(value: f64): i32 {
  return <i32>reinterpret<i64>(value + 6755399441055744.0);
}
