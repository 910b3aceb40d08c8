import { defineTask } from '../../compute/task';
import type { Matrix } from '../../math/dense/matrix';
import { dot } from '../../math/vectors';
import { photonChances } from './probes';

/** Equation (11), for two diagonal operators of one length. */
export function fidelity(one: ArrayLike<number>, other: ArrayLike<number>): number {
  let [overlap, oneSum, otherSum] = [0, 0, 0];
  for (let photon = 0; photon < one.length; photon++) {
    overlap += Math.sqrt(one[photon] * other[photon]);
    oneSum += one[photon];
    otherSum += other[photon];
  }
  return overlap ** 2 / (oneSum * otherSum) || 0;
}

/** An outcome that is never more likely than this is too rare to be judged. */
const leastJudgedChance = 0.05;

/** For each outcome of two POVMs of [outcome][photon], over the photon numbers that the probes reach. NaN if it is rare. */
export function fidelities(
  povm: Float32Array,
  model: Float32Array,
  photons: number,
  largestMean: number,
): Float64Array {
  const probed = (values: Float32Array, outcome: number) =>
    values.subarray(outcome * photons, outcome * photons + Math.min(photons, Math.floor(largestMean) + 1));
  return new Float64Array(povm.length / photons).map((_, outcome) => {
    const expected = probed(model, outcome);
    return expected.some((chance) => chance > leastJudgedChance)
      ? fidelity(probed(povm, outcome), expected)
      : Number.NaN;
  });
}

const rescaleAbove = 1e100;

/** The Wigner function of a diagonal operator at a radius of phase space. The Laguerre recurrence carries its own exponent. */
export function wigner(diagonal: ArrayLike<number>, radius: number): number {
  let [before, term, sum, exponent] = [0, 1, 0, -radius * radius];
  for (let photon = 0; photon < diagonal.length; photon++) {
    sum += diagonal[photon] * term;
    const next = ((2 * radius * radius - 2 * photon - 1) * term - photon * before) / (photon + 1);
    before = term;
    term = next;
    if (Math.abs(term) > rescaleAbove) {
      [before, term, sum] = [before / rescaleAbove, term / rescaleAbove, sum / rescaleAbove];
      exponent += Math.log(rescaleAbove);
    }
  }
  return (sum * Math.exp(exponent)) / Math.PI;
}

interface Appraisal {
  /** Both as [outcome][photon]. */
  readonly povm: Float32Array;
  readonly model: Float32Array;
  readonly photons: number;
  readonly outcome: number;
  readonly means: Float64Array;
  readonly trials: Float64Array;
  readonly frequencies: Matrix;
  readonly largestMean: number;
}

const wignerRadii = 200;
const leastVisibleChance = 1e-3;

/** Everything about a tomogram that takes a pass over its photon numbers. */
export const appraisePovm = defineTask('povm.appraise', (input: Appraisal) => {
  const { povm, model, photons, outcome } = input;
  const [found, expected] = [povm, model].map((values) => values.subarray(outcome * photons, (outcome + 1) * photons));
  const last = expected.reduce((most, chance, photon) => (chance > leastVisibleChance ? photon : most), 0);
  const reach = Math.sqrt(2 * last) + 2;
  const radii = new Float32Array(wignerRadii).map((_, index) => (reach * index) / (wignerRadii - 1));
  return {
    fidelities: fidelities(povm, model, photons, input.largestMean),
    residuals: residualsInShotNoise(input),
    wigner: {
      radii,
      found: radii.map((radius) => wigner(found, radius)),
      expected: radii.map((radius) => wigner(expected, radius)),
    },
  };
});

/** F Π − P, as [probe][outcome]. An outcome that hardly occurs has the noise of one count. */
function residualsInShotNoise({ povm, photons, means, trials, frequencies }: Appraisal): Float32Array {
  const residuals = new Float32Array(frequencies.values.length);
  for (const [probe, mean] of means.entries()) {
    const { first, end, chances } = photonChances(mean, photons);
    for (let outcome = 0; outcome < frequencies.columns; outcome++) {
      const at = probe * frequencies.columns + outcome;
      const fitted = dot(chances, povm.subarray(outcome * photons + first, outcome * photons + end));
      const deviation = Math.sqrt(Math.max(1, trials[probe] * fitted * (1 - fitted))) / trials[probe];
      residuals[at] = (fitted - frequencies.values[at]) / deviation;
    }
  }
  return residuals;
}
