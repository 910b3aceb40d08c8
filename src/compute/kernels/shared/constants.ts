/** V8 11 builds a constant vector anew from integers wherever it is used. Loading it takes one instruction. */
const numbers = memory.data<f32>([0, 1, 2, 3, -1, 0.5, 0, 8388608], 16);

/** The byte offsets in `numbers`. */
export enum Constant {
  Zero = 0,
  One = 4,
  MinusOne = 16,
  Half = 20,
  TwoTo23 = 28,
}

export function constant(offset: i32): v128 {
  return v128.load32_splat(numbers + offset);
}

export function laneNumbers(): v128 {
  return v128.load(numbers);
}
