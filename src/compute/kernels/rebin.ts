import { blend } from './shared/vectors';

/** The floats at four byte offsets from `values`. The offsets are integers at `offsets`. */
function gather(values: usize, offsets: usize): v128 {
  let lanes = v128.load32_zero(values + load<u32>(offsets));
  lanes = v128.load32_lane(values + load<u32>(offsets, 4), lanes, 1);
  lanes = v128.load32_lane(values + load<u32>(offsets, 8), lanes, 2);
  return v128.load32_lane(values + load<u32>(offsets, 12), lanes, 3);
}

/**
 * Replaces each of `count` shares by the value that lies that share of the way from the float at its byte offset in
 * `from` to the one `strideBytes` further. `count` is a multiple of 4.
 */
export function rebin(shares: usize, offsets: usize, count: usize, from: usize, strideBytes: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const low = inline.always(gather(from, offsets + at));
    const high = inline.always(gather(from + strideBytes, offsets + at));
    v128.store(shares + at, blend(low, high, v128.load(shares + at)));
  }
}
