import { quickNormal } from './quick-normal';
import type { Random } from './random';

/** Below this mean a draw is exact. Above it, the error of each probability is under 1 % of the largest. */
const exactBelow = 30;

/**
 * A count with the given mean and the same variance.
 *
 * Small means invert the distribution. Large ones round a normal draw with the Cornish-Fisher term for the skew.
 */
export function poisson(random: Random, mean: number): number {
  if (mean >= exactBelow) {
    const z = quickNormal(random);
    // The skew term and the rounding add 1/18 and 1/12 to the variance.
    return Math.max(0, Math.floor(mean + Math.sqrt(mean - 5 / 36) * z + (z * z - 1) / 6 + 0.5));
  }
  let count = 0;
  let probability = Math.exp(-mean);
  for (let left = random.uniform() - probability; left > 0 && probability > 0; left -= probability) {
    probability *= mean / ++count;
  }
  return count;
}
