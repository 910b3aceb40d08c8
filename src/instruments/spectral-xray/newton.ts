// Gauss-Newton steps on the cost Ψ = misfit + penalties (9, 10). Masses are [material][pixel].
import { symmetricEigen } from '../../math/dense/eigen';
import { type Matrix, matrixOf, rowOf, rowsOf } from '../../math/dense/matrix';
import type { ImageShape } from '../../math/differences';
import { conjugateGradients } from '../../math/krylov';
import { mean } from '../../math/summaries';
import { addScaled, dot } from '../../math/vectors';
import { loadHessian } from './hessian';
import type { Linearisation, Misfit } from './misfit';
import type { Expansion, Penalty } from './penalties';
import type { PixelBlocks } from './pixel-blocks';

export interface Cost {
  readonly misfit: Misfit;
  /** For each material. */
  readonly penalties: readonly Penalty[][];
  readonly shape: ImageShape;
  throwIfCancelled(): void;
}

/** Takes up to `mostSteps` steps in place, until one gains less than `psi` times the misfit. Gives their number. */
export function descend(cost: Cost, masses: Matrix, mostSteps: number, psi: number): number {
  const trial = { ...masses, values: masses.values.slice() };
  for (let step = 1; step <= mostSteps; step++) {
    const { direction, data, value } = newtonDirection(cost, masses);
    const costAt = (length: number) => {
      cost.throwIfCancelled();
      trial.values.set(masses.values);
      addScaled(trial.values, length, direction);
      return cost.misfit.value(trial) + penaltyOf(cost, trial);
    };
    const best = searchLine(costAt, value);
    if (!(best.value < value)) return step;
    addScaled(masses.values, best.length, direction);
    if (value - best.value < psi * data.value) return step;
  }
  return mostSteps;
}

function penaltyOf({ penalties }: Cost, masses: Matrix, expansions?: readonly Expansion[]): number {
  let sum = 0;
  for (const [material, terms] of penalties.entries())
    for (const term of terms) sum += term(rowOf(masses, material), expansions?.[material]);
  return sum;
}

/** Solves H d = −g. It also gives the data term and Ψ at `masses`. */
export function newtonDirection(
  cost: Cost,
  masses: Matrix,
): { direction: Float64Array; data: Linearisation; value: number } {
  const data = cost.misfit.linearise(masses);
  const gradient = { ...masses, values: data.gradient.values.slice() };
  const expansions = rowsOf(gradient).map((row): Expansion => ({ gradient: row, level: 0, bending: 0 }));
  const value = data.value + penaltyOf(cost, masses, expansions);

  const { multiply, precondition } = loadHessian(data.blocks, expansions, cost.shape);
  const descent = gradient.values.map((slope) => -slope);
  const { solution } = conjugateGradients(multiply, descent, {
    iterations: 500,
    tolerance: 1e-3,
    precondition,
    usesPreconditionedNorm: true,
    start: bestConstants(data.blocks, expansions),
    onStep: cost.throwIfCancelled,
  });
  return { direction: solution, data, value };
}

/**
 * The best direction among those that are constant for each material. Far from the answer the data have no slope, and
 * conjugate gradients alone would take too long to move whole images.
 */
function bestConstants(blocks: PixelBlocks, expansions: readonly Expansion[]): Float64Array {
  const materials = blocks.length;
  const pixels = blocks[0][0].length;
  const { values, vectors } = symmetricEigen(
    matrixOf(
      materials,
      materials,
      (row, column) => mean(blocks[row][column]) + (row === column ? expansions[row].level : 0),
    ),
  );
  const slopes = Float64Array.from(expansions, ({ gradient }) => mean(gradient));
  const constants = new Float64Array(materials);
  const negligible = materials * Number.EPSILON * Math.max(...values);
  for (const [index, vector] of rowsOf(vectors).entries())
    if (values[index] > negligible) addScaled(constants, -dot(vector, slopes) / values[index], vector);
  return matrixOf(materials, pixels, (material) => constants[material]).values;
}

const mostDoublings = 20;
const refinements = 12;
const goldenShare = 0.382;

/** Doubles or halves the whole step while that helps. Unless the whole step is best, golden sections refine the rest. */
function searchLine(costAt: (length: number) => number, start: number): { length: number; value: number } {
  const tryAt = (length: number) => ({ length, value: costAt(length) });
  let best = tryAt(1);
  const factor = best.value < start ? 2 : 0.5;
  for (let doubling = 0; doubling < mostDoublings; doubling++) {
    const trial = tryAt(best.length * factor);
    if (best.value < start && !(trial.value < best.value)) break;
    best = trial;
  }
  if (best.length === 1 || !(best.value < start)) return best;
  let [near, far] = [best.length / 2, best.length * 2];
  for (let refinement = 0; refinement < refinements; refinement++) {
    if (Math.abs(near - best.length) > Math.abs(far - best.length)) [near, far] = [far, near];
    const trial = tryAt(best.length + goldenShare * (far - best.length));
    if (trial.value < best.value) [near, best] = [best.length, trial];
    else far = trial.length;
  }
  return best;
}
