// Polydorides et al. (2017): the map is a bounded function v of a smooth field, fitted by damped Gauss-Newton steps.
import { z } from 'zod';
import { symmetricEigen } from '../../math/dense/eigen';
import { gramOfRows, type Matrix, timesVector, transposeTimesVector, withDiagonalAdded } from '../../math/dense/matrix';
import { choleskySolver } from '../../math/dense/solve';
import { indexOfLeast } from '../../math/minimise';
import { median } from '../../math/summaries';
import { norm } from '../../math/vectors';
import { InputError } from '../../model/errors';
import { between, count } from '../shared/control-ranges';
import { commonParameters, type GasSolver, type Run } from './absorption-method';
import { smoothBasis } from './basis';
import { type DampingCurve, type GasFit, type GasFrame, type GasModel, residualOf } from './gas-model';

const parameters = commonParameters.extend({
  constraint: z
    .enum(['positive', 'bounded', 'logBounded'])
    .default('bounded')
    .meta({
      title: 'Constraint',
      labels: {
        positive: 'Above the lower bound',
        bounded: 'Between the bounds',
        logBounded: 'Between, on a log scale',
      },
    }),
  basis: z
    .enum(['radial', 'cosine'])
    .default('radial')
    .meta({ title: 'Basis', labels: { radial: 'Gaussians', cosine: 'Cosines' } }),
  basisSize: count(2, 40, 15).meta({
    title: 'Basis size',
    description: 'Functions along each axis. More allow finer detail',
  }),
  basisWidth: between(0.3, 2.5, 1).meta({
    title: 'Basis width',
    description: 'The deviation of the Gaussians, over their distance',
    when: { basis: ['radial'] },
  }),
  damping: z
    .union([z.literal('auto'), z.number().positive()])
    .default('auto')
    .meta({
      title: 'Damping',
      description: 'λ. More gives shorter and smoother steps',
      accepts: 'auto, or a number above 0',
    }),
  iterations: count(0, 1000, 30).meta({ title: 'Iterations' }),
  discrepancy: between(0, 100, 1).meta({
    title: 'Discrepancy',
    description: 'It stops when the misfit is this many times the noise; 0 never stops early',
  }),
});

type Parameters = z.infer<typeof parameters>;

export const boundedAbsorption: GasSolver<Parameters> = {
  id: 'bounded-absorption',
  title: 'Bounded smooth map',
  summary:
    'A few smooth coefficients, under a function that keeps the map within its bounds (Polydorides et al. 2017).',
  parameters,
  prepare(model, settings, run) {
    if (settings.basisSize > Math.min(...model.grid.size))
      throw new InputError(
        `basisSize is ${settings.basisSize}, but the grid has ${model.grid.size.join(' × ')} pixels. Lower it.`,
      );
    return gaussNewton(model, settings, run);
  },
};

/** v, its derivative, and its inverse: equations (14) and (17). */
interface Surrogate {
  value(field: number): number;
  slope(field: number): number;
  fieldOf(value: number): number;
}

function surrogateOf(constraint: Parameters['constraint'], lower: number, upper: number): Surrogate {
  if (constraint === 'positive')
    return { value: (field) => lower + Math.exp(field), slope: Math.exp, fieldOf: (value) => Math.log(value - lower) };
  if (constraint === 'bounded') {
    return {
      value: (field) => lower + (upper - lower) / (1 + Math.exp(-field)),
      slope: (field) => (upper - lower) / (2 + 2 * Math.cosh(field)),
      fieldOf: (value) => Math.log((value - lower) / (upper - value)),
    };
  }
  const logarithm = surrogateOf('bounded', Math.log(lower), Math.log(upper));
  return {
    value: (field) => Math.exp(logarithm.value(field)),
    slope: (field) => Math.exp(logarithm.value(field)) * logarithm.slope(field),
    fieldOf: (value) => logarithm.fieldOf(Math.log(value)),
  };
}

/** A smooth field, with its map and what that leaves of the data. */
interface State {
  readonly field: Float64Array;
  readonly map: Float64Array;
  readonly residual: Float64Array;
  readonly misfit: number;
}

function gaussNewton(model: GasModel, settings: Parameters, run: Run): (frame: GasFrame) => GasFit {
  const basis = smoothBasis(model.grid, settings);
  const { value, slope, fieldOf } = surrogateOf(settings.constraint, model.lower, model.upper);
  const stateAt = (frame: GasFrame, field: Float64Array): State => {
    const map = field.map(value);
    const residual = residualOf(model, frame, map);
    return { field, map, residual, misfit: norm(residual) };
  };
  const startOf = (frame: GasFrame) =>
    stateAt(
      frame,
      basis.mapOf(basis.coefficientsOf(new Float64Array(model.matrix.columns).fill(fieldOf(frame.start)))),
    );
  const jacobianAt = ({ field }: State) => basis.seenBy(model.matrix, field.map(slope));
  const curveAt = (state: State) => dampingCurve(jacobianAt(state), state.residual);
  // The rule errs widely on some draws of the noise, so a run takes the median of several frames, and does not flicker.
  const damping =
    settings.damping === 'auto' ? median(run.samples.map((frame) => curveAt(startOf(frame)).chosen)) : settings.damping;
  return (frame) => {
    let state = startOf(frame);
    const curve = { ...curveAt(state), chosen: damping };
    const misfits = [state.misfit];
    while (misfits.length <= settings.iterations && state.misfit > settings.discrepancy * frame.noise) {
      run.throwIfCancelled();
      const step = dampedStep(jacobianAt(state), state.residual, damping);
      const next = step && descend(state, basis.mapOf(step), (field) => stateAt(frame, field));
      if (!next) break;
      state = next;
      misfits.push(state.misfit);
    }
    return { map: state.map, misfits, damping: curve };
  };
}

const halvings = 11;

/** The state after the change, or after the longest half of a half of it that lowers the misfit. */
function descend(from: State, change: Float64Array, stateAt: (field: Float64Array) => State): State | undefined {
  for (let halving = 0; halving <= halvings; halving++) {
    const trial = stateAt(from.field.map((level, pixel) => level + change[pixel] / 2 ** halving));
    if (trial.misfit < from.misfit) return trial;
  }
  return undefined;
}

/** Equation (21): Bᵀ (B Bᵀ + λ² I)⁻¹ e. */
function dampedStep(jacobian: Matrix, residual: Float64Array, damping: number): Float64Array | undefined {
  const solve = choleskySolver(withDiagonalAdded(gramOfRows(jacobian), damping ** 2));
  return solve && transposeTimesVector(jacobian, solve(residual));
}

const triedDampings = 500;
const leastSingularShare = 1e-4;

/** Equation (27): λ is chosen where the step depends on it least. */
function dampingCurve(jacobian: Matrix, residual: Float64Array): DampingCurve {
  const { values: squares, vectors } = symmetricEigen(gramOfRows(jacobian));
  const components = timesVector(vectors, residual);
  const singular = squares.map((square) => Math.sqrt(Math.max(square, 0)));
  const least = Math.min(...singular.filter((value) => value > leastSingularShare * singular[0]));
  const tried = new Float64Array(triedDampings).map(
    (_, k) => least * (singular[0] / least) ** (k / (triedDampings - 1)),
  );
  const steps = Array.from(tried, (damping) =>
    singular.map((value, j) => (value * components[j]) / (value ** 2 + damping ** 2)),
  );
  const changes = steps.slice(1).map((step, k) => norm(step.map((value, j) => value - steps[k][j])));
  const dampings = tried.slice(1).map((damping, k) => (damping + tried[k]) / 2);
  return { dampings, changes: Float64Array.from(changes), chosen: dampings[indexOfLeast(changes)] };
}
