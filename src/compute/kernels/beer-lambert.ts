import { multiplyAddDoubles } from './shared/doubles';

/** Rays are taken eight at a time, as four vectors of two doubles. */
const groupBytes: usize = 64;

/**
 * For each ray, sums[k] = Σ over energies j of weights[k][j] · exp(−Σ over materials m of attenuation[m][j] · amounts[m]).
 *
 * All are doubles. `amounts` and `sums` have one row of `rays` values, a multiple of eight, for each material or sum.
 * `passing` is room for eight values for each energy.
 */
export function attenuatedSums(
  amounts: usize,
  attenuation: usize,
  weights: usize,
  sums: usize,
  passing: usize,
  rays: usize,
  materials: usize,
  energies: usize,
  sumCount: usize,
): void {
  const end = passing + groupBytes * energies;
  for (let group: usize = 0; group < 8 * rays; group += groupBytes) {
    memory.fill(passing, 0, groupBytes * energies);
    for (let material: usize = 0; material < materials; material++)
      addDepths(passing, end, amounts + 8 * rays * material + group, attenuation + 8 * energies * material);
    decay(passing, end);
    for (let sum: usize = 0; sum < sumCount; sum++)
      weigh(passing, end, weights + 8 * energies * sum, sums + 8 * rays * sum + group);
  }
}

function addDepths(depths: usize, end: usize, amounts: usize, attenuation: usize): void {
  const a = v128.load(amounts);
  const b = v128.load(amounts, 16);
  const c = v128.load(amounts, 32);
  const d = v128.load(amounts, 48);
  for (let at = depths, from = attenuation; at < end; at += groupBytes, from += 8) {
    const factor = v128.load64_splat(from);
    v128.store(at, multiplyAddDoubles(a, factor, v128.load(at)));
    v128.store(at, multiplyAddDoubles(b, factor, v128.load(at, 16)), 16);
    v128.store(at, multiplyAddDoubles(c, factor, v128.load(at, 32)), 32);
    v128.store(at, multiplyAddDoubles(d, factor, v128.load(at, 48)), 48);
  }
}

enum Constant {
  logOfE = 0,
  leastExponent = 1,
  mostExponent = 2,
  rounder = 3,
  logOfHalf = 4,
  /** The first of the six coefficients of Padé's numerator. */
  pade = 5,
}

/** V8 builds a vector constant anew wherever it is used, which costs more than loading it. */
const constants = memory.data<f64>([
  Math.LOG2E,
  -300,
  50,
  6755399441055744,
  -Math.LN2,
  1,
  1.0 / 2,
  1.0 / 9,
  1.0 / 72,
  1.0 / 1008,
  1.0 / 30240,
]);

function constant(index: i32): v128 {
  return v128.load64_splat(constants + 8 * index);
}

/** Every second term of Padé's numerator, from the given one on. */
function padeTerms(square: v128, first: i32): v128 {
  const higher = multiplyAddDoubles(square, constant(Constant.pade + first + 4), constant(Constant.pade + first + 2));
  return multiplyAddDoubles(higher, square, constant(Constant.pade + first));
}

/**
 * Replaces each depth by exp(−depth), with the exponent kept between −300 and 50. It is a whole power of two, times
 * Padé's approximation of order 5 for the rest, and good to 1e-13.
 */
function decay(depths: usize, end: usize): void {
  const zero = f64x2.splat(0);
  for (let at = depths; at < end; at += 16) {
    const floored = f64x2.pmax(f64x2.sub(zero, v128.load(at)), constant(Constant.leastExponent));
    const exponent = f64x2.pmin(floored, constant(Constant.mostExponent));
    // Adding 1.5 × 2⁵² rounds to a whole number, and leaves it in the low bits.
    const rounded = multiplyAddDoubles(exponent, constant(Constant.logOfE), constant(Constant.rounder));
    const whole = f64x2.sub(rounded, constant(Constant.rounder));
    const rest = multiplyAddDoubles(whole, constant(Constant.logOfHalf), exponent);
    const square = f64x2.mul(rest, rest);
    const even = padeTerms(square, 0);
    const odd = f64x2.mul(rest, padeTerms(square, 1));
    v128.store(at, i64x2.add(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), i64x2.shl(rounded, 52)));
  }
}

function weigh(passing: usize, end: usize, weights: usize, sums: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = passing, from = weights; at < end; at += groupBytes, from += 8) {
    const weight = v128.load64_splat(from);
    a = multiplyAddDoubles(v128.load(at), weight, a);
    b = multiplyAddDoubles(v128.load(at, 16), weight, b);
    c = multiplyAddDoubles(v128.load(at, 32), weight, c);
    d = multiplyAddDoubles(v128.load(at, 48), weight, d);
  }
  v128.store(sums, a);
  v128.store(sums, b, 16);
  v128.store(sums, c, 32);
  v128.store(sums, d, 48);
}
