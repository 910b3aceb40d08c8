// The diffusion of light through the slab by Galerkin's method: Epshteyn, Khan and Rivière, (3.2) and (3.11).
import { addToBanded, bandedLu, createBanded } from '../../math/banded';
import { type Matrix, rowsOf, zeroMatrix } from '../../math/dense/matrix';
import { onPieces } from '../../math/quadrature';
import { sixPoints, sourceRule } from './light';
import type { GalerkinSettings } from './parameters';
import type { SlabSetup } from './setup';
import { type Functional, measure, polynomialSpace, type Side, type Space, splineSpace } from './spaces';

/** The unknowns q are relative: D = D₀ (1 + Σ q ξ). Those of μ, if it has any, follow those of D. */
type Coefficient = 'diffusion' | 'absorption';

/** One term of the bilinear form: `weight` × the coefficient at a point, if it has one, × trial(u) × test(v). */
interface Term {
  readonly weight: number;
  readonly coefficient?: Coefficient;
  /** The relative change of the coefficient, in terms of q. */
  readonly change: Functional;
  readonly trial: Functional;
  readonly test: Functional;
}

const fixed: Functional = { indices: [], weights: [] };

export interface Prediction {
  /** As [source][face]. */
  readonly readings: Float64Array;
  /** Their derivatives by the unknowns. */
  readonly jacobian: Matrix;
  /** The coefficients of the photon density, for each source. */
  readonly fields: readonly Float64Array[];
}

export class GalerkinModel {
  readonly field: Space;
  readonly profile: Space;
  readonly unknowns: number;
  private readonly volume: readonly Term[];
  private readonly terms: readonly Term[];
  private readonly faces: readonly Functional[];
  private readonly loads: readonly Float64Array[];

  constructor(
    private readonly setup: SlabSetup,
    sources: Float64Array,
    private readonly settings: GalerkinSettings,
  ) {
    const { length } = setup;
    const { basis, elements, degree, cells, cellDegree } = settings;
    const isBroken = basis === 'discontinuous';
    this.field = isBroken ? polynomialSpace(length, elements, degree) : splineSpace(length, elements);
    this.profile = isBroken ? polynomialSpace(length, cells, cellDegree) : splineSpace(length, cells, true);
    this.unknowns = this.profile.size * (settings.unknowns === 'both' ? 2 : 1);
    this.faces = [0, length].map((depth) => this.field.at(depth).value);
    this.volume = this.volumeTerms();
    this.terms = [
      ...this.volume,
      ...this.faces.map((face) => ({ weight: 1 / 2, change: fixed, trial: face, test: face })),
      ...(isBroken ? this.field.nodes.slice(1, -1).flatMap((node) => this.jumpTerms(node)) : []),
    ];
    this.loads = Array.from(sources, (depth) => {
      const { nodes, weights } = sourceRule(setup, depth, this.field.nodes);
      const load = new Float64Array(this.field.size);
      for (const [point, place] of nodes.entries()) spread(load, weights[point], this.field.at(place).value);
      return load;
    });
  }

  coefficientAt(coefficient: Coefficient, unknowns: Float64Array, depth: number, side?: Side): number {
    return this.setup[coefficient] * (1 + measure(this.changeOf(coefficient, depth, side), unknowns));
  }

  /** Whether both coefficients are positive at every Gauss point. */
  allows(unknowns: Float64Array): boolean {
    return this.volume.every(({ change }) => measure(change, unknowns) > -1);
  }

  /** One solve for each source, and one with the transpose for each face, give all derivatives. */
  predict(unknowns: Float64Array): Prediction {
    const { solve, solveTransposed } = bandedLu(this.assemble(unknowns));
    const fields = this.loads.map((load) => solve(load));
    const adjoints = this.faces.map((face) => solveTransposed(spread(new Float64Array(this.field.size), 1 / 2, face)));
    const jacobian = zeroMatrix(2 * fields.length, this.unknowns);
    const rows = rowsOf(jacobian);
    for (const { weight, coefficient, change, trial, test } of this.terms) {
      if (!coefficient || change === fixed) continue;
      const seen = adjoints.map((adjoint) => -this.setup[coefficient] * weight * measure(test, adjoint));
      for (const [source, field] of fields.entries()) {
        const lit = measure(trial, field);
        for (const [face, factor] of seen.entries()) spread(rows[2 * source + face], factor * lit, change);
      }
    }
    const readings = Float64Array.from(fields.flatMap((field) => this.faces.map((face) => measure(face, field) / 2)));
    return { readings, jacobian, fields };
  }

  private assemble(unknowns: Float64Array) {
    const { basis, degree } = this.settings;
    const matrix = createBanded(this.field.size, basis === 'discontinuous' ? 2 * degree + 1 : 3);
    for (const { weight, coefficient, change, trial, test } of this.terms) {
      const factor = weight * (coefficient ? this.setup[coefficient] * (1 + measure(change, unknowns)) : 1);
      for (const [i, row] of test.indices.entries())
        for (const [j, column] of trial.indices.entries())
          addToBanded(matrix, row, column, factor * test.weights[i] * trial.weights[j]);
    }
    return matrix;
  }

  private changeOf(coefficient: Coefficient, depth: number, side?: Side): Functional {
    const { value } = this.profile.at(depth, side);
    if (coefficient === 'diffusion') return value;
    return this.unknowns === this.profile.size
      ? fixed
      : { ...value, indices: value.indices.map((index) => index + this.profile.size) };
  }

  /** ∫ D u′ v′ + μ u v, on the pieces between the nodes of both meshes. */
  private volumeTerms(): Term[] {
    const { nodes, weights } = onPieces(
      sixPoints,
      Float64Array.from(new Set([...this.field.nodes, ...this.profile.nodes])).sort(),
    );
    return Array.from(nodes).flatMap((depth, point) => {
      const { value, slope } = this.field.at(depth);
      const term = (coefficient: Coefficient, both: Functional) => ({
        weight: weights[point],
        coefficient,
        trial: both,
        test: both,
        change: this.changeOf(coefficient, depth),
      });
      return [term('diffusion', slope), term('absorption', value)];
    });
  }

  /** −{D u′} [v] + {D v′} [u] + penalty [u] [v]: the non-symmetric interior penalty. */
  private jumpTerms(node: number): Term[] {
    const [left, right] = sides.map((side) => this.field.at(node, side).value);
    const jump = {
      indices: [...left.indices, ...right.indices],
      weights: [...Array.from(left.weights), ...Array.from(right.weights, (weight) => -weight)],
    };
    const fluxes = sides.flatMap((side): Term[] => {
      const { slope } = this.field.at(node, side);
      const diffusion = { coefficient: 'diffusion', change: this.changeOf('diffusion', node, side) } as const;
      return [
        { ...diffusion, weight: -1 / 2, trial: slope, test: jump },
        { ...diffusion, weight: 1 / 2, trial: jump, test: slope },
      ];
    });
    return [...fluxes, { weight: this.settings.penalty, change: fixed, trial: jump, test: jump }];
  }
}

const sides: readonly Side[] = [-1, 1];

/** Adds a multiple of a functional's weights to the places that they belong to. */
function spread(target: Float64Array, factor: number, { indices, weights }: Functional): Float64Array {
  for (let term = 0; term < indices.length; term++) target[indices[term]] += factor * weights[term];
  return target;
}
