import { z } from 'zod';
import { addToBanded, bandedCholesky, createBanded } from '../../../math/banded';
import { forEachGramTerm, multiplySparse, type SparseMatrix, sparseProduct } from '../../../math/sparse';
import { positionAt } from '../../../model/grid';
import { between, count } from '../../shared/control-ranges';
import { vesselDrawing } from '../drawings';
import { commonParameters, type Inversion } from './inversion';
import { checkCoarsening, type Mesh, meshOf } from './mesh';
import { penaltyParameters, roughnessMatrix } from './roughness';
import { dataSpaceOf, smoothestFit } from './smoothest';

const parameters = commonParameters.extend({
  smoothness: z
    .enum(['flux', 'isotropic'])
    .default('flux')
    .meta({
      title: 'Smoothness',
      labels: { flux: 'Along flux surfaces', isotropic: 'Isotropic' },
    }),
  anisotropy: between(1, 10_000, 30).meta({
    title: 'Anisotropy',
    description: 'How many times smoother along the flux surfaces than across. 10 to 100 is usual',
    when: { smoothness: ['flux'] },
  }),
  nonNegative: z.boolean().default(true).meta({ title: 'No negative values' }),
  coarsen: count(1, 8, 1).meta({
    title: 'Coarsen',
    description: 'Above the divertor, only every so many nodes are unknowns',
  }),
  ...penaltyParameters.shape,
  iterations: count(1, 10_000, 200).meta({
    title: 'Iterations',
    description: 'The most rounds of adding bounds',
    advanced: true,
  }),
});

export const smoothEmission: Inversion<z.infer<typeof parameters>> = {
  id: 'smooth-emission',
  title: 'Smoothest image',
  summary: 'The smoothest non-negative emissivity that fits the signals to their noise (Ingesson 2000).',
  parameters,
  check(vessel, { smoothness, coarsen }) {
    checkCoarsening(vessel, coarsen);
    return smoothness === 'flux' && !vessel.flux ? ['The scan has no data.flux, so the smoothing is isotropic.'] : [];
  },
  prepare(sight, { smoothness, anisotropy, coarsen, nonNegative, iterations, ...penalty }) {
    const { vessel, target } = sight;
    const mesh = meshOf(vessel, coarsen);
    const roughness = roughnessMatrix(vessel, mesh, smoothness === 'flux' ? { ...penalty, anisotropy } : penalty);
    const { solve } = bandedCholesky(bandedGram(sparseProduct(roughness, mesh.toGrid)));
    const space = dataSpaceOf(sparseProduct(sight.geometry, mesh.toGrid), solve, sight);
    return (data) => {
      let fit = smoothestFit(space, data, target);
      for (let round = 1; nonNegative && round < iterations; round++) {
        sight.throwIfCancelled();
        const dips = negativeDips(fit.unknowns, mesh, vessel.grid.size[0]).filter((dip) => !fit.pressing.includes(dip));
        if (dips.length === 0) break;
        fit = smoothestFit(space, data, target, [...fit.pressing, ...dips], fit);
      }
      const least = nonNegative ? 0 : Number.NEGATIVE_INFINITY;
      const image = multiplySparse(mesh.toGrid, fit.unknowns);
      return {
        image: image.map((value, node) => vessel.inside[node] && Math.max(value, least)),
        tradeOff: fit.tradeOff,
      };
    };
  },
  explain(vessel, { coarsen }) {
    const { grid } = vessel;
    const points = meshOf(vessel, coarsen).nodes.map(
      (node) =>
        [positionAt(grid, 0, node % grid.size[0]), positionAt(grid, 1, Math.floor(node / grid.size[0]))] as const,
    );
    const nodes = vesselDrawing(vessel, 'Unknowns', [{ kind: 'dots', points, tone: 'blue' }]);
    return { views: coarsen > 1 ? [{ ...nodes, hint: `${points.length} nodes` }] : [] };
  },
};

/** The lower half of AᵀA. */
function bandedGram(matrix: SparseMatrix) {
  let halfWidth = 0;
  forEachGramTerm(matrix, (row, column) => {
    halfWidth = Math.max(halfWidth, row - column);
  });
  const gram = createBanded(matrix.columns, halfWidth);
  forEachGramTerm(matrix, (row, column, term) => addToBanded(gram, row, column, term));
  return gram;
}

/** A value this far below 0, as a share of the peak, is clipped and gets no bound. */
const toleratedDip = 1e-3;

/** The unknowns that are negative, and the least of their 3 × 3 nodes. */
function negativeDips(unknowns: Float64Array, mesh: Mesh, columns: number): number[] {
  const image = multiplySparse(mesh.toGrid, unknowns);
  const floor = -toleratedDip * unknowns.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const around = [-columns, 0, columns].flatMap((row) => [row - 1, row, row + 1]);
  const isLeast = (node: number) => around.every((step) => !(image[node + step] < image[node]));
  return [...unknowns.keys()].filter((unknown) => unknowns[unknown] < floor && isLeast(mesh.nodes[unknown]));
}
