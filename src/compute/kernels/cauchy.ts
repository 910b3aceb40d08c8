// Cauchy's integral and Bukhgeim's, as sums over the nodes ζ of a contour, four nodes at a time.
//
// `nodes` has four rows of `stride` bytes: the real and imaginary parts of ζ, and then of dζ. `values` has two such rows
// for each mode. Rows are padded to whole vectors by nodes whose dζ is 0.
import { multiplyAdd } from './shared/vectors';

function total(lanes: v128): f32 {
  return (
    f32x4.extract_lane(lanes, 0) +
    f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) +
    f32x4.extract_lane(lanes, 3)
  );
}

function realProduct(aReal: v128, aImaginary: v128, bReal: v128, bImaginary: v128): v128 {
  return f32x4.sub(f32x4.mul(aReal, bReal), f32x4.mul(aImaginary, bImaginary));
}

function imaginaryProduct(aReal: v128, aImaginary: v128, bReal: v128, bImaginary: v128): v128 {
  return multiplyAdd(aReal, bImaginary, f32x4.mul(aImaginary, bReal));
}

/** Writes Σ c · value and Σ c as two (re, im) pairs, with c = dζ / (ζ − z) and z = x + iy. */
export function cauchySum(nodes: usize, stride: usize, values: usize, x: f32, y: f32, result: usize): void {
  let sumReal = f32x4.splat(0);
  let sumImaginary = sumReal;
  let weightReal = sumReal;
  let weightImaginary = sumReal;
  for (let at: usize = 0; at < stride; at += 16) {
    const across = f32x4.sub(v128.load(nodes + at), f32x4.splat(x));
    const down = f32x4.sub(f32x4.splat(y), v128.load(nodes + stride + at));
    const inverse = f32x4.div(f32x4.splat(1), multiplyAdd(across, across, f32x4.mul(down, down)));
    const stepReal = f32x4.mul(inverse, v128.load(nodes + 2 * stride + at));
    const stepImaginary = f32x4.mul(inverse, v128.load(nodes + 3 * stride + at));
    const real = realProduct(stepReal, stepImaginary, across, down);
    const imaginary = imaginaryProduct(stepReal, stepImaginary, across, down);
    const valueReal = v128.load(values + at);
    const valueImaginary = v128.load(values + stride + at);
    sumReal = f32x4.add(sumReal, realProduct(real, imaginary, valueReal, valueImaginary));
    sumImaginary = f32x4.add(sumImaginary, imaginaryProduct(real, imaginary, valueReal, valueImaginary));
    weightReal = f32x4.add(weightReal, real);
    weightImaginary = f32x4.add(weightImaginary, imaginary);
  }
  store<f32>(result, total(sumReal));
  store<f32>(result + 4, total(sumImaginary));
  store<f32>(result + 8, total(weightReal));
  store<f32>(result + 12, total(weightImaginary));
}

/**
 * Adds B[J − J*](z) to the (re, im) pairs J* of `result`. Mode m of B[J] is Σ c Jₘ / 2πi + tₘ Im c / π, where
 * tₘ = w (Jₘ₊₂ + tₘ₊₂) and w = conj(ζ − z) / (ζ − z). `sums` is room for two vectors a mode.
 */
export function bukhgeimSum(
  nodes: usize,
  stride: usize,
  values: usize,
  x: f32,
  y: f32,
  result: usize,
  modes: i32,
  sums: usize,
): void {
  memory.fill(sums, 0, 32 * <usize>modes);
  for (let at: usize = 0; at < stride; at += 16) {
    const across = f32x4.sub(v128.load(nodes + at), f32x4.splat(x));
    const down = f32x4.sub(f32x4.splat(y), v128.load(nodes + stride + at));
    const inverse = f32x4.div(f32x4.splat(1), multiplyAdd(across, across, f32x4.mul(down, down)));
    const scale = f32x4.mul(inverse, f32x4.splat(0.5 / Mathf.PI));
    const stepReal = v128.load(nodes + 2 * stride + at);
    const stepImaginary = v128.load(nodes + 3 * stride + at);
    // c / 2πi, whose real part is half of Im c / π.
    const real = f32x4.mul(scale, imaginaryProduct(stepReal, stepImaginary, across, down));
    const imaginary = f32x4.neg(f32x4.mul(scale, realProduct(stepReal, stepImaginary, across, down)));
    const angle = f32x4.add(real, real);
    const turnReal = f32x4.mul(inverse, realProduct(across, down, across, down));
    const turnImaginary = f32x4.mul(inverse, imaginaryProduct(across, down, across, down));
    for (let top = modes - 1; top >= modes - 2; top--) {
      let tailReal = f32x4.splat(0);
      let tailImaginary = tailReal;
      for (let mode = top; mode >= 0; mode -= 2) {
        const row = values + 2 * stride * <usize>mode + at;
        const valueReal = f32x4.sub(v128.load(row), v128.load32_splat(result + 8 * <usize>mode));
        const valueImaginary = f32x4.sub(v128.load(row + stride), v128.load32_splat(result + 8 * <usize>mode, 4));
        const sum = sums + 32 * <usize>mode;
        const addedReal = multiplyAdd(angle, tailReal, realProduct(real, imaginary, valueReal, valueImaginary));
        const addedImaginary = multiplyAdd(
          angle,
          tailImaginary,
          imaginaryProduct(real, imaginary, valueReal, valueImaginary),
        );
        v128.store(sum, f32x4.add(v128.load(sum), addedReal));
        v128.store(sum, f32x4.add(v128.load(sum, 16), addedImaginary), 16);
        const carriedReal = f32x4.add(tailReal, valueReal);
        const carriedImaginary = f32x4.add(tailImaginary, valueImaginary);
        tailReal = realProduct(turnReal, turnImaginary, carriedReal, carriedImaginary);
        tailImaginary = imaginaryProduct(turnReal, turnImaginary, carriedReal, carriedImaginary);
      }
    }
  }
  for (let part: usize = 0; part < 2 * <usize>modes; part++)
    store<f32>(result + 4 * part, load<f32>(result + 4 * part) + total(v128.load(sums + 16 * part)));
}
