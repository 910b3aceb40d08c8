import { logGamma } from '../../math/special';
import type { Range } from '../../model/range';

/** The chance that a coherent pulse of some mean holds exactly so many photons. */
export function poissonChance(photons: number, mean: number): number {
  return photons === 0 ? Math.exp(-mean) : Math.exp(photons * Math.log(mean) - mean - logGamma(photons + 1));
}

/** The photon numbers below the cutoff that such a pulse may hold. */
export function reachOf(mean: number, cutoff: number): Range {
  const reach = 6 * Math.sqrt(mean) + 8;
  const end = Math.min(cutoff, Math.floor(mean + reach) + 1);
  return { first: Math.min(end, Math.max(0, Math.floor(mean - reach))), end };
}

/** A row of F: the chances of the photon numbers in a pulse's reach. */
export function photonChances(mean: number, cutoff: number): Range & { readonly chances: Float64Array } {
  const { first, end } = reachOf(mean, cutoff);
  return { first, end, chances: new Float64Array(end - first).map((_, index) => poissonChance(first + index, mean)) };
}
