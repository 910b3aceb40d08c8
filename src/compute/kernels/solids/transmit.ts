import { sumOfLanes } from './lanes';

/** Rays whose optical depths lie this close pass, within 1e-4, what their mean lengths would. */
const alikeDepth: f32 = 0.02;

/**
 * Beer-Lambert's law over a spectrum: writes Σ weight · exp(−Σ attenuation · length), averaged over each pixel's rays.
 *
 * `lengths` is [pixel][ray][material], and is overwritten. `attenuation` is [material][band], with a multiple of 4 bands.
 * `typical` is each material's mean attenuation.
 */
export function transmit(
  lengths: usize,
  pixels: i32,
  raysPerPixel: i32,
  materials: i32,
  attenuation: usize,
  typical: usize,
  weights: usize,
  bands: i32,
  transmission: usize,
): void {
  const rayBytes = <usize>materials * 4;
  const pixelBytes = rayBytes * <usize>raysPerPixel;
  for (let pixel: usize = 0; pixel < <usize>pixels; pixel++) {
    const first = lengths + pixel * pixelBytes;
    const isAlike = inline.always(depthRange(first, pixelBytes, rayBytes, typical)) < alikeDepth;
    if (isAlike) inline.always(averageIntoFirst(first, pixelBytes, rayBytes));
    const count = isAlike ? 1 : raysPerPixel;
    let sum: f32 = 0;
    for (let ray: usize = 0; ray < <usize>count; ray++) {
      sum += inline.always(passing(first + ray * rayBytes, rayBytes, attenuation, weights, <usize>bands * 4));
    }
    store<f32>(transmission + pixel * 4, sum / <f32>count);
  }
}

/** A bound on how far the optical depths of a pixel's rays lie apart. */
function depthRange(first: usize, pixelBytes: usize, rayBytes: usize, typical: usize): f32 {
  let range: f32 = 0;
  for (let material: usize = 0; material < rayBytes; material += 4) {
    let least = v128.load32_zero(first + material);
    let most = least;
    for (let ray = rayBytes; ray < pixelBytes; ray += rayBytes) {
      const length = v128.load32_zero(first + ray + material);
      least = f32x4.pmin(least, length);
      most = f32x4.pmax(most, length);
    }
    range += f32x4.extract_lane(f32x4.sub(most, least), 0) * load<f32>(typical + material);
  }
  return range;
}

function averageIntoFirst(first: usize, pixelBytes: usize, rayBytes: usize): void {
  const share = <f32>rayBytes / <f32>pixelBytes;
  for (let material: usize = 0; material < rayBytes; material += 4) {
    let sum: f32 = 0;
    for (let ray: usize = 0; ray < pixelBytes; ray += rayBytes) sum += load<f32>(first + ray + material);
    store<f32>(first + material, sum * share);
  }
}

function passing(lengths: usize, rayBytes: usize, attenuation: usize, weights: usize, bandBytes: usize): f32 {
  let touched = false;
  for (let material: usize = 0; material < rayBytes; material += 4)
    touched = touched || load<f32>(lengths + material) !== 0;
  if (!touched) return 1;
  let sum = f32x4.splat(0);
  for (let band: usize = 0; band < bandBytes; band += 16) {
    let depth = f32x4.splat(0);
    let coefficients = attenuation + band;
    for (let material: usize = 0; material < rayBytes; material += 4, coefficients += bandBytes) {
      depth = f32x4.add(depth, f32x4.mul(v128.load(coefficients), v128.load32_splat(lengths + material)));
    }
    sum = f32x4.add(sum, f32x4.mul(v128.load(weights + band), inline.always(decay(depth))));
  }
  return inline.always(sumOfLanes(sum));
}

/** exp(−depth) within 4e-6: a whole power of two, times Taylor's series for the rest. */
function decay(depth: v128): v128 {
  const exponent = f32x4.pmin(
    f32x4.pmax(f32x4.mul(depth, f32x4.splat(-(<f32>Math.LOG2E))), f32x4.splat(-80)),
    f32x4.splat(80),
  );
  // Adding 1.5 × 2²³ rounds to a whole number, and leaves it in the low bits.
  const rounded = f32x4.add(exponent, f32x4.splat(12582912));
  const rest = f32x4.mul(f32x4.sub(exponent, f32x4.sub(rounded, f32x4.splat(12582912))), f32x4.splat(<f32>Math.LN2));
  let series = f32x4.add(f32x4.mul(rest, f32x4.splat(1.0 / 120)), f32x4.splat(1.0 / 24));
  series = f32x4.add(f32x4.mul(rest, series), f32x4.splat(1.0 / 6));
  series = f32x4.add(f32x4.mul(rest, series), f32x4.splat(0.5));
  series = f32x4.add(f32x4.mul(rest, series), f32x4.splat(1));
  series = f32x4.add(f32x4.mul(rest, series), f32x4.splat(1));
  return i32x4.add(series, i32x4.shl(rounded, 23));
}
