import { firstOfPairs, loadPairs, multiplyAdd, secondOfPairs } from './shared/vectors';

/**
 * Adds `gain` times a piecewise linear profile to a slice whose `width` is a multiple of four.
 *
 * The voxel in column i and row j takes the profile at `start + i * stepX + j * stepY`. `cells` holds a value and a
 * slope for each whole position from 0 to `lastCell`. The first and last must be zeros: they serve all beyond them.
 */
export function addProfile(
  slice: usize,
  width: usize,
  height: i32,
  cells: usize,
  lastCell: f32,
  start: f64,
  stepX: f32,
  stepY: f64,
  gain: f32,
): void {
  const zero = f32x4.splat(0);
  const last = f32x4.splat(lastCell);
  const step = f32x4.splat(stepX);
  const gains = f32x4.splat(gain);
  const four = f32x4.splat(4);
  // Adding 2²³ to a whole number leaves it in the low bits of the float, with no range-checked conversion.
  const toBits = f32x4.splat(8388608);
  let at = slice;
  for (let row = 0; row < height; row++) {
    const rowStart = f32x4.splat(<f32>(start + <f64>row * stepY));
    let columns = f32x4(0, 1, 2, 3);
    for (const end = at + 4 * width; at < end; at += 16) {
      const position = f32x4.pmin(f32x4.pmax(multiplyAdd(columns, step, rowStart), zero), last);
      const cell = f32x4.floor(position);
      const bytes = i32x4.shr_u(i32x4.shl(f32x4.add(cell, toBits), 9), 6);
      const low = loadPairs(cells + i32x4.extract_lane(bytes, 0), cells + i32x4.extract_lane(bytes, 1));
      const high = loadPairs(cells + i32x4.extract_lane(bytes, 2), cells + i32x4.extract_lane(bytes, 3));
      const value = multiplyAdd(secondOfPairs(low, high), f32x4.sub(position, cell), firstOfPairs(low, high));
      v128.store(at, multiplyAdd(value, gains, v128.load(at)));
      columns = f32x4.add(columns, four);
    }
  }
}
