import { defineTask } from '../../compute/task';
import { symmetricEigen } from '../../math/dense/eigen';
import { zeroMatrix } from '../../math/dense/matrix';
import { seededRandom } from '../../math/random';
import { addScaled, dot, norm } from '../../math/vectors';
import { connectingOf, connectingOperator } from './connecting';
import type { Echoes } from './echoes';

export interface Spectrum {
  /** Rising. */
  readonly ranks: Float32Array;
  /** The size of the eigenvalue of that rank, as a share of the largest. */
  readonly sizes: Float32Array;
}

const mostLanczosSteps = 160;

/**
 * Estimates the spectrum of K's symmetric part by Lanczos quadrature from one random start (Golub and Meurant 2010):
 * each Ritz value stands for as many eigenvalues as its weight says. Ranks are good to about their square root.
 */
export const estimateSpectrum = defineTask('acoustic-boundary.spectrum', (echoes: Echoes, context): Spectrum => {
  const { apply, applyTransposed, rows: size } = connectingOperator(connectingOf(echoes));
  const steps = Math.min(mostLanczosSteps, size);
  const tridiagonal = zeroMatrix(steps, steps);
  const basis: Float64Array[] = [];
  let rest = new Float64Array(size).map(seededRandom(0).normal);
  for (let step = 0; step < steps; step++) {
    context.throwIfCancelled();
    const length = norm(rest);
    const vector = rest.map((value) => value / length);
    const other = new Float64Array(size);
    rest = new Float64Array(size);
    apply(vector, rest);
    applyTransposed(vector, other);
    addScaled(rest, 1, other);
    tridiagonal.values[step * (steps + 1)] = dot(vector, rest);
    if (step > 0) for (const back of [1, steps]) tridiagonal.values[step * (steps + 1) - back] = length;
    basis.push(vector);
    for (const earlier of [...basis].reverse()) addScaled(rest, -dot(earlier, rest), earlier);
  }
  const { values, vectors } = symmetricEigen(tridiagonal);
  const lines = Array.from(values, (value, index) => ({
    size: Math.abs(value),
    count: Math.max(1, size * vectors.values[index * steps] ** 2),
  })).sort((a, b) => b.size - a.size);
  let passed = 0;
  const ranks = Float32Array.from(lines, ({ count }) => {
    passed += count;
    return passed - (count - 1) / 2;
  });
  return { ranks, sizes: Float32Array.from(lines, (line) => line.size / lines[0].size) };
});
