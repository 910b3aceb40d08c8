import { z } from 'zod';
import { withDiagonalAdded, zeroMatrix } from '../../../math/dense/matrix';
import { choleskySolver } from '../../../math/dense/solve';
import { forEachEntry, forEachGramTerm, multiplySparse, type SparseMatrix, sparseProduct } from '../../../math/sparse';
import { dot } from '../../../math/vectors';
import { InputError } from '../../../model/errors';
import { dialAt } from '../../raw-data';
import { vesselMap } from '../drawings';
import { commonParameters, type Inversion } from './inversion';
import { backprojector, latticeOf, latticeParameters } from './lattice';
import { meshOf } from './mesh';
import { penaltyParameters, roughnessMatrix } from './roughness';
import { dataSpaceOf, smoothestFit } from './smoothest';
import { cutoffSchema, truncatedSolver } from './truncated-svd';

const parameters = commonParameters.extend({
  solver: z
    .enum(['smooth', 'svd'])
    .default('smooth')
    .meta({
      title: 'Solver',
      labels: { smooth: 'Smoothest', svd: 'Truncated SVD' },
    }),
  ...latticeParameters.shape,
  cutoff: cutoffSchema,
  ...penaltyParameters.shape,
});

export const naturalBasis: Inversion<z.infer<typeof parameters>> = {
  id: 'natural-basis',
  title: 'Natural basis',
  summary: 'A series of back-projected pyramids, which assumes nothing of the plasma’s shape.',
  parameters,
  prepare(sight, settings) {
    const { vessel, target } = sight;
    const basis = backprojector(vessel, latticeOf(vessel, settings));
    const signals = sparseProduct(sight.geometry, basis);
    if (settings.solver === 'svd') {
      const solve = truncatedSolver(denseOf(signals), target, settings.cutoff);
      return (data) => ({ image: multiplySparse(basis, solve(data)) });
    }
    const roughness = sparseProduct(roughnessMatrix(vessel, meshOf(vessel, 1), settings), basis);
    const space = dataSpaceOf(signals, gramSolver(roughness), sight);
    return (data) => {
      const { unknowns, tradeOff } = smoothestFit(space, data, target);
      return { image: multiplySparse(basis, unknowns), tradeOff };
    };
  },
  explain(vessel, settings, focus) {
    const lattice = latticeOf(vessel, settings);
    const offset = dialAt(
      focus,
      { id: 'offset', title: 'Offset', count: lattice.offsets },
      Math.floor(0.6 * lattice.offsets),
    );
    const angle = dialAt(focus, { id: 'angle', title: 'Angle', count: lattice.angles }, lattice.angles >> 2);
    const point = angle.position * lattice.offsets + offset.position;
    const basis = backprojector(vessel, lattice);
    const image = multiplySparse(basis, new Float64Array(basis.columns).fill(1, point, point + 1));
    return {
      dials: [offset, angle],
      views: [{ ...vesselMap(vessel, 'Natural function', image), colourMap: 'Viridis' }],
    };
  },
};

function denseOf(matrix: SparseMatrix) {
  const dense = zeroMatrix(matrix.rows, matrix.columns);
  forEachEntry(matrix, (row, column, value) => {
    dense.values[row * dense.columns + column] = value;
  });
  return dense;
}

/** The functions are not independent, so this share of the mean diagonal is added to it. */
const ridge = 1e-8;

function gramSolver(matrix: SparseMatrix) {
  const gram = zeroMatrix(matrix.columns, matrix.columns);
  forEachGramTerm(matrix, (row, column, term) => {
    gram.values[row * gram.columns + column] += term;
  });
  const solve = choleskySolver(withDiagonalAdded(gram, (ridge * dot(matrix.values, matrix.values)) / gram.rows));
  if (!solve) throw new InputError('The grid has too few nodes inside the wall for natural-basis. Raise grid.size.');
  return solve;
}
