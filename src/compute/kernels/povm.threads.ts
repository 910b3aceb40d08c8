// The passes of detector tomography over a part of the photon numbers. Every array of unknowns is [photon][outcome],
// in doubles, with its rows padded by a zero to an even length. Several threads work on one memory, a part each.
import { multiplyAddDoubles } from './shared/doubles';

let photons = 0;
let outcomes = 0;
let rowBytes: usize = 0;
let gamma: f64 = 0;
let threshold: f64 = 0;

export function bindProblem(photonCount: i32, outcomeCount: i32, penalty: f64, activeThreshold: f64): void {
  photons = photonCount;
  outcomes = outcomeCount;
  rowBytes = <usize>((outcomeCount + 1) >> 1) * 16;
  gamma = penalty;
  threshold = activeThreshold;
}

let starts: usize = 0;
let probes: usize = 0;
let weights: usize = 0;
let diagonals: usize = 0;
let pivots: usize = 0;
let masks: usize = 0;

/** Fᵀ in compressed rows, the preconditioner and the pivot of each row, and an i32 of all ones for each free unknown. */
export function bindTables(
  start: usize,
  probe: usize,
  weight: usize,
  diagonal: usize,
  pivot: usize,
  mask: usize,
): void {
  starts = start;
  probes = probe;
  weights = weight;
  diagonals = diagonal;
  pivots = pivot;
  masks = mask;
}

let points: usize = 0;
let directions: usize = 0;
let residuals: usize = 0;
let steps: usize = 0;

/** The line search puts its trial in place of the direction. */
export function bindUnknowns(point: usize, direction: usize, residual: usize, step: usize): void {
  points = point;
  directions = direction;
  residuals = residual;
  steps = step;
}

let first = 0;
let end = 0;
let sums: usize = 0;
let scratch: usize = 0;
let hasPivots = false;

/** The part's photon numbers, its own [probe][outcome] sums, two spare rows, and the stage of the method. */
export function bindPart(firstPhoton: i32, endPhoton: i32, ownSums: usize, spare: usize, stage: i32): void {
  first = firstPhoton;
  end = endPhoton;
  sums = ownSums;
  scratch = spare;
  hasPivots = stage === 2;
}

function rowIn(array: usize, row: i32): usize {
  return array + <usize>row * rowBytes;
}

function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

function put(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

function masksOf(photon: i32): usize {
  return masks + <usize>photon * (rowBytes >> 1);
}

function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

function addScaledRow(target: usize, factor: f64, source: usize): void {
  const bytes = rowBytes;
  const factors = f64x2.splat(factor);
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(target + at, multiplyAddDoubles(factors, v128.load(source + at), v128.load(target + at)));
}

function preconditioner(photon: i32): f64 {
  return (hasPivots ? 0.5 : 1.0) / get(diagonals, photon);
}

/** Adds a row's share of F v to the sums, and gives its squared distance from the row before it in this part. */
function project(array: usize, photon: i32): f64 {
  const row = rowIn(array, photon);
  for (let entry = integerAt(starts, photon); entry < integerAt(starts, photon + 1); entry++)
    addScaledRow(rowIn(sums, integerAt(probes, entry)), get(weights, entry), row);
  if (photon === first) return 0;
  const bytes = rowBytes;
  let squares = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const rise = f64x2.sub(v128.load(row + at), v128.load(row - bytes + at));
    squares = multiplyAddDoubles(rise, rise, squares);
  }
  return total(squares);
}

/** A row of 2 Fᵀ `image` + 2γ L v, into the scratch: the gradient if `image` is F v − P, and H v if it is F v. */
function backproject(array: usize, image: usize, photon: i32): void {
  const bytes = rowBytes;
  const target = scratch;
  const row = rowIn(array, photon);
  const before = photon > 0 ? row - bytes : row;
  const after = photon < photons - 1 ? row + bytes : row;
  const penalty = f64x2.splat(2 * gamma);
  for (let at: usize = 0; at < bytes; at += 16) {
    const own = v128.load(row + at);
    const bend = f64x2.add(f64x2.sub(own, v128.load(before + at)), f64x2.sub(own, v128.load(after + at)));
    v128.store(target + at, f64x2.mul(penalty, bend));
  }
  for (let entry = integerAt(starts, photon); entry < integerAt(starts, photon + 1); entry++)
    addScaledRow(target, 2 * get(weights, entry), rowIn(image, integerAt(probes, entry)));
}

/** Sums F x, and gives the roughness of x. */
export function projectPoint(): f64 {
  let roughness: f64 = 0;
  for (let photon = first; photon < end; photon++) roughness += project(points, photon);
  return roughness;
}

/** The sum of squares of the KKT conditions' violations, equation (B27). */
export function measureOptimality(misfits: usize): f64 {
  let squares: f64 = 0;
  for (let photon = first; photon < end; photon++) {
    backproject(points, misfits, photon);
    let least: f64 = 0;
    for (let n = 0; n < outcomes; n++) if (get(scratch, n) < least) least = get(scratch, n);
    for (let n = 0; n < outcomes; n++) {
      const violation = get(rowIn(points, photon), n) * (get(scratch, n) - least);
      squares += violation * violation;
    }
  }
  return squares;
}

/** Chooses the pivots and the free unknowns, and starts conjugate gradients on those. Gives r · (r / h). */
export function beginDirection(misfits: usize): f64 {
  let energy: f64 = 0;
  for (let photon = first; photon < end; photon++) {
    backproject(points, misfits, photon);
    const point = rowIn(points, photon);
    const scale = preconditioner(photon);
    let pivot = 0;
    for (let n = 1; n < outcomes; n++) if (get(point, n) > get(point, pivot)) pivot = n;
    store<i32>(pivots + ((<usize>photon) << 2), pivot);
    const base = hasPivots ? get(scratch, pivot) : 0;
    for (let n = 0; n < outcomes; n++) {
      const slope = get(scratch, n) - base;
      const isFree = !(hasPivots && n === pivot) && !(get(point, n) <= threshold && slope > 0);
      store<i32>(masksOf(photon) + ((<usize>n) << 2), isFree ? -1 : 0);
      put(rowIn(residuals, photon), n, isFree ? -slope : 0);
      put(rowIn(steps, photon), n, isFree ? 0 : -slope * scale);
      if (isFree) energy += slope * slope * scale;
    }
  }
  return energy;
}

/** d becomes r / h + `carry` · d, with each pivot balancing its row. Sums F d, and gives the roughness of d. */
export function turnDirection(carry: f64): f64 {
  const bytes = rowBytes;
  const kept = f64x2.splat(carry);
  let roughness: f64 = 0;
  for (let photon = first; photon < end; photon++) {
    const direction = rowIn(directions, photon);
    const residual = rowIn(residuals, photon);
    const scale = f64x2.splat(preconditioner(photon));
    let added = f64x2.splat(0);
    for (let at: usize = 0; at < bytes; at += 16) {
      const guide = f64x2.mul(scale, v128.load(residual + at));
      added = f64x2.add(added, guide);
      v128.store(direction + at, multiplyAddDoubles(kept, v128.load(direction + at), guide));
    }
    const pivot = integerAt(pivots, photon);
    if (hasPivots) put(direction, pivot, get(direction, pivot) - total(added));
    roughness += project(directions, photon);
  }
  return roughness;
}

/** Moves the step and the residual `length` along the direction, whose F d is `image`. Gives the new r · (r / h). */
export function advance(image: usize, length: f64): f64 {
  const bytes = rowBytes;
  const product = scratch;
  const back = f64x2.splat(-length);
  let energy: f64 = 0;
  for (let photon = first; photon < end; photon++) {
    backproject(directions, image, photon);
    const base = f64x2.splat(hasPivots ? get(product, integerAt(pivots, photon)) : 0);
    const residual = rowIn(residuals, photon);
    const mask = masksOf(photon);
    let squares = f64x2.splat(0);
    for (let at: usize = 0; at < bytes; at += 16) {
      const reduced = v128.and(f64x2.sub(v128.load(product + at), base), v128.load32x2_s(mask + (at >> 1)));
      const left = multiplyAddDoubles(back, reduced, v128.load(residual + at));
      v128.store(residual + at, left);
      squares = multiplyAddDoubles(left, left, squares);
    }
    addScaledRow(rowIn(steps, photon), length, rowIn(directions, photon));
    energy += total(squares) * preconditioner(photon);
  }
  return energy;
}

/** Michelot's method: the level τ at which max(row − τ, 0) adds up to 1. */
function simplexLevel(row: usize): f64 {
  let level = -Infinity;
  let count = outcomes + 1;
  while (true) {
    let sum: f64 = 0;
    let above = 0;
    for (let n = 0; n < outcomes; n++) {
      if (get(row, n) <= level) continue;
      sum += get(row, n);
      above++;
    }
    if (above >= count || above === 0) return level;
    count = above;
    level = (sum - 1) / above;
  }
}

/** Writes a row of x + `length` · p, brought back to a sum of 1. False if that leaves its pivot negative. */
function move(target: usize, photon: i32, length: f64): bool {
  memory.copy(target, rowIn(points, photon), rowBytes);
  addScaledRow(target, length, rowIn(steps, photon));
  const level = hasPivots ? 0 : simplexLevel(target);
  const pivot = hasPivots ? integerAt(pivots, photon) : -1;
  let left: f64 = 1;
  for (let n = 0; n < outcomes; n++) {
    const value = n === pivot ? 0 : max(get(target, n) - level, 0);
    put(target, n, value);
    left -= value;
  }
  if (hasPivots) put(target, pivot, left);
  return !hasPivots || left >= 0;
}

/** The gradient times the move of some length. */
export function measureDescent(misfits: usize, length: f64): f64 {
  const moved = scratch + rowBytes;
  let descent: f64 = 0;
  for (let photon = first; photon < end; photon++) {
    backproject(points, misfits, photon);
    move(moved, photon, length);
    for (let n = 0; n < outcomes; n++) descent += get(scratch, n) * (get(moved, n) - get(rowIn(points, photon), n));
  }
  return descent;
}

/** Writes the moved point y. Sums F y, and gives the roughness of y, or infinity if y has a negative entry. */
export function tryMove(length: f64): f64 {
  let roughness: f64 = 0;
  for (let photon = first; photon < end; photon++) {
    if (!move(rowIn(directions, photon), photon, length)) return Infinity;
    roughness += project(directions, photon);
  }
  return roughness;
}
