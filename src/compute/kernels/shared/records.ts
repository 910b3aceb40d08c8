/** One double of a record that the caller has filled. */
export function field(record: usize, index: i32): f64 {
  return load<f64>(record + <usize>index * 8);
}

/** 1 in fixed point with 32 fractional bits. */
export const fixedOne: f64 = 4294967296;
