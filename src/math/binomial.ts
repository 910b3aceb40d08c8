import { gammaVariate } from './gamma';
import type { Random } from './random';

const countedSingly = 16;

/** The successes in some trials, exactly. The middle one of so many uniform draws is a beta variate, and halves the task. */
export function binomial(random: Random, trials: number, chance: number): number {
  if (trials <= countedSingly) {
    let successes = 0;
    for (let trial = 0; trial < trials; trial++) successes += Number(random.uniform() < chance);
    return successes;
  }
  const rank = Math.ceil(trials / 2);
  const below = gammaVariate(random, rank);
  const middle = below / (below + gammaVariate(random, trials + 1 - rank));
  if (middle >= chance) return binomial(random, rank - 1, chance / middle);
  return rank + binomial(random, trials - rank, (chance - middle) / (1 - middle));
}

/** How many of some trials give each outcome. The chances add up to 1. */
export function multinomial(random: Random, trials: number, chances: Float64Array): Float64Array {
  const counts = new Float64Array(chances.length);
  let [trialsLeft, chanceLeft] = [trials, 1];
  for (const [outcome, chance] of chances.entries()) {
    const isLast = outcome === chances.length - 1 || chance >= chanceLeft;
    counts[outcome] = isLast ? trialsLeft : binomial(random, trialsLeft, chance / chanceLeft);
    trialsLeft -= counts[outcome];
    chanceLeft -= chance;
  }
  return counts;
}
