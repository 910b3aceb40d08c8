import type { Matrix } from '../../math/dense/matrix';

/** The beam and the detector, cell by cell of energy. */
export interface BeamTables {
  /** keV */
  readonly energies: Float64Array;
  /** Photons per cm² at 1 m in one exposure. */
  readonly spectrum: Float64Array;
  /** The share of the photons in the photopeak. The rest leave any energy up to their own, all equally likely. */
  readonly photopeak: Float64Array;
  readonly peakWidth: number;
  /** Of the metal and the liquid, as [material][energy] in 1/mm. */
  readonly attenuation: Matrix;
}

/** The mean of the energy that one photon leaves in the detector, of its square and of its cube (14 to 16). */
export function momentsOf({
  energies,
  photopeak,
  peakWidth,
}: Pick<BeamTables, 'energies' | 'photopeak' | 'peakWidth'>): Float64Array[] {
  const byCell = (moment: (energy: number, share: number) => number) =>
    energies.map((energy, cell) => moment(energy, photopeak[cell]));
  return [
    byCell((energy, share) => ((share + 1) * energy) / 2),
    byCell((energy, share) => share * peakWidth ** 2 * energy + ((2 * share + 1) * energy ** 2) / 3),
    byCell((energy, share) => 3 * share * peakWidth ** 2 * energy ** 2 + ((3 * share + 1) * energy ** 3) / 4),
  ];
}

/** The product of some tables, cell by cell. */
export const timesEach = (first: Float64Array, ...others: Float64Array[]): Float64Array =>
  first.map((value, cell) => others.reduce((product, table) => product * table[cell], value));
