export interface RootSearch {
  readonly low: number;
  readonly high: number;
  /** A guess. The search widens from it, by steps that start at `firstStep` and double. */
  readonly start: number;
  readonly firstStep: number;
  /** How near to 0 the function must come. */
  readonly tolerance: number;
}

const mostSteps = 60;

/**
 * Where a falling function crosses 0, by false position with the Illinois rule, or the nearer end if it does not.
 * The function is last called at the place that is returned.
 */
export function rootOfFalling(
  falling: (at: number) => number,
  { low, high, start, firstStep, tolerance }: RootSearch,
): { at: number; isRoot: boolean } {
  const probe = (at: number) => ({ at, value: falling(at) });
  let latest = probe(start);
  let other = latest;
  for (let step = firstStep; Math.abs(latest.value) > tolerance && latest.value * other.value > 0; step *= 2) {
    const next = latest.value > 0 ? Math.min(high, latest.at + step) : Math.max(low, latest.at - step);
    if (next === latest.at) return { at: next, isRoot: false };
    [other, latest] = [latest, probe(next)];
  }
  for (let step = 0; step < mostSteps && Math.abs(latest.value) > tolerance; step++) {
    const next = probe((latest.at * other.value - other.at * latest.value) / (other.value - latest.value));
    other = next.value * latest.value < 0 ? latest : { at: other.at, value: other.value / 2 };
    latest = next;
  }
  return { at: latest.at, isRoot: true };
}
