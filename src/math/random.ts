/** A stream of random numbers that a seed fixes. */
export interface Random {
  /** Evenly spread between 0 and 1, and never either. */
  uniform(): number;
  /** With mean 0 and variance 1. */
  normal(): number;
}

/**
 * Doty-Humphrey's small fast counting generator, sfc32.
 * Different `stream` numbers give independent sequences from one seed, so that each view can have its own.
 */
export function seededRandom(seed: number, stream = 0): Random {
  const state = Uint32Array.of(0x9e3779b9 ^ (seed / 2 ** 32), seed, stream, 1);
  const uniform = () => {
    const sum = (state[0] + state[1] + state[3]++) >>> 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum + 0.5) / 2 ** 32;
  };
  for (let warmUp = 0; warmUp < 15; warmUp++) uniform();
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}
