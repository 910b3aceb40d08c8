/** `a * b + c`, lane by lane. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** `low` where `share` is 0, and `high` where it is 1. */
export function blend(low: v128, high: v128, share: v128): v128 {
  return multiplyAdd(f32x4.sub(high, low), share, low);
}

/** Two neighbouring floats from each of two addresses. */
export function loadPairs(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** The first float of each of the four pairs in `a` and `b`. */
export function firstOfPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

export function secondOfPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}
