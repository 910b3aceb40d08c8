const goldenShare = (3 - Math.sqrt(5)) / 2;

/** Where a function with one minimum between `low` and `high` has it, by golden-section search. */
export function minimiseWithin(cost: (at: number) => number, low: number, high: number, tolerance: number): number {
  let [near, far] = [low, high];
  let best = near + goldenShare * (far - near);
  let least = cost(best);
  while (Math.abs(far - near) > tolerance) {
    const trial = best + goldenShare * (far - best);
    const value = cost(trial);
    if (value < least) [near, best, least] = [best, trial, value];
    else [near, far] = [trial, near];
  }
  return best;
}

export function indexOfLeast(values: readonly number[]): number {
  return values.reduce((least, value, index) => (value < values[least] ? index : least), 0);
}
