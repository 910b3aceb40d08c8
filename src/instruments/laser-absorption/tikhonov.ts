import { z } from 'zod';
import { leastSquares } from '../../math/krylov';
import { lbfgs } from '../../math/lbfgs';
import {
  forEachInRow,
  multiplySparse,
  multiplySparseTransposed,
  type SparseMatrix,
  sparseFromRows,
  sparseOperator,
} from '../../math/sparse';
import { addScaled, dot, norm } from '../../math/vectors';
import { between, count } from '../shared/control-ranges';
import { commonParameters, type GasSolver } from './absorption-method';
import { type GasModel, residualOf } from './gas-model';

const parameters = commonParameters.extend({
  constraint: z
    .enum(['none', 'positive', 'bounded'])
    .default('none')
    .meta({
      title: 'Constraint',
      labels: { none: 'None', positive: 'Not negative', bounded: 'Between the bounds' },
    }),
  smoothing: between(0.01, 1000, 3).meta({
    title: 'Smoothing',
    description: 'About 10 suits 10 % noise, and 1 suits 2 %',
  }),
  iterations: count(1, 100_000, 1000).meta({ title: 'Iterations', when: { constraint: ['positive', 'bounded'] } }),
});

/** Conjugate gradients would end after one step for each pixel, but for rounding. */
const linearStepsPerPixel = 5;

export const tikhonovAbsorption: GasSolver<z.infer<typeof parameters>> = {
  id: 'tikhonov-absorption',
  title: 'Tikhonov',
  summary: 'The baseline: smooth least squares over all pixels, free, non-negative or within the bounds.',
  parameters,
  prepare(model, { constraint, smoothing, iterations }, { throwIfCancelled }) {
    const system = smoothedSystem(model, smoothing);
    return (frame) => {
      // The unknowns are multiples of the start, so that the solvers' tolerances suit any gas.
      const { start } = frame;
      const target = new Float64Array(system.rows);
      addScaled(target, 1 / start, frame.data, frame.data.length);
      const flat = new Float64Array(system.columns).fill(1);
      let { solution } = leastSquares(sparseOperator(system), target, {
        start: flat,
        iterations: linearStepsPerPixel * system.columns,
        tolerance: 1e-8,
        onStep: throwIfCancelled,
      });
      if (constraint !== 'none') {
        const [least, most] = constraint === 'positive' ? [0, Number.POSITIVE_INFINITY] : [model.lower, model.upper];
        const options = { iterations, bounds: [least / start, most / start] as const, onIteration: throwIfCancelled };
        solution = lbfgs(halfSquaredResidual(system, target), solution, options).point;
      }
      const [before, map] = [flat, solution].map((multiples) => multiples.map((multiple) => multiple * start));
      return { map, misfits: [before, map].map((values) => norm(residualOf(model, frame, values))) };
    };
  },
};

/** The beams, and under them a row for each pixel: `smoothing` times the pixel less the mean of its neighbours. */
function smoothedSystem({ grid, matrix }: GasModel, smoothing: number): SparseMatrix {
  const [columns] = grid.size;
  return sparseFromRows(matrix.rows + matrix.columns, matrix.columns, (row, add) => {
    if (row < matrix.rows) return forEachInRow(matrix, row, add);
    const pixel = row - matrix.rows;
    const beside = [-1, 1].filter((step) => (pixel % columns) + step >= 0 && (pixel % columns) + step < columns);
    const neighbours = [...beside, -columns, columns]
      .map((step) => pixel + step)
      .filter((other) => other >= 0 && other < matrix.columns);
    add(pixel, smoothing);
    for (const other of neighbours) add(other, -smoothing / neighbours.length);
  });
}

const halfSquaredResidual =
  (system: SparseMatrix, target: Float64Array) => (point: Float64Array, gradient: Float64Array) => {
    const residual = multiplySparse(system, point);
    addScaled(residual, -1, target);
    multiplySparseTransposed(system, residual, gradient);
    return dot(residual, residual) / 2;
  };
