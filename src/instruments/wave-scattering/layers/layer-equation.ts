// One layer of Beilina and Klibanov (2007), section 5. With v = ln w / s² and q = ∂v/∂s, the coefficient drops out.
import { addToBanded, bandedLu, createBanded } from '../../../math/banded';
import type { Grid } from '../../../model/grid';
import { depthInGrid } from '../tank';

/** The inner nodes of a grid, and central differences at them. */
export class Interior {
  readonly nodes: Int32Array;
  readonly up: number;
  readonly cell: number;

  constructor(readonly grid: Grid) {
    this.up = grid.size[0];
    this.cell = grid.spacing[0];
    this.nodes = Int32Array.from({ length: grid.size[0] * grid.size[1] }, (_, node) => node).filter(
      (node) => depthInGrid(grid, node) > 0,
    );
  }

  gradient(values: Float64Array): Float64Array[] {
    return [1, this.up].map((step) =>
      Float64Array.from(this.nodes, (at) => (values[at + step] - values[at - step]) / (2 * this.cell)),
    );
  }

  squaredSlope(values: Float64Array): Float64Array {
    const [alongX, alongY] = this.gradient(values);
    return alongX.map((slope, index) => slope ** 2 + alongY[index] ** 2);
  }

  laplacian(values: Float64Array): Float64Array {
    const { up, cell } = this;
    return Float64Array.from(
      this.nodes,
      (at) => (values[at - 1] + values[at + 1] + values[at - up] + values[at + up] - 4 * values[at]) / cell ** 2,
    );
  }
}

/** The rates from `high` down by `thickness`, under the Carleman weight exp(−λ (high − s)). */
export interface Layer {
  readonly high: number;
  readonly thickness: number;
  readonly lambda: number;
  readonly epsilon: number;
}

/** The coefficients of (4.7), from the weight's moments. */
function layerWeights({ high, thickness, lambda }: Layer) {
  const moments = [1];
  for (const order of [1, 2, 3])
    moments.push((order * moments[order - 1]) / lambda - thickness ** order / Math.expm1(lambda * thickness));
  const [, first, second, third] = moments;
  return {
    drift: 2 * (high ** 2 - 4 * high * first + 3 * second),
    source: 2 * (high - first),
    nonlinear: 2 * (high ** 2 * first - 3 * high * second + 2 * third),
  };
}

/**
 * Factors Δq + drift · g·∇q − ε q = nonlinear · |∇q_old|² − source · |g|², where g is the gradient of `above`, which is v at
 * the layer's top. The function that it returns takes q_old, and gives q with the rim values of `rim`.
 */
export function layerSolver(interior: Interior, layer: Layer, above: Float64Array, rim: Float64Array) {
  const { nodes, up, cell, grid } = interior;
  const { drift, source, nonlinear } = layerWeights(layer);
  const [slopesX, slopesY] = interior.gradient(above);
  const matrix = createBanded(nodes.length, up - 2);
  const fixedPart = interior.squaredSlope(above).map((square) => -source * square);
  for (const [row, node] of nodes.entries()) {
    const couple = (nodeStep: number, rowStep: number, slope: number) => {
      const weight = 1 / cell ** 2 + (drift * slope) / (2 * cell);
      if (depthInGrid(grid, node + nodeStep) > 0) addToBanded(matrix, row, row + rowStep, weight);
      else fixedPart[row] -= weight * rim[node + nodeStep];
    };
    addToBanded(matrix, row, row, -4 / cell ** 2 - layer.epsilon);
    for (const side of [-1, 1]) {
      couple(side, side, side * slopesX[row]);
      couple(side * up, side * (up - 2), side * slopesY[row]);
    }
  }
  const { solve } = bandedLu(matrix);
  return (earlier: Float64Array): Float64Array => {
    const inner = solve(interior.squaredSlope(earlier).map((square, row) => nonlinear * square + fixedPart[row]));
    const whole = rim.slice();
    for (const [row, node] of nodes.entries()) whole[node] = inner[row];
    return whole;
  };
}
