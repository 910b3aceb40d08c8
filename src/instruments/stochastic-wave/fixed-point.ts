import { defineTask } from '../../compute/task';
import { adam } from '../../math/adam';
import { conjugateGradients, type Product } from '../../math/krylov';
import { seededRandom } from '../../math/random';
import { addScaled, norm } from '../../math/vectors';
import { InputError } from '../../model/errors';
import { type Functional, freeze, functionalOf, type Quadratic, shakingOf } from './functional';
import { fillForce, type MembraneSetup, rimNodes, sides } from './membrane';
import type { CarlemanParameters } from './parameters';
import { preconditionerOf } from './preconditioner';
import { meanOfShots, type RimRecords, type Shot } from './rim-records';

export interface Recovering {
  readonly records: RimRecords;
  readonly setup: MembraneSetup;
  readonly parameters: CarlemanParameters;
}

export interface Recovery {
  /** The mean over the runs, as [time][y][x]. */
  readonly field: Float32Array;
  /** Each run's starting shape, and how much each of its fixed-point steps changed that, as a share of it. */
  readonly runs: readonly { readonly shape: Float32Array; readonly changes: readonly number[] }[];
}

/** Each shot with its recorded kicks; or else the mean shot with drawn kicks, in opposite pairs. */
function runsOf({ records: { shots, times }, setup, parameters: { paths, seed } }: Recovering): Required<Shot>[] {
  const recorded = shots.flatMap(({ value, slope, kicks }) => (kicks ? [{ value, slope, kicks }] : []));
  if (recorded.length > 0) return recorded;
  const [value, slope] = [meanOfShots(shots, 'value'), meanOfShots(shots, 'slope')];
  if (paths === 0) return [{ value, slope, kicks: new Float64Array(times - 1) }];
  return Array.from({ length: paths }, (_, path) => {
    const random = seededRandom(seed, path >> 1);
    const kickAt = (_: unknown, time: number) =>
      (-1) ** path * random.normal() * Math.sqrt(setup.timeStep / (time === 0 ? 2 : 1));
    return { value, slope, kicks: Float64Array.from({ length: times - 1 }, kickAt) };
  });
}

/** Writes the rim, and the nodes just inside the slope sensors, into the field. It gives 1 for each node that stays free. */
function pinKnownNodes(
  field: Float64Array,
  { value, slope }: Shot,
  { records: { grid, times }, setup }: Recovering,
): Uint8Array {
  const [columns, rows] = grid.size;
  const [rim, sloped] = [rimNodes(grid, sides), rimNodes(grid, setup.slopeSides)];
  const free = new Uint8Array(field.length).fill(1);
  for (let time = 0; time < times; time++) {
    const placeOf = (column: number, row: number) => (time * rows + row) * columns + column;
    for (const [sensor, { column, row }] of rim.entries()) {
      field[placeOf(column, row)] = value[time * rim.length + sensor];
      free[placeOf(column, row)] = 0;
    }
    for (const [sensor, { column, row, inward, depth }] of sloped.entries()) {
      const [x, y] = [column + inward[0], row + inward[1]];
      if (x % (columns - 1) === 0 || y % (rows - 1) === 0) continue;
      const height = field[placeOf(column, row)] - depth * slope[time * sloped.length + sensor];
      const inner = placeOf(x, y);
      field[inner] = free[inner] ? height : (field[inner] + height) / 2;
      free[inner] = 0;
    }
  }
  return free;
}

/** What all the linear problems of a scan share. */
interface Solver {
  readonly functional: Functional;
  readonly free: Uint8Array;
  readonly precondition: Product;
}

function forceOf(field: Float64Array, { records: { grid }, setup }: Recovering): Float64Array {
  const force = new Float64Array(field.length);
  const nodes = grid.size[0] * grid.size[1];
  for (let start = 0; start < field.length; start += nodes)
    fillForce(force.subarray(start), field.subarray(start), grid, setup);
  return force;
}

function onFreeNodes(apply: (field: Float64Array) => Float64Array, free: Uint8Array): Product {
  return (input, output) => {
    const image = apply(input);
    for (let node = 0; node < output.length; node++) output[node] = image[node] * free[node];
  };
}

/** `onStep` is told how to get the current field, which costs a copy. */
function minimise(
  quadratic: Quadratic,
  { free, precondition }: Solver,
  start: Float64Array,
  { optimizer, steps, learningRate }: CarlemanParameters,
  onStep: (step: number, current: () => Float64Array) => void,
): Float64Array {
  const gradientAt = onFreeNodes(quadratic.gradientAt, free);
  if (optimizer === 'adam')
    return adam(gradientAt, start, { steps, learningRate, onStep: (step, field) => onStep(step, () => field) });
  const gradient = new Float64Array(start.length);
  gradientAt(start, gradient);
  const without = (excess: Float64Array) => start.map((height, node) => height - excess[node]);
  const { solution } = conjugateGradients(onFreeNodes(quadratic.normalTimes, free), gradient, {
    iterations: steps,
    tolerance: 1e-12,
    precondition,
    usesPreconditionedNorm: true,
    onStep: (step, _, excess) => onStep(step, () => without(excess)),
  });
  return without(solution);
}

/** The field starts as 0 between its known nodes, and the force as that of a flat membrane. */
function begin(input: Recovering, first: Shot) {
  const { grid, times } = input.records;
  const functional = functionalOf(grid, times, input.setup, input.parameters);
  const field: Float64Array = new Float64Array(times * grid.size[0] * grid.size[1]);
  const force = forceOf(field, input);
  const free = pinKnownNodes(field, first, input);
  return { field, force, solver: { functional, free, precondition: preconditionerOf(functional, free) } };
}

/** The paper's Algorithm 1. Each run starts from the field of the one before. */
export const recoverField = defineTask('stochastic-wave.recover', (input: Recovering, context): Recovery => {
  const { records, setup, parameters } = input;
  const { iterations, steps } = parameters;
  const nodes = records.grid.size[0] * records.grid.size[1];
  const shots = runsOf(input);
  let { field, force, solver } = begin(input, shots[0]);
  const mean = new Float32Array(field.length);
  const runs = shots.map((shot, run) => {
    pinKnownNodes(field, shot, input);
    const shaking = shakingOf(solver.functional, setup, shot.kicks);
    const changes = Array.from({ length: iterations }, (_, iteration) => {
      const change = field.slice(0, nodes);
      field = minimise(freeze(solver.functional, shaking, force), solver, field, parameters, (step) => {
        context.throwIfCancelled();
        context.reportProgress((run + (iteration + step / steps) / iterations) / shots.length);
      });
      force = forceOf(field, input);
      addScaled(change, -1, field);
      return norm(change) / (norm(field.subarray(0, nodes)) || 1);
    });
    addScaled(mean, 1 / shots.length, field);
    return { shape: Float32Array.from(field.subarray(0, nodes)), changes };
  });
  if (!mean.every(Number.isFinite))
    throw new InputError('The fixed point ran away. Check setup.nonlinearity, or give it a cap; or raise kappa.');
  return { field: mean, runs };
});

const racedSteps = 60;

/** The functional on the first problem, at the start and after each step of one optimiser. */
export const traceOptimizer = defineTask('stochastic-wave.trace', (input: Recovering, context): Float32Array => {
  const [first] = runsOf(input);
  const { field, force, solver } = begin(input, first);
  const quadratic = freeze(solver.functional, shakingOf(solver.functional, input.setup, first.kicks), force);
  const values = new Float32Array(racedSteps + 1).fill(Number.NaN);
  values[0] = quadratic.valueAt(field);
  minimise(quadratic, solver, field, { ...input.parameters, steps: racedSteps }, (step, current) => {
    context.throwIfCancelled();
    values[step] = quadratic.valueAt(current());
  });
  return values;
});
