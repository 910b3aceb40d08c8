// Reweighted Gauss-Newton on the rim's Laplace transforms. The medium that it finds supplies the tail. It is not in the paper.
import { addLowerGram, factorCholesky, reserveBlocks, solveFactored } from '../../../compute/dense-blocks';
import { type Pool, type RunOptions, stepOf } from '../../../compute/pool';
import { defineTask } from '../../../compute/task';
import { rowsOf, transposeTimesVector } from '../../../math/dense/matrix';
import { clamp } from '../../../math/scalar';
import { dot, norm } from '../../../math/vectors';
import { InputError } from '../../../model/errors';
import { depthInGrid, nodeCount, type Tank } from '../tank';
import { checkedLogRatios, type Traces } from '../traces';
import { laplaceField } from './laplace-field';
import type { LayerParameters } from './parameters';
import { smoothed } from './smooth';

/** The equations of one rate, each divided by its datum's scale. The unknown is the contrast before smoothing. */
interface Equations {
  /** As [receiver][node]. */
  readonly slopes: Float64Array;
  readonly targets: Float64Array;
  readonly misfit: number;
}

/** Strong data count for less, since their error grows with them. */
const scaleOf = (measured: number) => 1 + 10 * Math.abs(measured);

export const linearise = defineTask(
  'wave-scattering.linearise',
  (input: {
    tank: Tank;
    contrast: Float64Array;
    rate: number;
    receivers: readonly number[];
    measured: Float64Array;
  }): Equations => {
    const { tank, contrast, receivers, measured } = input;
    const { logs, slopes } = laplaceField(
      tank,
      contrast.map((value) => 1 + value),
      input.rate,
      receivers,
    );
    const residuals = measured.map((value, index) => (value - logs[receivers[index]]) / scaleOf(value));
    const targets = residuals.slice();
    for (const [index, row] of rowsOf(slopes).entries()) {
      const scale = scaleOf(measured[index]);
      for (let node = 0; node < row.length; node++) row[node] /= scale;
      targets[index] += dot(row, contrast);
      row.set(smoothed(row, tank.grid));
    }
    return { slopes: slopes.values, targets, misfit: norm(residuals) };
  },
);

/** So much weight is left to a node without contrast. */
const weightFloor = 0.01;

/** They favour compact bodies and undo the loss with depth. The two outer rings stay empty. */
function nodeWeights({ grid }: Tank, contrast: Float64Array, slopes: Float64Array): Float64Array {
  const squares = new Float64Array(contrast.length);
  for (let start = 0; start < slopes.length; start += squares.length)
    for (let node = 0; node < squares.length; node++) squares[node] += slopes[start + node] ** 2;
  const peak = contrast.reduce((most, value) => Math.max(most, value), 1e-9);
  return smoothed(contrast, grid).map((value, node) =>
    depthInGrid(grid, node) < 2 || squares[node] === 0 ? 0 : Math.sqrt((value / peak + weightFloor) / squares[node]),
  );
}

/** The damped solution of least weighted norm, smoothed and kept between 0 and `most`. */
export const updateContrast = defineTask(
  'wave-scattering.update',
  (input: { tank: Tank; contrast: Float64Array; equations: readonly Equations[]; damping: number; most: number }) => {
    const { tank, contrast, equations } = input;
    const count = equations.length * equations[0].targets.length;
    const { slopes, gram, shares } = reserveBlocks({
      slopes: [count, contrast.length],
      gram: [count, count],
      shares: [count, 1],
    });
    for (const [index, ofRate] of equations.entries()) {
      slopes.values.set(ofRate.slopes, index * ofRate.slopes.length);
      shares.values.set(ofRate.targets, index * ofRate.targets.length);
    }
    const roots = nodeWeights(tank, contrast, slopes.values).map(Math.sqrt);
    for (const row of rowsOf(slopes)) for (let node = 0; node < row.length; node++) row[node] *= roots[node];
    addLowerGram(gram, 1, slopes);
    const trace = dot(slopes.values, slopes.values);
    for (let row = 0; row < count; row++) gram.values[row * (count + 1)] += input.damping * trace;
    if (!factorCholesky(gram))
      throw new InputError('The fit is singular. Raise fitDamping, and check the rates’ unit.');
    solveFactored(gram, shares);
    const rough = transposeTimesVector(slopes, shares.values).map((value, node) => value * roots[node]);
    return smoothed(rough, tank.grid).map((value) => clamp(value, 0, input.most));
  },
);

export interface MediumFit {
  /** c after each step. */
  readonly media: readonly Float64Array[];
  /** Before each step, as a share of the first. */
  readonly misfits: readonly number[];
}

const firstDamping = 0.03;
const dampingFall = 0.3;

export async function fitMedium(
  data: Traces,
  parameters: LayerParameters,
  pool: Pool,
  options: RunOptions,
): Promise<MediumFit> {
  const { fitMax, fitMin, fitLayers, fitSteps, fitDamping, cMax } = parameters;
  const { tank } = data;
  const isUsed = (_: number, receiver: number) => receiver % 2 === 0;
  const receivers = data.receivers.filter(isUsed);
  const ofRates = Array.from({ length: fitLayers }, (_, layer) => {
    const rate = fitMax * (fitMin / fitMax) ** (layer / Math.max(1, fitLayers - 1));
    return { tank, rate, receivers, measured: checkedLogRatios(data, rate).filter(isUsed) };
  });
  const media: Float64Array[] = [];
  const misfits: number[] = [];
  let contrast = new Float64Array(nodeCount(tank));
  for (let step = 0; step < fitSteps; step++) {
    const part = (from: number, to: number) => stepOf(options, (step + from) / fitSteps, (step + to) / fitSteps);
    const equations = await pool.map(
      linearise,
      ofRates.map((ofRate) => ({ ...ofRate, contrast })),
      part(0, 0.7),
    );
    const damping = Math.max(firstDamping * dampingFall ** step, fitDamping);
    contrast = await pool.run(updateContrast, { tank, contrast, equations, damping, most: cMax - 1 }, part(0.7, 1));
    misfits.push(norm(equations.map(({ misfit }) => misfit)));
    media.push(contrast.map((value) => 1 + value));
  }
  return { media, misfits: misfits.map((misfit) => misfit / (misfits[0] || 1)) };
}
