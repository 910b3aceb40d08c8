// Adds a line of samples, linearly interpolated, to a run of voxels whose count is a multiple of 8.
// `position` and `step` are in floats, with 32 fractional bits, and `position` counts from address 0.
//
// Each loop takes even its constants as arguments, and its module exports it so that it is not inlined. That keeps them
// in registers: V8 11 would otherwise compute them anew in every round.
import { blend, firstOfPairs, loadPairs, multiplyAdd, secondOfPairs } from './vectors';

const one: i64 = 0x100000000;

export function addressAt(position: i64): usize {
  return (<usize>(position >> 32)) << 2;
}

/** Fills a line, up to the float at `last` and as many as 15 beyond, with the weighted sum of two detector columns. */
export function blendColumns(
  line: usize,
  last: usize,
  column: usize,
  columnBytes: usize,
  leftWeight: v128,
  rightWeight: v128,
): void {
  for (let at = line, left = column; at <= last; at += 64, left += 64) {
    const right = left + columnBytes;
    v128.store(at, multiplyAdd(v128.load(left), leftWeight, f32x4.mul(v128.load(right), rightWeight)));
    v128.store(at, multiplyAdd(v128.load(left, 16), leftWeight, f32x4.mul(v128.load(right, 16), rightWeight)), 16);
    v128.store(at, multiplyAdd(v128.load(left, 32), leftWeight, f32x4.mul(v128.load(right, 32), rightWeight)), 32);
    v128.store(at, multiplyAdd(v128.load(left, 48), leftWeight, f32x4.mul(v128.load(right, 48), rightWeight)), 48);
  }
}

/**
 * With voxels about as far apart as samples, a run of voxels stays within one sample of a run of samples. Then three
 * plain loads serve four voxels, and no gather is needed. The line must hold one more sample at both ends for that.
 */
export function addLine(voxels: usize, end: usize, position: i64, step: i64): void {
  const slip = step - one;
  const scale = f32x4.splat(1.0 / 4294967296);
  const signless = i32x4.splat(0x7fffffff);
  const slips = f32x4.mul(f32x4.splat(<f32>slip), scale);
  if (7 * abs(slip) < one) {
    const offsets = f32x4.mul(f32x4(-3.5, -2.5, -1.5, -0.5), slips);
    addInEights(
      voxels,
      end,
      position + ((7 * slip) >> 1),
      8 * step,
      offsets,
      f32x4.mul(slips, f32x4.splat(4)),
      scale,
      signless,
      i32x4.splat(<i32>(8 * step)),
    );
  } else if (3 * abs(slip) < one) {
    const offsets = f32x4.mul(f32x4(-1.5, -0.5, 0.5, 1.5), slips);
    addInFours(
      voxels,
      end,
      position + ((3 * slip) >> 1),
      4 * step,
      offsets,
      scale,
      signless,
      i32x4.splat(<i32>(4 * step)),
    );
  } else {
    addByGather(voxels, end, position, step, f32x4.splat(1.0 / 16777216), i32x4.splat(<i32>(4 * step)));
  }
}

/** The four values that lie `offsets` from the samples in `middle`, each within one sample to either side. */
function valuesNear(before: v128, middle: v128, after: v128, offsets: v128, signless: v128): v128 {
  const isBelow = i32x4.shr_s(offsets, 31);
  const neighbour = ASC_FEATURE_RELAXED_SIMD
    ? i32x4.relaxed_laneselect(before, after, isBelow)
    : v128.bitselect(before, after, isBelow);
  return blend(middle, neighbour, v128.and(offsets, signless));
}

/**
 * `middle` is the first run's mean position, less each voxel's number. Its low bits, as a signed integer, are its
 * distance from the nearest sample, and `offsets` are the first four voxels' distances from it.
 */
export function addInEights(
  voxels: usize,
  end: usize,
  middle: i64,
  step: i64,
  offsets: v128,
  nextOffsets: v128,
  scale: v128,
  signless: v128,
  fractionStep: v128,
): void {
  let fraction = i32x4.splat(<i32>middle);
  for (let at = voxels, before = middle - (one >> 1); at < end; at += 32, before += step) {
    const from = addressAt(before);
    const first = multiplyAdd(f32x4.convert_i32x4_s(fraction), scale, offsets);
    const lower = inline.always(valuesNear(v128.load(from), v128.load(from, 4), v128.load(from, 8), first, signless));
    const upper = inline.always(
      valuesNear(
        v128.load(from, 16),
        v128.load(from, 20),
        v128.load(from, 24),
        f32x4.add(first, nextOffsets),
        signless,
      ),
    );
    v128.store(at, f32x4.add(v128.load(at), lower));
    v128.store(at, f32x4.add(v128.load(at, 16), upper), 16);
    fraction = i32x4.add(fraction, fractionStep);
  }
}

export function addInFours(
  voxels: usize,
  end: usize,
  middle: i64,
  step: i64,
  offsets: v128,
  scale: v128,
  signless: v128,
  fractionStep: v128,
): void {
  let fraction = i32x4.splat(<i32>middle);
  for (let at = voxels, before = middle - (one >> 1); at < end; at += 16, before += step) {
    const from = addressAt(before);
    const near = multiplyAdd(f32x4.convert_i32x4_s(fraction), scale, offsets);
    const values = inline.always(valuesNear(v128.load(from), v128.load(from, 4), v128.load(from, 8), near, signless));
    v128.store(at, f32x4.add(v128.load(at), values));
    fraction = i32x4.add(fraction, fractionStep);
  }
}

export function addByGather(
  voxels: usize,
  end: usize,
  position: i64,
  step: i64,
  scale: v128,
  fractionStep: v128,
): void {
  let fractions = i32x4.add(i32x4.splat(<i32>position), i32x4.mul(i32x4.splat(<i32>step), i32x4(0, 1, 2, 3)));
  for (let at = voxels, first = position; at < end; at += 16, first += 4 * step) {
    const a = loadPairs(addressAt(first), addressAt(first + step));
    const b = loadPairs(addressAt(first + 2 * step), addressAt(first + 3 * step));
    const share = f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(fractions, 8)), scale);
    v128.store(at, f32x4.add(v128.load(at), blend(firstOfPairs(a, b), secondOfPairs(a, b), share)));
    fractions = i32x4.add(fractions, fractionStep);
  }
}
