import { type Matrix, timesVector, transposeTimesVector } from '../../../math/dense/matrix';
import type { Solve } from '../../../math/dense/solve';
import { singularValueDecomposition } from '../../../math/dense/svd';
import { dot } from '../../../math/vectors';
import { between } from '../../shared/control-ranges';

export const cutoffSchema = between(1e-12, 0.9, 1e-3).meta({
  title: 'Cutoff',
  description: 'The least singular value to keep, as a share of the largest',
  advanced: true,
});

/** Keeps the fewest singular vectors that bring the squared residual down to `target`, and none below the cutoff. */
export function truncatedSolver(matrix: Matrix, target: number, cutoff: number): Solve {
  const { values, left, right } = singularValueDecomposition(matrix);
  return (data) => {
    const components = timesVector(left, data);
    const amplitudes = new Float64Array(values.length);
    let misfit = dot(data, data);
    for (let k = 0; values[k] > cutoff * values[0] && (k === 0 || misfit > target); k++) {
      amplitudes[k] = components[k] / values[k];
      misfit -= components[k] ** 2;
    }
    return transposeTimesVector(right, amplitudes);
  };
}
