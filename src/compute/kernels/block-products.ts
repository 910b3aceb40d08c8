// Products of many small matrices, each with its own vector. All are doubles, stored by rows of an even length.
import { multiplyAddDoubles } from './shared/doubles';

function dot(row: usize, vector: usize, bytes: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let at: usize = 0;
  for (; at + 16 < bytes; at += 32) {
    even = multiplyAddDoubles(v128.load(row + at), v128.load(vector + at), even);
    odd = multiplyAddDoubles(v128.load(row + at, 16), v128.load(vector + at, 16), odd);
  }
  if (at < bytes) even = multiplyAddDoubles(v128.load(row + at), v128.load(vector + at), even);
  const sum = f64x2.add(even, odd);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** output = K · input, for each of `count` blocks. */
export function multiply(
  blocks: usize,
  inputs: usize,
  outputs: usize,
  count: usize,
  rows: usize,
  columns: usize,
): void {
  const bytes = columns * 8;
  for (let block: usize = 0; block < count; block++) {
    for (let row = block * rows; row < (block + 1) * rows; row++)
      store<f64>(outputs + 8 * row, dot(blocks + row * bytes, inputs + block * bytes, bytes));
  }
}

/** output = Kᵀ K · input, for each of `count` blocks with an even number of rows. K is read from memory once. */
export function multiplyGram(
  blocks: usize,
  inputs: usize,
  outputs: usize,
  count: usize,
  rows: usize,
  columns: usize,
): void {
  const bytes = columns * 8;
  memory.fill(outputs, 0, count * bytes);
  for (let block: usize = 0; block < count; block++) {
    const input = inputs + block * bytes;
    const output = outputs + block * bytes;
    for (let row = blocks + block * rows * bytes, end = row + rows * bytes; row < end; row += 2 * bytes) {
      const next = row + bytes;
      const first = f64x2.splat(dot(row, input, bytes));
      const second = f64x2.splat(dot(next, input, bytes));
      for (let at: usize = 0; at < bytes; at += 16) {
        const sum = multiplyAddDoubles(v128.load(row + at), first, v128.load(output + at));
        v128.store(output + at, multiplyAddDoubles(v128.load(next + at), second, sum));
      }
    }
  }
}
