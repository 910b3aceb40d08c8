import { defineTask, type TaskContext } from '../../compute/task';
import { matrixFromRows, productWithTranspose } from '../../math/dense/matrix';
import { type LinearOperator, leastSquares } from '../../math/krylov';
import { norm } from '../../math/vectors';
import { InputError } from '../../model/errors';
import { connectingOf, connectingOperator, harmonicTargets } from './connecting';
import type { Echoes } from './echoes';
import { type BasisChoice, harmonicsOf } from './harmonics';
import { solveDirectly } from './normal-equations';

export interface Steering {
  readonly echoes: Echoes;
  readonly basis: BasisChoice;
  readonly alpha: number;
  readonly solver: 'direct' | 'iterative';
}

export interface Drives {
  /** For each harmonic function, the drive that makes the wave equal to it at the time T, as [time][source]. */
  readonly drives: readonly Float64Array[];
  /** ∫ φᵢ φⱼ / speed², as [i][j]. */
  readonly moments: Float64Array;
  readonly hasConverged: boolean;
}

const powerSteps = 20;

export function normOf({ apply, rows }: LinearOperator): number {
  const image = new Float64Array(rows).fill(1);
  for (let step = 0; step < powerSteps; step++) {
    const size = norm(image);
    apply(
      image.map((value) => value / size),
      image,
    );
  }
  return norm(image);
}

/** The paper's (15) and (17). */
export const findDrives = defineTask('acoustic-boundary.drives', (input: Steering, context): Drives => {
  const { echoes } = input;
  const connecting = connectingOf(echoes);
  const operator = connectingOperator(connecting);
  const damping = input.alpha * normOf(operator) ** 2;
  if (!(damping > 0)) throw new InputError('The firing faces hear nothing of each other. Check data.response.');
  const targets = harmonicTargets(echoes, harmonicsOf(echoes.tank, input.basis));
  const pulledBack = (target: Float64Array) => {
    const image = new Float64Array(target.length);
    operator.applyTransposed(target, image);
    return image;
  };
  const onProgress = (share: number) => {
    context.throwIfCancelled();
    context.reportProgress(share);
  };
  const { drives, hasConverged } =
    input.solver === 'direct'
      ? { drives: solveDirectly(connecting, damping, targets.map(pulledBack), onProgress), hasConverged: true }
      : iterate(operator, damping, targets, context);
  const products = productWithTranspose(matrixFromRows(drives), matrixFromRows(targets));
  return { drives, hasConverged, moments: products.values.map((value) => value * echoes.timeStep) };
});

const tolerance = 1e-7;
const iterations = 20_000;

function iterate(operator: LinearOperator, damping: number, targets: readonly Float64Array[], context: TaskContext) {
  const results = targets.map((target, order) => {
    let reached = 0;
    const onStep = (_: number, residual: number) => {
      context.throwIfCancelled();
      reached = Math.max(reached, Math.min(1, Math.log(residual) / Math.log(tolerance)));
      context.reportProgress((order + reached) / targets.length);
    };
    return leastSquares(operator, target, { iterations, tolerance, damping, onStep });
  });
  return {
    drives: results.map(({ solution }) => solution),
    hasConverged: results.every((result) => result.hasConverged),
  };
}
