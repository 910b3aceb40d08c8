import { matrixOf, timesVector } from './dense/matrix';
import { leastSquaresSolver } from './dense/solve';
import type { KrylovOptions, KrylovResult, Product } from './krylov';
import { addScaled, dot, norm } from './vectors';

export interface GmresOptions extends Omit<KrylovOptions, 'start' | 'onStep'> {
  /** It starts anew after so many steps. Each keeps one vector. */
  readonly restart: number;
}

/** Solves A x = b for any regular A, with the least residual that its products so far allow (Saad and Schultz, 1986). */
export function gmres(
  product: Product,
  rightSide: Float64Array,
  { iterations, tolerance, restart }: GmresOptions,
): KrylovResult {
  const solution = new Float64Array(rightSide.length);
  const scale = norm(rightSide);
  const residuals: number[] = [];
  const isDone = () => scale === 0 || residuals[residuals.length - 1] <= tolerance;
  const applied = (vector: Float64Array) => {
    const image = new Float64Array(vector.length);
    product(vector, image);
    return image;
  };
  while (!isDone() && residuals.length < iterations) {
    const left = residuals.length === 0 ? rightSide : applied(solution).map((value, index) => rightSide[index] - value);
    const size = norm(left);
    const basis = [left.map((value) => value / size)];
    const columns: number[][] = [];
    let weights: Float64Array = new Float64Array(0);
    while (!isDone() && columns.length < restart && residuals.length < iterations) {
      columns.push(extendBasis(basis, applied(basis[columns.length])));
      const hessenberg = matrixOf(basis.length, columns.length, (row, column) => columns[column][row] ?? 0);
      const target = new Float64Array(basis.length).fill(size, 0, 1);
      weights = leastSquaresSolver(hessenberg)(target);
      residuals.push(norm(timesVector(hessenberg, weights).map((value, row) => value - target[row])) / scale);
    }
    for (const [index, weight] of weights.entries()) addScaled(solution, weight, basis[index]);
  }
  return { solution, residuals, hasConverged: isDone() };
}

/** Adds the part of a vector that the orthonormal basis lacks, and gives the vector's components in the longer basis. */
function extendBasis(basis: Float64Array[], vector: Float64Array): number[] {
  const components = basis.map((member) => {
    const component = dot(vector, member);
    addScaled(vector, -component, member);
    return component;
  });
  const rest = norm(vector);
  basis.push(vector.map((value) => value / (rest || 1)));
  return [...components, rest];
}
