import { symmetricEigen } from '../../math/dense/eigen';
import { gramOfRows, matrixFromRows, matrixOf, timesVector, withDiagonalAdded } from '../../math/dense/matrix';
import { choleskySolver } from '../../math/dense/solve';
import { singularValueDecomposition } from '../../math/dense/svd';
import { dot } from '../../math/vectors';
import type { PlanePoint } from '../../model/drawing';
import { InputError } from '../../model/errors';
import { positionAt } from '../../model/grid';
import type { PlaneFunction } from '../shared/plane-maps';
import type { BoundaryParameters } from './parameters';
import { type Tank, tankGrid } from './tank';

/** In half sizes of the tank. */
export const paperPoles: readonly PlanePoint[] = [
  [2.3, 2.2],
  [-2.5, 2.1],
  [2.7, -1.9],
  [-1.5, -2.5],
  [-1.2, -2.5],
];

export type BasisChoice = Pick<BoundaryParameters, 'harmonics' | 'poleRadius' | 'grading'> & {
  readonly poleCount: number;
};

/** Harmonic functions that are orthogonal over the tank. The first is constant, and later ones are ever weaker. */
export interface Harmonics {
  readonly count: number;
  valuesAt(point: PlanePoint): Float64Array;
  slopesAt(point: PlanePoint, normal: PlanePoint): Float64Array;
  /** The trapezoid rule over the tank. */
  readonly nodes: readonly PlanePoint[];
  readonly weights: Float64Array;
}

function polesOf({ centre, extent }: Tank, { harmonics, poleCount, poleRadius }: BasisChoice): PlanePoint[] {
  if (harmonics === 'paper')
    return paperPoles
      .slice(0, poleCount)
      .map(([x, y]) => [centre[0] + (x * extent[0]) / 2, centre[1] + (y * extent[1]) / 2]);
  const radius = (poleRadius * Math.hypot(...extent)) / 2;
  return Array.from({ length: poleCount }, (_, pole) => {
    const angle = (2 * Math.PI * (pole + 0.5)) / poleCount;
    return [centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle)];
  });
}

function trapezoidRule(tank: Tank) {
  const grid = tankGrid(tank);
  const [columns, rows] = grid.size;
  const indices = Array.from({ length: columns * rows }, (_, node) => [node % columns, Math.floor(node / columns)]);
  const widthOf = (index: number, axis: number) => grid.spacing[axis] * (index % (grid.size[axis] - 1) === 0 ? 0.5 : 1);
  return {
    nodes: indices.map(([column, row]): PlanePoint => [positionAt(grid, 0, column), positionAt(grid, 1, row)]),
    weights: Float64Array.from(indices, ([column, row]) => widthOf(column, 0) * widthOf(row, 1)),
  };
}

/** Mixtures of ln |x − pole|², by their singular vectors. */
export function harmonicsOf(tank: Tank, choice: BasisChoice): Harmonics {
  const poles = polesOf(tank, choice);
  const { nodes, weights } = trapezoidRule(tank);
  const area = tank.extent[0] * tank.extent[1];
  const squareTo = (pole: PlanePoint, [x, y]: PlanePoint) => (x - pole[0]) ** 2 + (y - pole[1]) ** 2;
  const means = poles.map(
    (pole) =>
      dot(
        weights,
        nodes.map((node) => Math.log(squareTo(pole, node))),
      ) / area,
  );
  const logarithm = (pole: number, point: PlanePoint) => Math.log(squareTo(poles[pole], point)) - means[pole];
  const { values: sizes, right } = singularValueDecomposition(
    matrixOf(nodes.length, poles.length, (node, pole) => Math.sqrt(weights[node]) * logarithm(pole, nodes[node])),
  );
  const mixing = matrixOf(
    poles.length,
    poles.length,
    (order, pole) =>
      (right.values[order * poles.length + pole] * (sizes[order] / sizes[0]) ** choice.grading) / sizes[order],
  );
  const mixed = (constant: number, ofPole: (pole: PlanePoint, index: number) => number) =>
    Float64Array.of(constant, ...timesVector(mixing, Float64Array.from(poles, ofPole)));
  return {
    count: poles.length + 1,
    nodes,
    weights,
    valuesAt: (point) => mixed(1 / Math.sqrt(area), (_, pole) => logarithm(pole, point)),
    slopesAt: (point, normal) =>
      mixed(
        0,
        (pole) => (2 * ((point[0] - pole[0]) * normal[0] + (point[1] - pole[1]) * normal[1])) / squareTo(pole, point),
      ),
  };
}

/** All ordered pairs. */
function productsAt(harmonics: Harmonics, point: PlanePoint): Float64Array {
  const values = harmonics.valuesAt(point);
  return matrixOf(values.length, values.length, (first, second) => values[first] * values[second]).values;
}

/** ∫ φᵢ φⱼ / speed² over the tank, as [i][j]: what the echoes would give if they were perfect. */
export function exactMoments(harmonics: Harmonics, speedAt: PlaneFunction): Float64Array {
  const moments = new Float64Array(harmonics.count ** 2);
  for (const [index, node] of harmonics.nodes.entries()) {
    const weight = harmonics.weights[index] / speedAt(...node) ** 2;
    for (const [pair, product] of productsAt(harmonics, node).entries()) moments[pair] += weight * product;
  }
  return moments;
}

/** 1/speed² is kept above this share of its mean. */
export const leastSlowness = 1 / 20;

/** The speed whose 1/speed² is the moments' mean plus their damped projection on the products: the paper's (19). */
export function speedFromMoments(harmonics: Harmonics, moments: Float64Array, beta: number): PlaneFunction {
  const { nodes, weights } = harmonics;
  const products = matrixFromRows(nodes.map((node) => productsAt(harmonics, node)));
  const weighted = matrixOf(
    products.columns,
    nodes.length,
    (pair, node) => Math.sqrt(weights[node]) * products.values[node * products.columns + pair],
  );
  const gram = gramOfRows(weighted);
  const mean = moments[0];
  const solve = choleskySolver(withDiagonalAdded(gram, beta * symmetricEigen(gram).values[0]));
  if (!solve) throw new InputError('The last step is singular. Raise beta.');
  if (!(mean > 0))
    throw new InputError(
      'The echoes give no positive mean of 1/speed². Raise alpha, and check the sign of data.response.',
    );
  const integrals = timesVector(weighted, weights.map(Math.sqrt));
  const shares = solve(moments.map((moment, pair) => moment - mean * integrals[pair]));
  return (x, y) => Math.max(mean + dot(shares, productsAt(harmonics, [x, y])), leastSlowness * mean) ** -0.5;
}
