// The equation A Uₓ + B U_y + C U = 0 that the coefficients U obey at a point (3.6, 7.1), in scaled lengths.
import { type Matrix, matrixOf, rowOf, timesVector } from '../../math/dense/matrix';
import type { Basis } from './basis';

export interface Point {
  readonly x: number;
  readonly y: number;
  /** The known attenuation there. */
  readonly absorption: number;
}

/**
 * A function that writes [A B] or [A B C] side by side into a matrix, whose rows may be padded. With s = x − α and r² = s² + y²:
 *
 * A = ∫ Ψₘ ((s/y) Ψ′ₙ − (y/r²) Ψₙ), B = ∫ Ψₘ (Ψ′ₙ + (s/r²) Ψₙ), C = c ∫ Ψₘ (r/y) Ψ′ₙ.
 */
export function equationWriter(basis: Basis): (point: Point, target: Matrix) => void {
  const { terms, nodes, weights, values, slopes } = basis;
  const pairsWith = (right: Matrix) =>
    matrixOf(
      terms * terms,
      nodes.length,
      (pair, node) => weights[node] * rowOf(values, Math.floor(pair / terms))[node] * rowOf(right, pair % terms)[node],
    );
  const [withValues, withSlopes] = [pairsWith(values), pairsWith(slopes)];
  const plain = timesVector(
    withSlopes,
    nodes.map(() => 1),
  );
  const moment = timesVector(withSlopes, nodes);
  return ({ x, y, absorption }, target) => {
    const squares = nodes.map((source) => (x - source) ** 2 + y * y);
    const down = timesVector(
      withValues,
      squares.map((square) => y / square),
    );
    const along = timesVector(
      withValues,
      squares.map((square, node) => (x - nodes[node]) / square),
    );
    const absorbed =
      absorption > 0 &&
      timesVector(
        withSlopes,
        squares.map((square) => (absorption * Math.sqrt(square)) / y),
      );
    for (let pair = 0; pair < terms * terms; pair++) {
      const at = Math.floor(pair / terms) * target.columns + (pair % terms);
      target.values[at] = (x * plain[pair] - moment[pair]) / y - down[pair];
      target.values[at + target.rows] = plain[pair] + along[pair];
      if (absorbed) target.values[at + 2 * target.rows] = absorbed[pair];
    }
  };
}
