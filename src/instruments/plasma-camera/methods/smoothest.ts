// The least gᵀΩg at a given misfit (Ingesson 2000, 2.7), with the eigenproblem moved from the grid to the chords.
import { symmetricEigen } from '../../../math/dense/eigen';
import {
  gramOfRows,
  type Matrix,
  matrixFromRows,
  matrixOf,
  product,
  timesVector,
  transposed,
  transposeTimesVector,
} from '../../../math/dense/matrix';
import { minimiseNonNegative } from '../../../math/dense/non-negative';
import type { Solve } from '../../../math/dense/solve';
import { rootOfFalling } from '../../../math/roots';
import { clamp } from '../../../math/scalar';
import { forEachInRow, multiplySparse, type SparseMatrix } from '../../../math/sparse';
import { addScaled, dot } from '../../../math/vectors';
import type { Sight, TradeOff } from './inversion';

/** What depends on the geometry and the errors alone. */
export interface DataSpace {
  /** μ, the largest first, and U, by rows: the eigenpairs of K Ω⁻¹ Kᵀ. */
  readonly strengths: Float64Array;
  readonly vectors: Matrix;
  /** G = Ω⁻¹ Kᵀ U, as [unknown][eigenvector]. */
  readonly responses: Matrix;
  /** A column of Ω⁻¹: the smoothest answer to a push on one unknown. */
  answerTo(unknown: number): Float64Array;
}

export function dataSpaceOf(geometry: SparseMatrix, solveRoughness: Solve, sight: Sight): DataSpace {
  const solved = Array.from({ length: geometry.rows }, (_, chord) => {
    sight.throwIfCancelled();
    const row = new Float64Array(geometry.columns);
    forEachInRow(geometry, chord, (unknown, value) => {
      row[unknown] = value;
    });
    return solveRoughness(row);
  });
  const { values, vectors } = symmetricEigen(matrixFromRows(solved.map((image) => multiplySparse(geometry, image))));
  const answers = new Map<number, Float64Array>();
  return {
    strengths: values.map((value) => Math.max(value, 0)),
    vectors,
    responses: transposed(product(vectors, matrixFromRows(solved))),
    answerTo(unknown) {
      const answer =
        answers.get(unknown) ?? solveRoughness(new Float64Array(geometry.columns).fill(1, unknown, unknown + 1));
      answers.set(unknown, answer);
      return answer;
    },
  };
}

export interface SmoothFit {
  readonly unknowns: Float64Array;
  readonly tradeOff: TradeOff;
  /** The unknowns that press against their bound. */
  readonly pressing: readonly number[];
}

/** λ μ_max is sought between these. */
const searched = [1e-2, 1e10];

/** The fit at the target misfit in which the `bounded` unknowns are not negative. An earlier fit speeds the search. */
export function smoothestFit(
  space: DataSpace,
  data: Float64Array,
  target: number,
  bounded: readonly number[] = [],
  earlier?: SmoothFit,
): SmoothFit {
  const { strengths, responses } = space;
  const components = timesVector(space.vectors, data);
  const fitAt = boundedFitter(space, components, bounded);
  const [low, high] = searched.map((factor) => Math.log(factor / strengths[0]));
  let fit: ReturnType<typeof fitAt> = { misfit: 0, amplitudes: components, pushes: new Float64Array(0) };
  const excess = (logLambda: number) => {
    fit = fitAt(Math.exp(-logLambda));
    return Math.log(Math.max(fit.misfit / target, 1e-30));
  };
  const start = earlier ? clamp(-Math.log(earlier.tradeOff.weight), low, high) : (low + high) / 2;
  const { at, isRoot } = rootOfFalling(excess, { low, high, start, firstStep: 0.25, tolerance: 1e-3 });
  const unknowns = timesVector(responses, fit.amplitudes);
  for (const [index, push] of fit.pushes.entries()) addScaled(unknowns, push, space.answerTo(bounded[index]));
  return {
    unknowns,
    tradeOff: {
      strengths,
      components,
      weight: Math.exp(-at),
      ...(!isRoot && { end: at === low ? 'smoothest' : 'roughest' }),
    },
    pressing: bounded.filter((_, index) => fit.pushes[index] > 0),
  };
}

/** For any 1/λ, solves for the pushes (Lagrange's multipliers) that hold the bounded unknowns up. */
function boundedFitter(space: DataSpace, components: Float64Array, bounded: readonly number[]) {
  const { strengths, responses } = space;
  const [count, { columns }] = [bounded.length, responses];
  const answers = bounded.map(space.answerTo);
  const seen = matrixOf(count, columns, (row, column) => responses.values[bounded[row] * columns + column]);
  let guess = bounded.map(() => true);
  return (weight: number) => {
    const gains = strengths.map((strength) => 1 / (weight + strength));
    const roots = gains.map(Math.sqrt);
    const undone = gramOfRows({ ...seen, values: seen.values.map((value, index) => value * roots[index % columns]) });
    const stiffness = matrixOf(
      count,
      count,
      (row, column) => answers[row][bounded[column]] - undone.values[row * count + column],
    );
    const unpushed = timesVector(
      seen,
      components.map((component, index) => gains[index] * component),
    );
    const pushes = minimiseNonNegative(stiffness, unpushed, guess);
    guess = Array.from(pushes, (push) => push > 0);
    const amplitudes: Float64Array = transposeTimesVector(seen, pushes).map(
      (pushed, index) => gains[index] * (components[index] - pushed),
    );
    return { pushes, amplitudes, misfit: dot(amplitudes, amplitudes) * weight ** 2 };
  };
}
