/** `a * b + c`, lane by lane. In the relaxed build it is one fused instruction. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f32x4.relaxed_madd(a, b, c) : f32x4.add(f32x4.mul(a, b), c);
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

const pinningSlot = memory.data(16, 16);

/**
 * The same vector, by way of memory. V8 11 would otherwise compute it anew in every round of the loop that uses it.
 * It stalls the processor, so it pays only before a long loop.
 */
export function pinned(vector: v128): v128 {
  v128.store(pinningSlot, vector);
  return v128.load(pinningSlot);
}
