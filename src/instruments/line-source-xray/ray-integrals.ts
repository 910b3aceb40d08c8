// The method of Klibanov and Nguyen (2018), whose equations the numbers refer to. It solves for the ray integral u from
// every source to every node, as u = Σ Uₙ Ψₙ(α), and then differentiates it.

import { defineTask } from '../../compute/task';
import { type Matrix, rowOf, timesVector } from '../../math/dense/matrix';
import { conjugateGradients } from '../../math/krylov';
import { clamp } from '../../math/scalar';
import { addScaled } from '../../math/vectors';
import { mapOver } from '../shared/plane-grid';
import { type Basis, expansionOver, halfRail, railBasis } from './basis';
import { boxMean } from './cleaning';
import { loadNormalEquations, paddedTerms, type Tunnel } from './normal-equations';
import type { PdeParameters } from './parameters';
import type { RailData } from './rail-data';

export interface RayIntegrals {
  /** U, as [row][column][term], with the terms padded. */
  readonly field: Float64Array;
  readonly residuals: readonly number[];
  readonly hasConverged: boolean;
}

const unitOf = ({ setup }: RailData) => setup.sourceHalfLength / halfRail;

function scaledTunnel(data: RailData): Tunnel {
  const { size, spacing, centre } = data.grid;
  const unit = unitOf(data);
  return {
    grid: { size, spacing: spacing.map((step) => step / unit), centre: centre.map((place) => place / unit) },
    absorption: data.attenuation?.map((value) => value * unit),
  };
}

export type SolverSettings = Omit<PdeParameters, 'threshold' | 'smoothing'>;

export const solveRayIntegrals = defineTask(
  'line-source-xray.solve',
  ({ data, settings }: { data: RailData; settings: SolverSettings }, context): RayIntegrals => {
    const { iterations, tolerance } = settings;
    const basis = railBasis(settings.terms);
    const field = borderField(data, basis);
    const { multiply, precondition } = loadNormalEquations(scaledTunnel(data), basis, settings, context);
    const load = new Float64Array(field.length);
    multiply(field, load);
    const { solution, residuals, hasConverged } = conjugateGradients(multiply, load, {
      iterations,
      tolerance,
      precondition,
      onStep(step, residual) {
        context.throwIfCancelled();
        context.reportProgress(clamp(Math.max(step / iterations, Math.log(residual) / Math.log(tolerance)), 0, 1));
      },
    });
    addScaled(field, -1, solution);
    return { field, residuals, hasConverged };
  },
);

/** U is measured on three sides, and is 0 on the floor, which no ray has yet passed. */
function borderField({ grid, sources, top, left, right }: RailData, basis: Basis): Float64Array {
  const [columns, rows] = grid.size;
  const terms = paddedTerms(basis.terms);
  const field = new Float64Array(columns * rows * terms);
  const expand = expansionOver(basis, sources.length);
  const lay = (readings: Matrix, first: number, step: number) => {
    const coefficients = expand(readings);
    for (let element = 0; element < coefficients.rows; element++)
      field.set(rowOf(coefficients, element), (first + element * step) * terms);
  };
  lay(left, 0, columns);
  lay(right, columns - 1, columns);
  lay(top, (rows - 1) * columns, 1);
  return field.fill(0, 0, columns * terms);
}

interface Differentiation {
  readonly data: RailData;
  readonly field: Float64Array;
  readonly terms: number;
  readonly smoothing: number;
}

/** The image (4.39): the mean over the sources of (s/r) uₓ + (y/r) u_y + c u, in 1/mm. */
export const differentiateRayIntegrals = defineTask(
  'line-source-xray.differentiate',
  ({ data, field, terms, smoothing }: Differentiation) => {
    const { grid, absorption } = scaledTunnel(data);
    const [columns, rows] = grid.size;
    const { nodes, weights, values } = railBasis(terms);
    const planes = Array.from({ length: terms }, (_, term) =>
      boxMean(
        new Float64Array(columns * rows).map((_, node) => field[node * paddedTerms(terms) + term]),
        grid,
        smoothing,
      ),
    );
    const meanOf = (factor: (source: number) => number) =>
      timesVector(
        values,
        nodes.map((source, i) => (weights[i] * factor(source)) / (2 * halfRail)),
      );
    const plain = meanOf(() => 1);
    return mapOver(grid, (x, y, node) => {
      const [column, row] = [node % columns, Math.floor(node / columns)];

      const alongX = meanOf((source) => (x - source) / Math.hypot(x - source, y));
      const alongY = meanOf((source) => y / Math.hypot(x - source, y));
      const sum = planes.reduce(
        (total, plane, term) =>
          total +
          (alongX[term] * slopeAt(plane, node, 1, column, columns)) / grid.spacing[0] +
          (alongY[term] * slopeAt(plane, node, columns, row, rows)) / grid.spacing[1] +
          plain[term] * (absorption?.[node] ?? 0) * plane[node],
        0,
      );
      return sum / unitOf(data);
    });
  },
);

/** Per step, at a node that is number `index` of `count` along an axis. It is one-sided at the ends. */
function slopeAt(plane: Float64Array, node: number, stride: number, index: number, count: number): number {
  const [back, ahead] = [Number(index > 0), Number(index < count - 1)];
  return (plane[node + ahead * stride] - plane[node - back * stride]) / (back + ahead);
}
