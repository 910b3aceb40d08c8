// Algorithm 1 of Yoon et al. (2018): projected gradient steps under a diagonal bound on the curvature, with momentum.
// Images are [material][pixel], with the metal first.
import { lanes, loadSparseLanes } from '../../compute/sparse-lanes';
import { defineTask } from '../../compute/task';
import { type Matrix, matrixFromRows, rowOf, rowsOf, zeroMatrix } from '../../math/dense/matrix';
import { addDifferencesTransposed, differencesOf } from '../../math/differences';
import { clamp } from '../../math/scalar';
import { multiplySparse } from '../../math/sparse';
import { dot } from '../../math/vectors';
import { gaussianLikelihood, informationOn, type Likelihood, type Measured, poissonLikelihood } from './likelihoods';
import type { FitSettings, Weights } from './parameters';
import type { PipeSystem } from './system';

/** The paper's (84): titanium stops as much as about seven times its volume of water. */
export const metalAsLiquid = 7;

export interface FitJob {
  readonly system: PipeSystem;
  readonly measured: Measured;
  readonly settings: FitSettings;
  /** Where the metal is thought to be; the wall alone if absent. The rest of the bore starts full of liquid. */
  readonly metal?: Float32Array;
}

export interface Fit {
  /** As [material][pixel]. The baseline leaves the metal at 0. */
  readonly images: Float32Array;
  /** Before each iteration. It need not fall at every step. */
  readonly costs: Float64Array;
  readonly seconds: number;
}

export const fitFractions = defineTask('electron-beam.fit', (job: FitJob, context): Fit => {
  const { system, measured, settings } = job;
  const started = performance.now();
  const likelihood = settings.projection
    ? gaussianLikelihood(measured, settings.modeShift)
    : poissonLikelihood(measured);
  const expand = costExpander(system, likelihood, settings);
  let images = startOf(job);
  const ahead = { ...images, values: images.values.slice() };
  const costs = new Float64Array(settings.iterations);
  let pace = 1;
  for (let iteration = 0; iteration < costs.length; iteration++) {
    context.throwIfCancelled();
    context.reportProgress(iteration / costs.length);
    const expansion = expand(ahead);
    costs[iteration] = expansion.cost;
    const next = projectedStep(ahead, expansion, system.support, settings);
    const isUphill = dot(expansion.gradient.values, next.values) > dot(expansion.gradient.values, images.values);
    const before = settings.momentum && !isUphill ? pace : 1;
    pace = (1 + Math.sqrt(1 + 4 * before ** 2)) / 2;
    extrapolate(ahead.values, images.values, next.values, (before - 1) / pace);
    images = next;
  }
  return { images: Float32Array.from(images.values), costs, seconds: (performance.now() - started) / 1000 };
});

function extrapolate(target: Float64Array, from: Float64Array, through: Float64Array, beyond: number): void {
  for (let i = 0; i < target.length; i++) target[i] = through[i] + beyond * (through[i] - from[i]);
}

function startOf({ system: { wall, bore }, settings, metal }: FitJob): Matrix {
  if (!settings.projection)
    return matrixFromRows([wall.map(() => 0), wall.map((share, pixel) => metalAsLiquid * share + bore[pixel])]);
  if (!metal) return matrixFromRows([wall, bore]);
  return matrixFromRows([metal, bore.map((share, pixel) => Math.min(share, 1 - metal[pixel]))]);
}

interface Expansion {
  readonly cost: number;
  readonly gradient: Matrix;
  readonly curvature: Matrix;
}

/** A function that gives the cost of two images with its derivatives (51, 65, 77), which last until its next call. */
function costExpander(
  { matrix, grid }: PipeSystem,
  likelihood: Likelihood,
  settings: FitSettings,
): (images: Matrix) => Expansion {
  const { rows: rays, columns: pixels } = matrix;
  const chords = multiplySparse(matrix, new Float64Array(pixels).fill(1));
  const projector = loadSparseLanes(matrix);
  const [lengths, slopes, bounds] = [0, 1, 2].map(() => zeroMatrix(2, rays));
  const [gradient, curvature] = [0, 1].map(() => zeroMatrix(2, pixels));
  const addRoughness = roughnessOf(grid.size, settings.delta);
  return (images) => {
    toLanes(images, projector.onColumns, 0);
    projector.multiply();
    fromLanes(projector.onRows, 0, lengths);
    let cost = likelihood(lengths, slopes, bounds);
    for (const row of rowsOf(bounds)) for (let ray = 0; ray < rays; ray++) row[ray] *= chords[ray];
    toLanes(slopes, projector.onRows, 0);
    toLanes(bounds, projector.onRows, 2);
    projector.multiplyTransposed();
    fromLanes(projector.onColumns, 0, gradient);
    fromLanes(projector.onColumns, 2, curvature);
    for (const [material, weight] of [settings.metalSmoothing, settings.liquidSmoothing].entries())
      cost += addRoughness(rowOf(images, material), weight, rowOf(gradient, material), rowOf(curvature, material));
    return { cost: cost + settings.metalSparsity * countAboveZero(rowOf(images, 0)), gradient, curvature };
  };
}

function countAboveZero(values: Float64Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > 0) count++;
  return count;
}

function toLanes({ columns, values }: Matrix, target: Float32Array, lane: number): void {
  for (let i = 0; i < columns; i++) {
    target[lanes * i + lane] = values[i];
    target[lanes * i + lane + 1] = values[columns + i];
  }
}

function fromLanes(source: Float32Array, lane: number, { columns, values }: Matrix): void {
  for (let i = 0; i < columns; i++) {
    values[i] = source[lanes * i + lane];
    values[columns + i] = source[lanes * i + lane + 1];
  }
}

/** No eigenvalue of DᵀD, for the differences D in an image, is larger. */
const steepestBend = 8;

/** A function that gives weight · Σ δ² (√(1 + t²/δ²) − 1) over an image's differences t (74), and adds its derivatives. */
function roughnessOf([columns, rows]: readonly number[], delta: number) {
  const shape = { columns, rows };
  const steps = new Float64Array(2 * columns * rows);
  return (image: Float64Array, weight: number, gradient: Float64Array, curvature: Float64Array): number => {
    differencesOf(image, shape, steps);
    let sum = 0;
    for (let edge = 0; edge < steps.length; edge++) {
      if (steps[edge] === 0) continue;
      const root = Math.sqrt(1 + (steps[edge] * steps[edge]) / (delta * delta));
      sum += root - 1;
      steps[edge] /= root;
    }
    addDifferencesTransposed(gradient, weight, steps, shape);
    for (let pixel = 0; pixel < curvature.length; pixel++) curvature[pixel] += steepestBend * weight;
    return weight * delta ** 2 * sum;
  };
}

/** One step down from `images`, with faint metal dropped (82), and both shares brought within their limits (67, 69). */
function projectedStep(
  images: Matrix,
  { gradient, curvature }: Expansion,
  support: Int32Array,
  settings: FitSettings,
): Matrix {
  const { projection, metalSparsity } = settings;
  const pixels = images.columns;
  const next = zeroMatrix(2, pixels);
  const stepped = (i: number) => Math.max(0, images.values[i] - (gradient.values[i] / curvature.values[i] || 0));
  for (const pixel of support) {
    const liquid = stepped(pixels + pixel);
    if (!projection) {
      next.values[pixels + pixel] = liquid;
      continue;
    }
    const metal = stepped(pixel) * curvature.values[pixel] < metalSparsity ? 0 : stepped(pixel);
    const cut = projection === 'closest' ? Math.max(0, metal + liquid - 1) / 2 : 0;
    next.values[pixel] = clamp(metal - cut, 0, 1);
    next.values[pixels + pixel] = clamp(liquid - cut, 0, projection === 'twoDirection' ? 1 - next.values[pixel] : 1);
  }
  return next;
}

/**
 * Weights in proportion to the noise of the gradient at the start. On the paper's phantom at 20 kW they come to about
 * the values that it sets by hand.
 */
export const chooseWeights = defineTask(
  'electron-beam.weights',
  (input: Pick<FitJob, 'system' | 'measured'> & { delta: number }): Weights => {
    const { matrix, wall, bore, support } = input.system;
    const lengths = matrixFromRows([wall, bore].map((image) => multiplySparse(matrix, image)));
    const information = informationOn(input.measured, lengths);
    const rounded = (weight: number) => Number(weight.toPrecision(4));
    const ones = new Float64Array(matrix.columns).fill(1);
    const squares = multiplySparse({ ...matrix, values: matrix.values.map((length) => length * length) }, ones);
    const [metalNoise, liquidNoise] = information.map((row) => Math.sqrt(dot(row, squares) / support.length));
    return {
      metalSmoothing: rounded((1.3 * metalNoise) / input.delta),
      liquidSmoothing: rounded((5 * liquidNoise) / input.delta),
      metalSparsity: rounded(dot(information[0], multiplySparse(matrix, ones)) / support.length),
    };
  },
);
