import { defineTask } from '../../../compute/task';
import { addScaled, norm } from '../../../math/vectors';
import { InputError } from '../../../model/errors';
import { nodeCount } from '../tank';
import { checkedLogRatios, type Traces } from '../traces';
import { laplaceField } from './laplace-field';
import { Interior, type Layer, layerSolver } from './layer-equation';
import type { LayerParameters } from './parameters';
import { smoothed } from './smooth';

interface Stripping {
  readonly data: Traces;
  readonly parameters: LayerParameters;
  /** The fitted c, from which the tail is made. */
  readonly medium?: Float64Array;
}

export interface StrippedLayers {
  /** c after each layer, with its relative change, and that of the tail's gradient. */
  readonly layers: readonly {
    readonly coefficients: Float32Array;
    readonly change: number;
    readonly tailChange: number;
  }[];
  /** ln(w / w_empty) at the highest rate, as it was last used, and at the lowest. */
  readonly tail: Float32Array;
  readonly logField: Float32Array;
}

/** The paper's (7.3) hardens the weight from layer to layer. */
function layerAt({ sMax, sMin, layers, schedule }: LayerParameters, index: number): Layer & { passes: number } {
  const thickness = (sMax - sMin) / layers;
  const rates = { high: sMax - index * thickness, thickness };
  if (schedule === 'plain' || index < 2) return { ...rates, lambda: 20, epsilon: 0, passes: 4 };
  if (index < 5) return { ...rates, lambda: 200, epsilon: 0.001, passes: 4 };
  return { ...rates, lambda: 2000, epsilon: index < 7 ? 0.01 : 0.1, passes: index < 9 ? 4 : 7 };
}

/** Turns ln(w / w_empty) into v = ln w / s² and back, with heights counted from the grid's top row. */
function conversionsFor({ tank, receivers }: Traces) {
  const [columns, rows] = tank.grid.size;
  const heightOf = (node: number) => (Math.floor(node / columns) - rows + 1) * tank.cell;
  const scaled = (log: number, node: number, rate: number) => (log + rate * heightOf(node)) / rate ** 2;
  return {
    fromLogs: (logs: Float64Array, rate: number) => logs.map((log, node) => scaled(log, node, rate)),
    toLogs: (field: Float64Array, rate: number) =>
      Float32Array.from(field, (value, node) => rate ** 2 * value - rate * heightOf(node)),
    /** 0 inside. */
    onRim(ratios: Float64Array, rate: number) {
      const field = new Float64Array(columns * rows);
      for (const [receiver, node] of receivers.entries()) field[node] = scaled(ratios[receiver], node, rate);
      return field;
    },
  };
}

/** Values below it are taken for errors, as in the paper. */
const leastCoefficient = 0.5;

/** c = Δv + s² |∇v|², and 1 on the rim. */
function coefficientsOf(
  interior: Interior,
  field: Float64Array,
  rate: number,
  { cMax, tail }: LayerParameters,
): Float64Array {
  const squares = interior.squaredSlope(field);
  const contrast = new Float64Array(field.length);
  for (const [row, curvature] of interior.laplacian(field).entries()) {
    const coefficient = curvature + rate ** 2 * squares[row];
    if (!Number.isFinite(coefficient))
      throw new InputError('The layers ran away. Take more layers, or a narrower band of rates.');
    contrast[interior.nodes[row]] = coefficient < leastCoefficient ? 0 : Math.min(coefficient, cMax) - 1;
  }
  return (tail === 'paper' ? smoothed(contrast, interior.grid) : contrast).map((value) => 1 + value);
}

const plus = (values: Float64Array, factor: number, added: Float64Array) =>
  values.map((value, i) => value + factor * added[i]);
const relativeChange = (now: readonly Float64Array[], before: readonly Float64Array[]) =>
  norm(now.map((part, index) => norm(plus(part, -1, before[index])))) / (norm(now.map(norm)) || 1);

/** Section 5 of the paper: from the tail at the highest rate, down through the layers. */
export const stripLayers = defineTask('wave-scattering.strip', (input: Stripping, context): StrippedLayers => {
  const { data, parameters, medium } = input;
  const { sMax, sMin } = parameters;
  const interior = new Interior(data.tank.grid);
  const { fromLogs, toLogs, onRim } = conversionsFor(data);
  const rimAt = (rate: number) => onRim(checkedLogRatios(data, rate), rate);
  const tailOf = (coefficients: Float64Array) => fromLogs(laplaceField(data.tank, coefficients, sMax).logs, sMax);
  const zeros = () => new Float64Array(nodeCount(data.tank));
  const given = parameters.tail === 'given' && data.tail ? fromLogs(data.tail, sMax) : zeros();
  /** The integral of q over the layers so far. */
  const stripped = zeros();
  let tail: Float64Array = medium ? tailOf(medium) : given;
  let slope: Float64Array = zeros();
  let coefficients: Float64Array = zeros().fill(1);

  const layers = Array.from({ length: parameters.layers }, (_, index) => {
    context.reportProgress(index / parameters.layers);
    const layer = layerAt(parameters, index);
    const low = layer.high - layer.thickness;
    const rim = plus(rimAt(layer.high), -1, rimAt(low)).map((rise) => rise / layer.thickness);
    const solverNow = () => layerSolver(interior, layer, plus(tail, -1, stripped), rim);
    const before = { coefficients, tail };
    let solve = solverNow();
    for (let pass = 0; pass < layer.passes; pass++) {
      context.throwIfCancelled();
      if (parameters.tail === 'paper' && pass > 0) {
        tail = tailOf(coefficients);
        solve = solverNow();
      }
      slope = solve(slope);
      coefficients = coefficientsOf(interior, plus(plus(tail, -1, stripped), -layer.thickness, slope), low, parameters);
    }
    addScaled(stripped, layer.thickness, slope);
    return {
      coefficients: Float32Array.from(coefficients),
      change: relativeChange([coefficients], [before.coefficients]),
      tailChange: relativeChange(interior.gradient(tail), interior.gradient(before.tail)),
    };
  });
  return { layers, tail: toLogs(tail, sMax), logField: toLogs(plus(tail, -1, stripped), sMin) };
});
