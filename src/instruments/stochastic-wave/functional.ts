// The Carleman-weighted functional of Lü and Wang: Σ θ² (A u − f)² + κ Q(u), over a field as [time][y][x].
// It has a row at each inner node and each time but the last. The membrane starts at rest, so u[−1] = u[1].
import { lazyKernelModule } from '../../compute/kernel-module';
import { dot } from '../../math/vectors';
import type { Grid } from '../../model/grid';
import { mapOver } from '../shared/plane-grid';
import { couplingOn, inwardOf, type MembraneSetup, rimNodes, sides } from './membrane';
import type { CarlemanParameters } from './parameters';

export interface Functional {
  readonly grid: Grid;
  readonly times: number;
  readonly timeStep: number;
  readonly kappa: number;
  /** θ is their product. */
  readonly placeWeights: Float64Array;
  readonly timeWeights: Float64Array;
}

/** The weight grows with the distance from a focus beyond the side that has no slope sensors. */
export function functionalOf(
  grid: Grid,
  times: number,
  setup: MembraneSetup,
  parameters: CarlemanParameters,
): Functional {
  const { carlemanLambda, timeWeight, kappa } = parameters;
  const { timeStep } = setup;
  const inward = inwardOf[sides.find((side) => !setup.slopeSides.includes(side)) ?? 'bottom'];
  const halves = grid.size.map((count, axis) => ((count - 1) * grid.spacing[axis]) / 2);
  const focus = halves.map((half, axis) => grid.centre[axis] - inward[axis] * (half + Math.min(...halves)));
  const squares = mapOver(grid, (x, y) => (x - focus[0]) ** 2 + (y - focus[1]) ** 2);
  const farthest = squares.reduce((most, square) => Math.max(most, square));
  const timeWeights = Float64Array.from({ length: times - 1 }, (_, time) =>
    // The first row covers half a step.
    time === 0 ? Math.SQRT1_2 : Math.exp(-carlemanLambda * timeWeight * (time * timeStep) ** 2),
  );
  const placeWeights = squares.map((square) => Math.exp(carlemanLambda * (square - farthest)));
  return { grid, times, timeStep, kappa, placeWeights, timeWeights };
}

/** a · Ẇ at every row, for one path of kicks. */
export function shakingOf(
  { grid, times, timeStep }: Functional,
  setup: MembraneSetup,
  kicks: Float64Array,
): Float64Array {
  const nodes = grid.size[0] * grid.size[1];
  const couplingAt = couplingOn(grid, setup);
  const shaking = new Float64Array(times * nodes);
  for (const [time, kick] of kicks.entries()) {
    const rate = (time === 0 ? 2 * kick : kick) / timeStep;
    shaking.set(
      couplingAt(time * timeStep).map((coupling) => coupling * rate),
      time * nodes,
    );
  }
  return shaking;
}

interface Kernels {
  prepare(columns: number, rows: number, planes: number, inTime: number, inX: number, inY: number): void;
  addRows(
    time: number,
    field: number,
    shaking: number,
    force: number,
    gradient: number,
    weights: number,
    scale: number,
    kappa: number,
  ): void;
}

const kernelModule = lazyKernelModule<Kernels>('carleman-gradient');
const planeCount = 10;
/** The kernel takes two nodes at a time, and so may pass an array's end. */
const spare = 4;

/** The functional with its shaking and its force frozen, which makes it quadratic. */
export interface Quadratic {
  /** Half the gradient. It lasts until the next call. */
  gradientAt(field: Float64Array): Float64Array;
  /** The same without the force: the product with the normal matrix. */
  normalTimes(field: Float64Array): Float64Array;
  valueAt(field: Float64Array): number;
}

/** It lasts until the next call on this thread. */
export function freeze(functional: Functional, shaking: Float64Array, force: Float64Array): Quadratic {
  const { grid, timeStep, timeWeights, placeWeights, kappa } = functional;
  const [columns, rows] = grid.size;
  const { kernels, reserveDoubles } = kernelModule();
  const padded = force.length + spare;
  const arrays = reserveDoubles({
    field: padded,
    shaking: padded,
    force: padded,
    noForce: padded,
    gradient: padded,
    weights: columns * rows,
    planes: planeCount * (columns * (rows + 2) + 4) + spare,
  });
  for (const array of Object.values(arrays)) array.fill(0);
  const { field, gradient, weights } = arrays;
  arrays.shaking.set(shaking);
  arrays.force.set(force);
  weights.set(placeWeights.map((weight) => weight ** 2));
  for (const { column, row } of rimNodes(grid, sides)) weights[row * columns + column] = 0;
  kernels.prepare(
    columns,
    rows,
    arrays.planes.byteOffset,
    timeStep ** -2,
    grid.spacing[0] ** -2,
    grid.spacing[1] ** -2,
  );

  const gradientWith =
    ({ byteOffset: pushes }: Float64Array) =>
    (at: Float64Array) => {
      field.set(at);
      gradient.fill(0);
      for (const [time, weight] of timeWeights.entries())
        kernels.addRows(
          time,
          field.byteOffset,
          arrays.shaking.byteOffset,
          pushes,
          gradient.byteOffset,
          weights.byteOffset,
          weight ** 2,
          kappa,
        );
      return gradient.subarray(0, force.length);
    };
  const gradientAt = gradientWith(arrays.force);
  const weighted = (push: number, at: number) =>
    push * weights[at % weights.length] * (timeWeights[Math.floor(at / weights.length)] ?? 0) ** 2;
  // A quadratic changes by the step times the mean of its slopes at both ends.
  const valueAt = (at: Float64Array) =>
    dot(force, force.map(weighted)) + dot(at, gradientAt(at)) + dot(at, gradientAt(new Float64Array(at.length)));
  return { gradientAt, normalTimes: gradientWith(arrays.noForce), valueAt };
}
