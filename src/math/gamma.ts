import type { Random } from './random';

/** A draw from the gamma distribution of rate 1, whose mean and variance are both `shape` (Marsaglia and Tsang, 2000). */
export function gammaVariate(random: Random, shape: number): number {
  if (shape < 1) return gammaVariate(random, shape + 1) * random.uniform() ** (1 / shape);
  const mode = shape - 1 / 3;
  const spread = 1 / Math.sqrt(9 * mode);
  for (;;) {
    const normal = random.normal();
    const cube = (1 + spread * normal) ** 3;
    if (cube > 0 && Math.log(random.uniform()) < normal ** 2 / 2 + mode * (1 - cube + Math.log(cube)))
      return mode * cube;
  }
}
