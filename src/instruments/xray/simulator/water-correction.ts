// What a medical scanner does to its readings, so that water shows no beam hardening.
import { attenuationOf } from './materials';
import { meanOver, type Spectrum } from './spectrum';

const step = 0.05;
const deepest = 25;

/**
 * For line integrals in even steps from 0: the thickness of water that gives each, times water's attenuation averaged
 * over the open beam, which is also what the truth holds.
 */
export function waterTableOf(spectrum: Spectrum): Float32Array {
  const cells = spectrum.map(({ energy, photons }) => ({ photons, attenuation: attenuationOf('water', energy) }));
  const reference = meanOver(spectrum, (energy) => attenuationOf('water', energy));
  const passing = (thickness: number, power: number) =>
    cells.reduce(
      (sum, { photons, attenuation }) => sum + photons * attenuation ** power * Math.exp(-attenuation * thickness),
      0,
    );
  const open = passing(0, 0);
  let thickness = 0;
  return Float32Array.from({ length: deepest / step + 1 }, (_, index) => {
    // Two of Newton's steps from the last thickness.
    for (let round = 0; round < 2; round++) {
      const left = passing(thickness, 0);
      thickness += ((index * step + Math.log(left / open)) * left) / passing(thickness, 1);
    }
    return reference * thickness;
  });
}

/** Changes counted photons in place, given those of the open beam: `photons` times each pixel's share in `beam`. */
export function correctForWater(counted: Float32Array, photons: number, beam: Float32Array, table: Float32Array): void {
  for (let i = 0; i < counted.length; i++) {
    const open = photons * beam[i];
    const place = Math.log(open / Math.max(counted[i], Math.min(1, open))) / step;
    if (!(place > 0)) continue;
    const below = Math.min(Math.floor(place), table.length - 2);
    counted[i] = open * Math.exp(-(table[below] + (place - below) * (table[below + 1] - table[below])));
  }
}
