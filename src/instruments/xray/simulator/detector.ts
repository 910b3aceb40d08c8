import { poisson } from '../../../math/poisson';
import { quickNormal } from '../../../math/quick-normal';
import type { Random } from '../../../math/random';
import type { XrayControls } from './controls';
import { falloffAt, penumbraOf } from './geometry';
import { correctForWater } from './water-correction';

export const fullScale = 65_535;
const widthPerSigma = 2 * Math.sqrt(2 * Math.LN2);

/** What stays the same from frame to frame, each as [row][column]. */
export interface FixedPattern {
  /** The beam's strength, as a share of that on the central ray. */
  readonly beam: Float32Array;
  /** Counts for one photon, and counts without a beam. Both are 0 for a dead pixel. */
  readonly gain: Float32Array;
  readonly dark: Float32Array;
}

export function fillFixedPattern({ beam, gain, dark }: FixedPattern, controls: XrayControls, random: Random): void {
  const { columns, gainSpread, deadPixels } = controls;
  // Each column has its own amplifier, so half of the variance is shared along it.
  const spread = gainSpread / 100 / Math.SQRT2;
  const amplifiers = Array.from({ length: columns }, () => random.normal());
  for (let pixel = 0; pixel < gain.length; pixel++) {
    const amplifier = amplifiers[pixel % columns];
    beam[pixel] = falloffAt(controls, pixel % columns, Math.floor(pixel / columns));
    gain[pixel] = controls.gain * Math.exp(spread * (amplifier + random.normal()));
    dark[pixel] = controls.darkLevel * Math.exp(spread * (amplifier + random.normal()));
  }
  for (let dead = 0; dead < Math.min(deadPixels, gain.length / 2); ) {
    const pixel = Math.floor(random.uniform() * gain.length);
    if (gain[pixel] > 0) dead++;
    gain[pixel] = 0;
    dark[pixel] = 0;
  }
}

/**
 * Turns a transmission image, which it overwrites, into 16-bit counts. `photons` reach a pixel on the open central ray.
 *
 * The focal spot blurs the shadow as it would for an object at the axis. The scintillator blurs after the photons are
 * drawn, so it smooths their noise too. Every photon gives the same signal, whatever its energy.
 */
export function detect(
  image: Float32Array,
  photons: number,
  controls: XrayControls,
  pattern: FixedPattern,
  random: Random,
  waterTable?: Float32Array,
): Uint16Array {
  const { columns, noise } = controls;
  blur(image, columns, penumbraOf(controls) / widthPerSigma);
  countPhotons(image, photons, pattern.beam, noise ? random : undefined);
  blur(image, columns, controls.blur / widthPerSigma);
  if (waterTable) correctForWater(image, photons, pattern.beam, waterTable);
  return digitise(image, pattern, noise ? controls.readoutNoise : 0, random);
}

function countPhotons(image: Float32Array, photons: number, beam: Float32Array, random?: Random): void {
  for (let i = 0; i < image.length; i++) {
    const expected = image[i] * photons * beam[i];
    image[i] = random ? poisson(random, expected) : expected;
  }
}

function digitise(
  photons: Float32Array,
  { gain, dark }: FixedPattern,
  readoutNoise: number,
  random: Random,
): Uint16Array {
  const counts = new Uint16Array(photons.length);
  for (let i = 0; i < photons.length; i++) {
    const signal = photons[i] * gain[i] + dark[i] + readoutNoise * quickNormal(random) + 0.5;
    if (signal > 0 && gain[i] > 0) counts[i] = Math.min(signal, fullScale);
  }
  return counts;
}

/** A photon that hits the sensor itself adds a quarter to all of the full scale to one pixel. */
export function addZingers(counts: Uint16Array, mean: number, random: Random): void {
  for (let left = poisson(random, mean); left > 0; left--) {
    const pixel = Math.floor(random.uniform() * counts.length);
    counts[pixel] = Math.min(fullScale, counts[pixel] + fullScale * (0.25 + 0.75 * random.uniform()));
  }
}

/**
 * Blurs in place by passes of a three-point kernel, whose variances add up to sigma² pixels. That holds below one pixel
 * too, where a sampled Gaussian would do nothing.
 */
function blur(image: Float32Array, columns: number, sigma: number): void {
  if (sigma < 0.1) return;
  const passes = Math.ceil(3 * sigma * sigma);
  const share = (sigma * sigma) / passes / 2;
  for (let pass = 0; pass < passes; pass++) {
    const above = image.slice(0, columns);
    for (let start = 0; start < image.length; start += columns) {
      const toBelow = start + columns < image.length ? columns : 0;
      for (let column = 0, i = start; column < columns; column++, i++) {
        const own = image[i];
        image[i] += share * (above[column] + image[i + toBelow] - 2 * own);
        above[column] = own;
      }
      for (let i = start, left = image[start], last = start + columns - 1; i <= last; i++) {
        const own = image[i];
        image[i] += share * (left + image[i < last ? i + 1 : i] - 2 * own);
        left = own;
      }
    }
  }
}
