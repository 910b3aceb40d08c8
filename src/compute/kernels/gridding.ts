// Backprojects parallel views in Fourier space, for eight slices at once: four as the real parts of the transforms in
// `fourier.ts`, and four as the imaginary parts. `gridding/workspace.ts` describes the arrays.
import { forwardTransform } from './shared/fourier';
import { toFixed } from './shared/records';
import { blend, multiplyAdd } from './shared/vectors';

const elementBytes: usize = 32;

export function transform(data: usize, count: usize, twiddles: usize): void {
  forwardTransform(data, count, twiddles);
}

function storeScaled(to: usize, from: usize, factor: v128): void {
  v128.store(to, f32x4.mul(v128.load(from), factor));
  v128.store(to, f32x4.mul(v128.load(from, 16), factor), 16);
}

/** Copies `count` elements that lie `strideBytes` apart into a run, each times its float of `factors`. */
export function gather(run: usize, from: usize, strideBytes: usize, count: usize, factors: usize): void {
  for (let i: usize = 0; i < count; i++) {
    storeScaled(run + i * elementBytes, from + i * strideBytes, v128.load32_splat(factors + 4 * i));
  }
}

/** The window's four weights around a position in fixed point. The table has 257 of them, for fractions from 0 to 1. */
function weightsAt(table: usize, position: i64, scale: v128): v128 {
  const entry = table + ((<usize>position >> 24) << 4);
  const share = f32x4.mul(f32x4.convert_i32x4_s(i32x4.splat(<i32>position & 0xffffff)), scale);
  return blend(v128.load(entry), v128.load(entry, 16), share);
}

function addToCell(cell: usize, real: v128, imaginary: v128, weight: v128): void {
  v128.store(cell, multiplyAdd(real, weight, v128.load(cell)));
  v128.store(cell, multiplyAdd(imaginary, weight, v128.load(cell, 16)), 16);
}

function addToFourCells(first: usize, real: v128, imaginary: v128, factor: v128, weights: v128): void {
  const scaled = f32x4.mul(weights, factor);
  inline.always(addToCell(first, real, imaginary, v128.shuffle<f32>(scaled, scaled, 0, 0, 0, 0)));
  inline.always(addToCell(first + 32, real, imaginary, v128.shuffle<f32>(scaled, scaled, 1, 1, 1, 1)));
  inline.always(addToCell(first + 64, real, imaginary, v128.shuffle<f32>(scaled, scaled, 2, 2, 2, 2)));
  inline.always(addToCell(first + 96, real, imaginary, v128.shuffle<f32>(scaled, scaled, 3, 3, 3, 3)));
}

/**
 * Spreads the terms −`reach` to `reach` of a spectrum along a line through the origin of the periodic grid of cells.
 * Term k lies at k (`stepX`, `stepY`), and is turned by k `turn` radians. `terms` holds, for each, the byte offset of
 * its element in `spectrum` as an integer, and its weight as a float.
 */
export function spread(
  cells: usize,
  side: usize,
  rowBytes: usize,
  spectrum: usize,
  terms: usize,
  reach: i32,
  table: usize,
  stepX: f64,
  stepY: f64,
  turn: f64,
  scale: f32,
): void {
  const perTermX = toFixed(stepX);
  const perTermY = toFixed(stepY);
  const turnCosine = Math.cos(turn);
  const turnSine = Math.sin(turn);
  let cosine = Math.cos(turn * <f64>reach);
  let sine = -Math.sin(turn * <f64>reach);
  // The window starts one cell before the term's own.
  let x = -(<i64>reach) * perTermX - 0x100000000;
  let y = -(<i64>reach) * perTermY - 0x100000000;
  const scales = f32x4.splat(scale);
  for (let term = terms, last = terms + 16 * <usize>reach; term <= last; term += 8, x += perTermX, y += perTermY) {
    const element = spectrum + load<u32>(term);
    const weight = v128.load32_splat(term, 4);
    const along = f32x4.mul(weight, f32x4.splat(<f32>cosine));
    const across = f32x4.mul(weight, f32x4.splat(<f32>sine));
    const real = f32x4.sub(f32x4.mul(v128.load(element), along), f32x4.mul(v128.load(element, 16), across));
    const imaginary = multiplyAdd(v128.load(element), across, f32x4.mul(v128.load(element, 16), along));
    const nextCosine = cosine * turnCosine - sine * turnSine;
    sine = sine * turnCosine + cosine * turnSine;
    cosine = nextCosine;

    const inX = inline.always(weightsAt(table, x, scales));
    const inY = inline.always(weightsAt(table, y, scales));
    const first = cells + (<usize>(x >> 32) & (side - 1)) * rowBytes + (<usize>(y >> 32) & (side - 1)) * elementBytes;
    inline.always(addToFourCells(first, real, imaginary, v128.shuffle<f32>(inX, inX, 0, 0, 0, 0), inY));
    inline.always(addToFourCells(first + rowBytes, real, imaginary, v128.shuffle<f32>(inX, inX, 1, 1, 1, 1), inY));
    inline.always(addToFourCells(first + 2 * rowBytes, real, imaginary, v128.shuffle<f32>(inX, inX, 2, 2, 2, 2), inY));
    inline.always(addToFourCells(first + 3 * rowBytes, real, imaginary, v128.shuffle<f32>(inX, inX, 3, 3, 3, 3), inY));
  }
}

/** Adds one run of bytes, as floats, to another. */
export function addRun(to: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(to + at, f32x4.add(v128.load(to + at), v128.load(from + at)));
}

function storeLanes(to: usize, strideBytes: usize, lanes: v128): void {
  v128.store32_lane(to, lanes, 0);
  v128.store32_lane(to + strideBytes, lanes, 1);
  v128.store32_lane(to + 2 * strideBytes, lanes, 2);
  v128.store32_lane(to + 3 * strideBytes, lanes, 3);
}

/**
 * Parts `count` elements of a run into eight rows of floats, `strideBytes` apart. `picks` is laid out as `terms` is for
 * `spread`, and each element is multiplied by its weight and by `factor`.
 */
export function partSlices(rows: usize, strideBytes: usize, run: usize, picks: usize, count: usize, factor: f32): void {
  for (let i: usize = 0; i < count; i++) {
    const element = run + load<u32>(picks + 8 * i);
    const weight = f32x4.splat(factor * load<f32>(picks + 8 * i, 4));
    storeLanes(rows + 4 * i, strideBytes, f32x4.mul(v128.load(element), weight));
    storeLanes(rows + 4 * i + 4 * strideBytes, strideBytes, f32x4.mul(v128.load(element, 16), weight));
  }
}
