import { attenuationOf, tabulatedEnergies } from './materials';

/** The photons of a beam, in cells of energy. */
export type Spectrum = readonly { readonly energy: number; readonly photons: number }[];

export interface Filter {
  readonly material: string;
  /** mm */
  readonly thickness: number;
}

const electronsPerMilliampereSecond = 6.2415e15;
/** Kramers' constant in 1/keV for tungsten (Z = 74), from a thick target's efficiency of 1.1e-9 · Z · V. */
const kramers = 2 * 1.1e-6 * 74;
/** What every tube has in the way, as aluminium: the target's own skin, and the window. */
const inherentFilter: Filter = { material: 'Al', thickness: 0.5 };
const tungstenKEdge = 69.5;
const tungstenKLines = [
  { energy: 58.0, share: 0.29 },
  { energy: 59.3, share: 0.5 },
  { energy: 67.2, share: 0.17 },
  { energy: 69.1, share: 0.04 },
];

/**
 * A tungsten tube's photons per steradian and mAs, behind a filter, in cells of so many keV.
 *
 * The continuum is Kramers' law, (kV − E) / E. The K lines grow as (kV / 69.5 − 1)^1.67, an empirical law for thick
 * targets, scaled to about 6 % of a 120 kV beam behind 5 mm of aluminium. L lines and the heel effect are left out.
 */
export function tubeSpectrum(kilovolts: number, filter: Filter, cellWidth = 0.5): Spectrum {
  const perElectron: { energy: number; photons: number }[] = [];
  for (let energy = tabulatedEnergies.least + cellWidth / 2; energy < kilovolts; energy += cellWidth) {
    perElectron.push({ energy, photons: (kramers * cellWidth * (kilovolts - energy)) / energy });
  }
  if (kilovolts > tungstenKEdge) {
    const inLines = 8e-4 * (kilovolts / tungstenKEdge - 1) ** 1.67;
    perElectron.push(...tungstenKLines.map(({ energy, share }) => ({ energy, photons: inLines * share })));
  }
  const scale = electronsPerMilliampereSecond / (4 * Math.PI);
  const emitted = perElectron
    .sort((a, b) => a.energy - b.energy)
    .map(({ energy, photons }) => ({ energy, photons: photons * scale }));
  return behind(behind(emitted, inherentFilter), filter);
}

export const behind = (spectrum: Spectrum, { material, thickness }: Filter): Spectrum =>
  spectrum.map(({ energy, photons }) => ({
    energy,
    photons: photons * Math.exp(-attenuationOf(material, energy) * thickness),
  }));

export const totalPhotons = (spectrum: Spectrum): number => spectrum.reduce((sum, { photons }) => sum + photons, 0);

/** The mean of a function of energy over the photons. */
export function meanOver(spectrum: Spectrum, valueAt: (energy: number) => number): number {
  return spectrum.reduce((sum, { energy, photons }) => sum + photons * valueAt(energy), 0) / totalPhotons(spectrum);
}

/** The spectrum without its soft end, as far as that holds under 0.01 % of the photons. */
export function withoutSoftEnd(spectrum: Spectrum): Spectrum {
  const negligible = totalPhotons(spectrum) * 1e-4;
  let first = 0;
  for (let dropped = spectrum[0].photons; dropped < negligible; dropped += spectrum[first].photons) first++;
  return spectrum.slice(first);
}

/** Cuts a spectrum at some energies, given in any order. No piece is empty. */
export function cutAt(spectrum: Spectrum, borders: readonly number[]): Spectrum[] {
  const starts = spectrum.flatMap(({ energy }, cell) => {
    const crosses = (border: number) => spectrum[cell - 1].energy < border && border <= energy;
    return cell === 0 || borders.some(crosses) ? [cell] : [];
  });
  return starts.map((start, band) => spectrum.slice(start, starts[band + 1]));
}

/**
 * Cuts a spectrum without its soft end into `count` bands, and again at each absorption edge. They are equal steps of
 * √energy, since attenuation changes fastest at the soft end.
 */
export function bandsOf(whole: Spectrum, count: number, edges: readonly number[]): Spectrum[] {
  const spectrum = withoutSoftEnd(whole);
  const least = Math.sqrt(spectrum[0].energy);
  const step = (Math.sqrt(spectrum[spectrum.length - 1].energy) - least) / count;
  return cutAt(spectrum, [
    ...edges,
    ...Array.from({ length: count - 1 }, (_, band) => (least + (band + 1) * step) ** 2),
  ]);
}

/** Cuts a spectrum into cells of one width in keV, and again at each absorption edge. */
export function cellsOf(spectrum: Spectrum, width: number, edges: readonly number[]): Spectrum[] {
  const count = Math.ceil(spectrum[spectrum.length - 1].energy / width);
  return cutAt(spectrum, [...edges, ...Array.from({ length: count }, (_, cell) => cell * width)]);
}
