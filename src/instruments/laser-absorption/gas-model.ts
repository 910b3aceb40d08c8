import { clamp } from '../../math/scalar';
import { multiplySparse, multiplySparseTransposed, type SparseMatrix } from '../../math/sparse';
import { mean } from '../../math/summaries';
import { norm } from '../../math/vectors';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import { type Beam, beamMatrix, lengthOf } from './beams';
import { type LaserSetup, noiseOf } from './setup';

/** The live beams through the grid, scaled so that the largest singular value of their matrix is 1. */
export interface GasModel {
  readonly grid: Grid;
  readonly matrix: SparseMatrix;
  readonly lower: number;
  readonly upper: number;
  /** One frame of the live beams' path integrals, as the solvers take it. */
  pose(integrals: Float64Array): GasFrame;
}

export interface GasFrame {
  /** Without what the air outside the grid absorbs. */
  readonly data: Float64Array;
  /** The expected norm of their noise. */
  readonly noise: number;
  /** The one mole fraction that explains their sum, kept just inside the bounds. */
  readonly start: number;
}

/** The path integrals of a map, with ambient air beyond its grid. */
export function integralsOf(beams: readonly Beam[], matrix: SparseMatrix, ambient: number, map: Float64Array) {
  const excess = multiplySparse(
    matrix,
    map.map((fraction) => fraction - ambient),
  );
  return excess.map((integral, beam) => integral + ambient * lengthOf(beams[beam]));
}

/** The start keeps this share of the range from either bound. */
const margin = 1e-3;

export function gasModelOf(
  beams: readonly Beam[],
  grid: Grid,
  setup: LaserSetup,
  [lower, upper]: readonly number[],
): GasModel {
  const lengths = beamMatrix(beams, grid);
  if (lengths.values.length === 0)
    throw new InputError('No beam crosses the grid. Change grid.centre or grid.spacing.');
  const scale = largestSingularValue(lengths);
  const matrix = { ...lengths, values: lengths.values.map((length: number) => length / scale) };
  const outside = integralsOf(beams, lengths, setup.ambient, new Float64Array(matrix.columns));
  const meanPath = mean(multiplySparse(matrix, new Float64Array(matrix.columns).fill(1)));
  return {
    grid,
    matrix,
    lower,
    upper,
    pose(integrals) {
      const data = integrals.map((integral, beam) => (integral - outside[beam]) / scale);
      return {
        data,
        noise: norm(integrals.map((integral) => noiseOf(setup, integral))) / scale,
        start: clamp(mean(data) / meanPath, lower + margin * (upper - lower), upper - margin * (upper - lower)),
      };
    },
  };
}

const powerSteps = 40;

function largestSingularValue(matrix: SparseMatrix): number {
  let vector: Float64Array = new Float64Array(matrix.rows).fill(1);
  for (let step = 0; step < powerSteps; step++) {
    const length = norm(vector);
    vector = multiplySparse(matrix, multiplySparseTransposed(matrix, vector)).map((value) => value / length);
  }
  return Math.sqrt(norm(vector));
}

export const residualOf = ({ matrix }: GasModel, { data }: GasFrame, map: Float64Array): Float64Array =>
  multiplySparse(matrix, map).map((fitted, beam) => data[beam] - fitted);

/** How much the first step changes from each λ to the next. */
export interface DampingCurve {
  /** Rising. */
  readonly dampings: Float64Array;
  readonly changes: Float64Array;
  readonly chosen: number;
}

export interface GasFit {
  /** Mole fractions, as [y][x]. */
  readonly map: Float64Array;
  /** The norm of the residual at the start, and after each step. */
  readonly misfits: readonly number[];
  readonly damping?: DampingCurve;
}
