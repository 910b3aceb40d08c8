import type { TaskContext } from '../../compute/task';
import { type Eigenpairs, symmetricEigen } from '../../math/dense/eigen';
import { gramOfRows, type Matrix, timesVector, transposed, transposeTimesVector } from '../../math/dense/matrix';
import { dot, norm } from '../../math/vectors';
import type { GalerkinModel, Prediction } from './galerkin-model';
import type { GalerkinSettings } from './parameters';

/** The unknowns q, with the weighted residuals R and their Jacobian K. */
interface State {
  readonly unknowns: Float64Array;
  readonly prediction: Prediction;
  readonly residuals: Float64Array;
  readonly jacobian: Matrix;
}

export interface Step {
  readonly lambda: number;
  /** |R| after it, over the norm of the weighted readings. */
  readonly misfit: number;
}

/** It stops once the step is this share of the unknowns. */
const leastStep = 1e-4;

/** Minimises |R|² + λ |q|², from the nominal slab. `noise` is the deviation of a reading, as a fraction of it. */
export function fitReadings(
  model: GalerkinModel,
  readings: Float64Array,
  noise: number,
  settings: GalerkinSettings,
  context: TaskContext,
) {
  const weights = readings.map((reading) => (settings.weighting === 'relative' ? 1 / reading : 1));
  const size = norm(readings.map((reading, index) => weights[index] * reading));
  const stateAt = (unknowns: Float64Array): State => {
    const prediction = model.predict(unknowns);
    const { jacobian } = prediction;
    return {
      unknowns,
      prediction,
      residuals: prediction.readings.map((predicted, index) => weights[index] * (predicted - readings[index])),
      jacobian: {
        ...jacobian,
        values: jacobian.values.map((value, at) => value * weights[Math.floor(at / jacobian.columns)]),
      },
    };
  };
  let state = stateAt(new Float64Array(model.unknowns));
  const steps: Step[] = [];
  while (steps.length < settings.iterations) {
    context.throwIfCancelled();
    context.reportProgress(steps.length / settings.iterations);
    const normal = symmetricEigen(gramOfRows(transposed(state.jacobian)));
    const lambda =
      settings.lambda === 'auto'
        ? lambdaFor(state, normal, noise * size)
        : settings.lambda * settings.lambdaDecay ** steps.length;
    const components = timesVector(normal.vectors, gradientOf(state, lambda));
    const direction = transposeTimesVector(
      normal.vectors,
      components.map((component, k) => -component / (Math.max(0, normal.values[k]) + lambda)),
    );
    const next = searchLine(state, direction, lambda, settings, (unknowns) =>
      model.allows(unknowns) ? stateAt(unknowns) : undefined,
    );
    if (!next) break;
    state = next;
    steps.push({ lambda, misfit: norm(state.residuals) / size });
    if (norm(direction) <= leastStep * norm(state.unknowns)) break;
  }
  return { unknowns: state.unknowns, prediction: state.prediction, steps };
}

const gradientOf = ({ jacobian, residuals, unknowns }: State, lambda: number) =>
  transposeTimesVector(jacobian, residuals).map((slope, index) => slope + lambda * unknowns[index]);

const costOf = ({ residuals, unknowns }: State, lambda: number) =>
  (dot(residuals, residuals) + lambda * dot(unknowns, unknowns)) / 2;

const halvings = 11;
const sufficientShare = 1e-4;
const flattening = 0.99;

/** Halves the step until the profile stays positive. Splines must also lower the cost (5.9) and the gradient (5.10). */
function searchLine(
  from: State,
  direction: Float64Array,
  lambda: number,
  { step, basis }: GalerkinSettings,
  stateAt: (unknowns: Float64Array) => State | undefined,
): State | undefined {
  const gradient = gradientOf(from, lambda);
  for (let halving = 0; halving <= halvings; halving++) {
    const length = step / 2 ** halving;
    const trial = stateAt(from.unknowns.map((value, index) => value + length * direction[index]));
    if (!trial) continue;
    const isLower = costOf(trial, lambda) <= costOf(from, lambda) + sufficientShare * length * dot(gradient, direction);
    const isFlatter = norm(gradientOf(trial, lambda)) <= flattening * norm(gradient);
    if (basis === 'discontinuous' || (isLower && isFlatter)) return trial;
  }
  return undefined;
}

const rungs = 61;
const rungsPerDecade = 10;
/** λ stays above this many times a reading's variance. Without that floor the iteration may diverge. */
const floorFactor = 100;
const slack = 1.1;

/** The largest λ of a ladder at which the linearised problem fits to the noise, or nearly as well as it can. */
function lambdaFor({ jacobian, residuals, unknowns }: State, { values, vectors }: Eigenpairs, target: number): number {
  const data = timesVector(jacobian, unknowns).map((value, index) => value - residuals[index]);
  const components = timesVector(vectors, transposeTimesVector(jacobian, data));
  const misfitAt = (lambda: number) => {
    const explained = values.reduce(
      (sum, value, k) => sum + (components[k] ** 2 * (value + 2 * lambda)) / (value + lambda) ** 2,
      0,
    );
    return Math.sqrt(Math.max(0, dot(data, data) - explained));
  };
  const floor = (floorFactor * target ** 2) / data.length;
  const ladder = Array.from({ length: rungs }, (_, rung) =>
    Math.max(values[0] * 10 ** (-rung / rungsPerDecade), floor),
  );
  const wanted = slack * Math.max(target, misfitAt(ladder[rungs - 1]));
  return ladder.find((lambda) => misfitAt(lambda) <= wanted) ?? ladder[rungs - 1];
}
