import { type Matrix, matrixOf, transposeTimesVector } from './matrix';
import { choleskySolver } from './solve';

const blockTries = 3;
const mostStepsPerUnknown = 10;
/** Raises the diagonal by this share, so that rounding cannot make the matrix indefinite. */
const ridge = 1e-11;

/**
 * Minimises xᵀQx / 2 + cᵀx over x ≥ 0, for a symmetric, positive definite Q, by block principal pivoting (Júdice and
 * Pires, 1994). `guess` marks the unknowns that are expected above 0; a good one leaves one or two factorisations.
 */
export function minimiseNonNegative(quadratic: Matrix, linear: Float64Array, guess: readonly boolean[]): Float64Array {
  const isFree = [...guess];
  let solution: Float64Array = new Float64Array(linear.length);
  let fewestWrong = Number.POSITIVE_INFINITY;
  let tries = 0;
  for (let step = 0; step <= mostStepsPerUnknown * linear.length; step++) {
    const trial = solveFree(quadratic, linear, isFree);
    if (!trial) break;
    solution = trial;
    const slopes = transposeTimesVector(quadratic, trial);
    const wrong = isFree.flatMap((free, index) =>
      (free ? trial[index] : slopes[index] + linear[index]) < 0 ? index : [],
    );
    if (wrong.length === 0) break;
    tries = wrong.length < fewestWrong ? 0 : tries + 1;
    fewestWrong = Math.min(fewestWrong, wrong.length);
    // Swapping one unknown at a time is slow, but cannot cycle.
    for (const index of tries <= blockTries ? wrong : wrong.slice(-1)) isFree[index] = !isFree[index];
  }
  return solution.map((value) => Math.max(value, 0));
}

function solveFree({ columns, values }: Matrix, linear: Float64Array, isFree: readonly boolean[]) {
  const free = isFree.flatMap((flag, index) => (flag ? index : []));
  const entry = (row: number, column: number) =>
    values[free[row] * columns + free[column]] * (row === column ? 1 + ridge : 1);
  const part = choleskySolver(matrixOf(free.length, free.length, entry))?.(
    Float64Array.from(free, (index) => -linear[index]),
  );
  if (!part) return undefined;
  const solution = new Float64Array(linear.length);
  for (const [place, index] of free.entries()) solution[index] = part[place];
  return solution;
}
