// Products of a matrix in compressed rows with four vectors at once. Their values are interleaved, as one SIMD vector.
import { multiplyAdd } from './shared/vectors';

/** `offsets` holds, for each entry, 16 times its column. */
export function gather(starts: usize, offsets: usize, values: usize, rows: usize, input: usize, output: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    let even = f32x4.splat(0);
    let odd = even;
    let at: usize = 4 * load<u32>(starts + 4 * row);
    const end: usize = 4 * load<u32>(starts + 4 * row, 4);
    for (; at + 4 < end; at += 8) {
      even = multiplyAdd(v128.load32_splat(values + at), v128.load(input + load<u32>(offsets + at)), even);
      odd = multiplyAdd(v128.load32_splat(values + at, 4), v128.load(input + load<u32>(offsets + at, 4)), odd);
    }
    if (at < end) even = multiplyAdd(v128.load32_splat(values + at), v128.load(input + load<u32>(offsets + at)), even);
    v128.store(output + 16 * row, f32x4.add(even, odd));
  }
}

/** Adds the product with the transpose to `output`. */
export function scatter(starts: usize, offsets: usize, values: usize, rows: usize, input: usize, output: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const factors = v128.load(input + 16 * row);
    for (
      let at: usize = 4 * load<u32>(starts + 4 * row), end: usize = 4 * load<u32>(starts + 4 * row, 4);
      at < end;
      at += 4
    ) {
      const target = output + load<u32>(offsets + at);
      v128.store(target, multiplyAdd(v128.load32_splat(values + at), factors, v128.load(target)));
    }
  }
}
