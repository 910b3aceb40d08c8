import { addScaled, dot, norm } from './vectors';

/** Writes the product of a matrix and `input` over whatever `output` held. */
export type Product = (input: Float64Array, output: Float64Array) => void;

/** A matrix that is known by its products alone. */
export interface LinearOperator {
  readonly rows: number;
  readonly columns: number;
  readonly apply: Product;
  readonly applyTransposed: Product;
}

export interface KrylovOptions {
  /** The most steps to take. */
  readonly iterations: number;
  /** Stop when the residual has fallen to this share of the right side. */
  readonly tolerance: number;
  /** Zeros, if absent. It is not changed. */
  readonly start?: ArrayLike<number>;
  /** Called after every step, counted from 1. It may throw to cancel. */
  onStep?(step: number, residual: number, solution: Float64Array): void;
}

export interface KrylovResult {
  readonly solution: Float64Array;
  /** After each step, as a share of the right side. */
  readonly residuals: readonly number[];
  readonly hasConverged: boolean;
}

export interface ConjugateGradientOptions extends KrylovOptions {
  /** The product with a symmetric, positive approximation of the matrix's inverse. */
  readonly precondition?: Product;
  /** Measures a residual r as √(rᵀ precondition(r)), which does not depend on the units of the unknowns. */
  readonly usesPreconditionedNorm?: boolean;
}

/**
 * Solves A x = b for a symmetric, positive definite A (Hestenes and Stiefel, 1952).
 *
 * It stops early, not converged, at a direction in which A is not positive.
 */
export function conjugateGradients(
  product: Product,
  rightSide: Float64Array,
  options: ConjugateGradientOptions,
): KrylovResult {
  const { iterations, tolerance, precondition, usesPreconditionedNorm } = options;
  const { length } = rightSide;
  const solution = options.start ? Float64Array.from(options.start) : new Float64Array(length);
  const residual = rightSide.slice();
  const guide = precondition ? new Float64Array(length) : residual;
  const image = new Float64Array(length);
  const renewGuide = () => {
    precondition?.(residual, guide);
    return dot(residual, guide);
  };
  const measure = (energy: number) => (usesPreconditionedNorm || !precondition ? Math.sqrt(energy) : norm(residual));

  let energy = renewGuide();
  const scale = measure(energy);
  if (options.start) {
    product(solution, image);
    addScaled(residual, -1, image);
    energy = renewGuide();
  }
  const reference = scale || measure(energy) || 1;
  const direction = guide.slice();
  const residuals: number[] = [];
  let share = measure(energy) / reference;
  while (share > tolerance && residuals.length < iterations) {
    product(direction, image);
    const curvature = dot(direction, image);
    if (!(curvature > 0)) break;
    addScaled(solution, energy / curvature, direction);
    addScaled(residual, -energy / curvature, image);
    const before = energy;
    energy = renewGuide();
    turnDirection(direction, guide, energy / before);
    share = measure(energy) / reference;
    residuals.push(share);
    options.onStep?.(residuals.length, share, solution);
  }
  return { solution, residuals, hasConverged: share <= tolerance };
}

export interface LeastSquaresOptions extends KrylovOptions {
  /** The weight λ of ‖x‖². */
  readonly damping?: number;
}

/**
 * Minimises ‖A x − b‖² + λ ‖x‖² by conjugate gradients, without forming AᵀA (CGLS).
 *
 * Its residuals are those of the normal equations, as a share of ‖Aᵀb‖. From zeros it tends to the shortest solution.
 */
export function leastSquares(operator: LinearOperator, data: Float64Array, options: LeastSquaresOptions): KrylovResult {
  const { iterations, tolerance, damping = 0 } = options;
  const solution = options.start ? Float64Array.from(options.start) : new Float64Array(operator.columns);
  const misfit = data.slice();
  const image = new Float64Array(operator.rows);
  const descent = new Float64Array(operator.columns);
  const renewDescent = () => {
    operator.applyTransposed(misfit, descent);
    addScaled(descent, -damping, solution);
    return dot(descent, descent);
  };

  operator.applyTransposed(data, descent);
  const scale = norm(descent);
  if (options.start) {
    operator.apply(solution, image);
    addScaled(misfit, -1, image);
  }
  let energy = options.start ? renewDescent() : scale ** 2;
  const reference = scale || Math.sqrt(energy) || 1;
  const direction = descent.slice();
  const residuals: number[] = [];
  let share = Math.sqrt(energy) / reference;
  while (share > tolerance && residuals.length < iterations) {
    operator.apply(direction, image);
    const curvature = dot(image, image) + damping * dot(direction, direction);
    if (!(curvature > 0)) break;
    addScaled(solution, energy / curvature, direction);
    addScaled(misfit, -energy / curvature, image);
    const before = energy;
    energy = renewDescent();
    turnDirection(direction, descent, energy / before);
    share = Math.sqrt(energy) / reference;
    residuals.push(share);
    options.onStep?.(residuals.length, share, solution);
  }
  return { solution, residuals, hasConverged: share <= tolerance };
}

function turnDirection(direction: Float64Array, descent: Float64Array, memory: number): void {
  for (let i = 0; i < direction.length; i++) direction[i] = descent[i] + memory * direction[i];
}
