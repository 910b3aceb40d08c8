import { addToBanded, bandedLu, createBanded } from '../../math/banded';
import { type Matrix, matrixOf, productWithTranspose, zeroMatrix } from '../../math/dense/matrix';
import { angleOf } from '../shared/flow-ring/ring';
import type { PolarGrid } from './polar-field';

/**
 * Solves −viscosity · Δw − e·∇w + loss · w = 0 in the unit disc, for the direction e of every spoke at once.
 * It takes the rim's values as [spoke][direction], and gives those of any ring likewise. The spokes must be even.
 */
export function transportSolver(polar: PolarGrid, loss: number, viscosity: number, checkpoint: () => void) {
  const { rings, spokes } = polar;
  const responses = responsesToRim(polar, loss, viscosity, checkpoint);
  return (rim: Float64Array) => {
    // Every direction is the one along x, turned by a whole number of spokes.
    const turned = matrixOf(
      spokes,
      spokes,
      (direction, spoke) => rim[((spoke + direction) % spokes) * spokes + direction],
    );
    return (ring: number): Float64Array => {
      if (ring === rings) return rim;
      const { values } = productWithTranspose(responses[ring - 1], turned);
      const turnedBack = (spoke: number, direction: number) =>
        values[((spoke - direction + spokes) % spokes) * spokes + direction];
      return matrixOf(spokes, spokes, turnedBack).values;
    };
  };
}

/** For the direction along x: on each inner ring, the solution for a 1 at each spoke of the rim, as [spoke][rim spoke]. */
function responsesToRim(polar: PolarGrid, loss: number, viscosity: number, checkpoint: () => void): Matrix[] {
  const { rings, spokes } = polar;
  const size = (rings - 1) * spokes;
  const system = createBanded(size, spokes);
  const rimCouplings = new Float64Array(spokes);
  for (let node = 0; node < size; node++) {
    for (const [other, weight] of stencilAt(polar, node, viscosity)) {
      if (other < size) addToBanded(system, node, other, weight);
      else rimCouplings[other - size] = weight;
    }
    addToBanded(system, node, node, loss);
  }
  const { solve } = bandedLu(system);
  const responses = Array.from({ length: rings - 1 }, () => zeroMatrix(spokes, spokes));
  for (const [rimSpoke, coupling] of rimCouplings.entries()) {
    checkpoint();
    const rightSide = new Float64Array(size);
    rightSide[size - spokes + rimSpoke] = -coupling;
    for (const [node, value] of solve(rightSide).entries())
      responses[Math.floor(node / spokes)].values[(node % spokes) * spokes + rimSpoke] = value;
  }
  return responses;
}

/** Weights of the inner neighbour, the node and the outer neighbour, for the first and second radial derivative. */
const evenlySpaced = { first: [-1 / 2, 0, 1 / 2], second: [1, -2, 1] };
/** On ring 1 the inner neighbour is the opposite node, twice as far away. */
const acrossCentre = { first: [-1 / 6, -1 / 2, 2 / 3], second: [1 / 3, -1, 2 / 3] };

/** Central differences. Nodes are counted from ring 1. */
function stencilAt({ rings, spokes }: PolarGrid, node: number, viscosity: number): [node: number, weight: number][] {
  const spoke = node % spokes;
  const [radius, angle, turn] = [(Math.floor(node / spokes) + 1) / rings, angleOf(spoke, spokes), angleOf(1, spokes)];
  const { first, second } = node < spokes ? acrossCentre : evenlySpaced;
  const drift = -viscosity / radius - Math.cos(angle);
  const [inner, own, outer] = first.map((weight, i) => drift * weight * rings - viscosity * second[i] * rings ** 2);
  const spread = -viscosity / (radius * turn) ** 2;
  const swirl = Math.sin(angle) / (2 * radius * turn);
  const around = (offset: number) => node - spoke + ((spoke + offset + spokes) % spokes);
  return [
    [node < spokes ? around(spokes / 2) : node - spokes, inner],
    [node, own - 2 * spread],
    [node + spokes, outer],
    [around(1), spread + swirl],
    [around(-1), spread - swirl],
  ];
}
