/** ∫ f ≈ Σ weights[i] · f(nodes[i]). The nodes rise. */
export interface Quadrature {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** The Legendre polynomials P₀ … P_degree at x, and their derivatives. */
export function legendre(degree: number, x: number): { values: Float64Array; slopes: Float64Array } {
  const values = new Float64Array(degree + 1).fill(1);
  const slopes = new Float64Array(degree + 1);
  for (let k = 1; k <= degree; k++) {
    values[k] = ((2 * k - 1) * x * values[k - 1] - (k > 1 ? (k - 1) * values[k - 2] : 0)) / k;
    slopes[k] = k * values[k - 1] + x * slopes[k - 1];
  }
  return { values, slopes };
}

const newtonSteps = 6;

/** The Gauss-Legendre rule on an interval. It is exact for polynomials of a degree below twice its count. */
export function gaussLegendre(count: number, from = -1, to = 1): Quadrature {
  const half = (to - from) / 2;
  const roots = Float64Array.from({ length: count }, (_, index) => {
    let root = -Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    for (let step = 0; step < newtonSteps; step++) {
      const { values, slopes } = legendre(count, root);
      root -= values[count] / slopes[count];
    }
    return root;
  });
  return {
    nodes: roots.map((root) => from + half * (root + 1)),
    weights: roots.map((root) => (2 * half) / ((1 - root * root) * legendre(count, root).slopes[count] ** 2)),
  };
}

/** A rule for [−1, 1], laid on each piece between some rising borders. */
export function onPieces({ nodes, weights }: Quadrature, borders: ArrayLike<number>): Quadrature {
  const count = nodes.length;
  const length = count * (borders.length - 1);
  const pieces = { nodes: new Float64Array(length), weights: new Float64Array(length) };
  for (let index = 0; index < length; index++) {
    const piece = Math.floor(index / count);
    const half = (borders[piece + 1] - borders[piece]) / 2;
    pieces.nodes[index] = borders[piece] + half * (nodes[index % count] + 1);
    pieces.weights[index] = half * weights[index % count];
  }
  return pieces;
}
