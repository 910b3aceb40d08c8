import type { Work } from '../../compute/resources';
import { InputError } from '../../model/errors';
import { positionAt } from '../../model/grid';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { refuseUnfinished } from '../shared/frame-checks';
import { pointsIn } from '../shared/plane-grid';
import { requireGrid } from '../shared/plane-maps';
import { depthInGrid, placeTolerance, type ScatteringSetup, type Tank, tankOf } from './tank';

export interface Traces {
  readonly tank: Tank;
  readonly timeStep: number;
  readonly times: number;
  /** The grid's node of each receiver. */
  readonly receivers: readonly number[];
  /** As [time][receiver]: with the specimen, and in the empty tank. */
  readonly traces: Float64Array;
  readonly reference: Float64Array;
  readonly tail?: Float64Array;
  readonly warnings: readonly string[];
}

export async function readTraces({ scan, setup, grid: given }: Problem<ScatteringSetup>, work: Work): Promise<Traces> {
  const tank = tankOf(requireGrid(given, 2, 'the receivers stand on the outer nodes'), setup.tank);
  const [columns, rows] = tank.grid.size;
  const rules = {
    receivers: { axes: ['receiver', 2], holds: 'the x and y of every rim node of the grid' },
    traces: { axes: ['time', 'receiver'], holds: 'the wave at each receiver' },
    reference: { axes: ['time', 'receiver'], holds: 'the wave at each receiver in the empty tank' },
    tail: { axes: [rows, columns], holds: 'ln(w / w_empty) at the rate sMax', isOptional: true },
  } as const;
  if (scan.kind === 'arrays' && scan.arrays.traces) refuseUnfinished(scan, scan.arrays.traces.shape[0], 'samples');
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const receivers = receiverNodes(tank, values.receivers, `data.receivers of ${scan.source.path}`);
  return { ...values, tank, receivers, timeStep: setup.timeStep, times: lengths.time, warnings };
}

function receiverNodes({ grid, cell }: Tank, places: Float64Array, name: string): number[] {
  const nodes = pointsIn(places).map((point, receiver) => {
    const indices = point.map((place, axis) => (place - positionAt(grid, axis, 0)) / cell);
    const [column, row] = indices.map(Math.round);
    const node = row * grid.size[0] + column;
    const isOnNode =
      Math.hypot(indices[0] - column, indices[1] - row) < placeTolerance && column >= 0 && column < grid.size[0];
    if (isOnNode && depthInGrid(grid, node) === 0) return node;
    throw new InputError(
      `In ${name}, receiver ${receiver} at (${point.join(', ')}) is on no rim node of the grid. Check both, and their unit.`,
    );
  });
  const needed = 2 * (grid.size[0] + grid.size[1]) - 4;
  if (nodes.length !== needed || new Set(nodes).size !== needed)
    throw new InputError(`${name} must list each of the grid’s ${needed} rim nodes once. It has ${nodes.length} rows.`);
  return nodes;
}

/** Σ exp(−rate · t) · u for each receiver. */
export function laplaceSums({ receivers, times, timeStep }: Traces, signals: Float64Array, rate: number): Float64Array {
  const sums = new Float64Array(receivers.length);
  for (let time = 0; time < times; time++) {
    const weight = Math.exp(-rate * time * timeStep);
    for (let receiver = 0; receiver < sums.length; receiver++)
      sums[receiver] += weight * signals[time * sums.length + receiver];
  }
  return sums;
}

/** m(s) = ln(w / w_empty) for each receiver; NaN where a transform is not positive. */
export function logRatios(data: Traces, rate: number): Float64Array {
  const empty = laplaceSums(data, data.reference, rate);
  return laplaceSums(data, data.traces, rate).map((sum, receiver) =>
    sum > 0 && empty[receiver] > 0 ? Math.log(sum / empty[receiver]) : Number.NaN,
  );
}

export function checkedLogRatios(data: Traces, rate: number): Float64Array {
  const ratios = logRatios(data, rate);
  const faulty = ratios.findIndex(Number.isNaN);
  if (faulty < 0) return ratios;
  throw new InputError(
    `At receiver ${faulty}, the Laplace transform of data.traces or data.reference is not positive at the rate ${rate.toPrecision(3)}. ` +
      'Set all noise before the first arrival to 0, and check the sign and the units.',
  );
}
