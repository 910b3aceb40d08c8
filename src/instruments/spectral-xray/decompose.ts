// The Bregman iteration of Abascal, Ducros and Peyrin (2017), whose equations the numbers refer to.
import { defineTask, type TaskContext } from '../../compute/task';
import { type Matrix, matrixOf, rowOf, rowsOf, zeroMatrix } from '../../math/dense/matrix';
import { addScaled } from '../../math/vectors';
import type { MeasuredView } from './counts';
import { misfitOf } from './misfit';
import { type Cost, descend, newtonDirection } from './newton';
import type { FitSettings } from './parameters';
import { pullOnValues, pushedBy, regularizerOf } from './penalties';
import { multiplyBlocks } from './pixel-blocks';
import { type Split, splitsOf } from './splits';

export interface Round {
  /** The mean squared residual, in units of the noise. */
  readonly misfit: number;
  readonly newtonSteps: number;
  /** As [material][pixel]; only if they were asked for. */
  readonly masses?: Float32Array;
}

export interface Decomposition {
  /** As [material][pixel], in g/cm². */
  readonly masses: Float32Array;
  readonly rounds: readonly Round[];
  readonly seconds: number;
}

interface Job {
  readonly view: MeasuredView;
  readonly settings: FitSettings;
  readonly keepsRounds?: boolean;
}

/** The first round is far too smooth. Each further one gives back detail, until the fit reaches the noise. */
function decompose({ view, settings, keepsRounds }: Job, context: TaskContext): Decomposition {
  const started = performance.now();
  const masses = matrixOf(settings.weights.length, view.counts.columns, () => settings.initial);
  /** The paper's α ξ. */
  const push = zeroMatrix(masses.rows, masses.columns);
  const cost = costOf(view, settings, push, context.throwIfCancelled);
  const result = () =>
    Float32Array.from(settings.nonNegative ? masses.values.map((mass) => Math.max(mass, 0)) : masses.values);
  const rounds: Round[] = [];
  let splits: Split[] | undefined;
  while (rounds.length < settings.iterations) {
    if (!settings.warmStart) masses.values.fill(settings.initial);
    const mostSteps = rounds.length === 0 ? settings.firstIterations : settings.innerIterations;
    const predicted = settings.update === 'linearised' ? takeWholeStep(cost, masses) : undefined;
    const newtonSteps = predicted ? 1 : descend(cost, masses, mostSteps, settings.psi);
    const data = cost.misfit.linearise(masses);
    const misfit = (2 * data.value) / view.counts.values.length;
    rounds.push({ misfit, newtonSteps, ...(keepsRounds && { masses: result() }) });
    if (!(misfit > settings.tolerance)) break;
    context.reportProgress(rounds.length / (rounds.length + usualRounds));

    addScaled(push.values, -1, predicted ?? data.gradient.values);
    if (!splits) {
      splits = splitsOf(settings, masses, data.blocks, view.shape);
      for (const { material, penalty } of splits) cost.penalties[material].push(penalty);
    }
    for (const { material, renew } of splits) renew(rowOf(masses, material), rowOf(push, material));
  }
  return { masses: result(), rounds, seconds: (performance.now() - started) / 1000 };
}

/** For the progress bar, as the number of rounds is not known beforehand. */
const usualRounds = 2;

export const decomposeView = defineTask('spectral-xray.decompose', decompose);

function costOf(view: MeasuredView, settings: FitSettings, push: Matrix, throwIfCancelled: () => void): Cost {
  const { alpha, kappa, epsilon, regularizers, weights } = settings;
  const penalties = rowsOf(push).map((own, material) => [
    ...regularizerOf(regularizers[material], alpha * weights[material], epsilon, view.shape),
    pullOnValues(alpha * kappa, new Float64Array(own.length)),
    pushedBy(own),
  ]);
  return { misfit: misfitOf(view), penalties, shape: view.shape, throwIfCancelled };
}

/** The linearised update (22). It gives the data's gradient after the step, as predicted from before it. */
function takeWholeStep(cost: Cost, masses: Matrix): Float64Array {
  const { direction, data } = newtonDirection(cost, masses);
  addScaled(masses.values, 1, direction);
  const predicted = new Float64Array(direction.length);
  multiplyBlocks(data.blocks, direction, predicted);
  addScaled(predicted, 1, data.gradient.values);
  return predicted;
}
