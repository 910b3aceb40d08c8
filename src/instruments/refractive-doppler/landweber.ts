import { defineTask } from '../../compute/task';
import { multiplySparse, type SparseMatrix } from '../../math/sparse';
import { addScaled, norm } from '../../math/vectors';
import { InputError } from '../../model/errors';
import { type Board, isAskedToStop, postStep } from './board';
import { adjointOf, type Carry, type Geometry, readExits } from './operators';
import { nodeCount, placeOfNode } from './polar-field';
import { transportSolver } from './transport';

interface Iterating {
  readonly geometry: Geometry;
  readonly forward: SparseMatrix;
  /** Of every ring from the first, or with a `viscosity` of the rim alone. */
  readonly exits: readonly Float32Array[];
  readonly viscosity?: number;
  readonly readings: Float64Array;
  readonly iterations: number;
  readonly nesterov: boolean;
  readonly relaxation: number | 'auto';
  readonly stall: number;
  readonly board?: Board;
}

export interface Descent {
  /** On the polar grid, after each step. */
  readonly fields: readonly Float32Array[];
  /** Before each step, as a share of the readings. */
  readonly misfits: readonly number[];
  readonly relaxation: number;
}

const powerSteps = 10;
const safeShare = 0.9;
/** A misfit of so many times the readings means that the steps are too long. */
const divergence = 100;

/** Landweber's iteration, with Nesterov's momentum if asked. */
export const iterateLandweber = defineTask('refractive-doppler.iterate', (input: Iterating, context): Descent => {
  const { geometry, forward, readings, iterations, board } = input;
  const carry = carryOf(input, context.throwIfCancelled);
  const adjoint = adjointOf(geometry, (values) => {
    context.throwIfCancelled();
    return carry(values);
  });
  const normal = (field: Float64Array) => adjoint(multiplySparse(forward, field));
  const relaxation = input.relaxation === 'auto' ? safeShare / largestGain(normal, geometry) : input.relaxation;

  const fields: Float32Array[] = [];
  const misfits: number[] = [];
  let field = new Float64Array(forward.columns);
  let earlier = field;
  for (let step = 0; step < iterations; step++) {
    context.reportProgress(step / iterations);
    const momentum = input.nesterov ? Math.max(step - 1, 0) / (step + 2) : 0;
    const ahead = field.map((value, i) => value + momentum * (value - earlier[i]));
    const residual = multiplySparse(forward, ahead);
    addScaled(residual, -1, readings);
    misfits.push(norm(residual) / norm(readings));
    if (!(misfits[step] < divergence)) throw new InputError('The iteration diverges. Lower relaxation, or take auto.');
    if (hasStalled(misfits, input.stall)) break;
    addScaled(ahead, -relaxation, adjoint(residual));
    [earlier, field] = [field, ahead];
    fields.push(Float32Array.from(field));
    if (board) postStep(board, misfits, field);
    if (board && isAskedToStop(board)) break;
  }
  return { fields, misfits, relaxation };
});

function carryOf({ geometry, exits, viscosity }: Iterating, checkpoint: () => void): Carry {
  if (viscosity === undefined) return (readings) => (ring) => readExits(geometry, exits[ring - 1], readings);
  const solve = transportSolver(geometry, geometry.maps.attenuation[0] * geometry.maps.index[0], viscosity, checkpoint);
  return (readings) => solve(readExits(geometry, exits[0], readings));
}

/** The norm of BA, by power steps from a drift plus a rotation. */
function largestGain(normal: (field: Float64Array) => Float64Array, geometry: Geometry): number {
  let field: Float64Array = new Float64Array(2 * nodeCount(geometry)).map((_, index) => {
    const [x, y] = placeOfNode(geometry, index >> 1);
    return index % 2 === 0 ? 1 - y : x;
  });
  for (let step = 0; step < powerSteps; step++) {
    const size = norm(field);
    field = normal(field.map((value) => value / size));
  }
  return norm(field);
}

const leastSteps = 10;
const patience = 5;

/** B is not the exact transpose of A, so the iteration drifts off if it goes on once the misfit has levelled. */
function hasStalled(misfits: readonly number[], stall: number): boolean {
  if (misfits.length <= leastSteps) return false;
  return Math.min(...misfits.slice(-patience)) > (1 - stall) * Math.min(...misfits.slice(0, -patience));
}
