import type { Objective } from '../../../math/lbfgs';
import { multiplySparse, multiplySparseTransposed, sparseFromRows } from '../../../math/sparse';
import { dot } from '../../../math/vectors';
import { InputError } from '../../../model/errors';
import { fineGrid, pulseTank } from '../pulse';
import { depthInGrid, nodeCount, type ScatteringSetup, type Tank } from '../tank';
import type { Traces } from '../traces';

/** The fine nodes inside the grid, and the bilinear weights that carry a contrast from its inner nodes to them. */
function refinementOf(tank: Tank, refine: number) {
  const { grid, left, bottom } = tank;
  const [width, height] = grid.size.map((count) => (count - 1) * refine - 1);
  const fineColumns = (tank.columns - 1) * refine + 1;
  const placeOf = (index: number) => [1 + (index % width), 1 + Math.floor(index / width)];
  const nodes = Int32Array.from({ length: width * height }, (_, index) => {
    const [x, y] = placeOf(index);
    return (bottom * refine + y) * fineColumns + left * refine + x;
  });
  const weights = sparseFromRows(nodes.length, nodeCount(tank), (index, add) => {
    const [x, y] = placeOf(index).map((place) => place / refine);
    for (const row of [Math.floor(y), Math.floor(y) + 1])
      for (const column of [Math.floor(x), Math.floor(x) + 1]) {
        const node = row * grid.size[0] + column;
        if (depthInGrid(grid, node) > 0) add(node, (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)));
      }
  });
  return { nodes, weights };
}

/** Sends the pulse through a medium, and the misfit back through it. */
class Shooting {
  readonly refinement;
  private history = new Float32Array(0);

  constructor(
    private readonly data: Traces,
    private readonly setup: ScatteringSetup,
    private readonly refine: number,
    private readonly checkpoint: () => void,
  ) {
    this.refinement = refinementOf(data.tank, refine);
  }

  private tankWith(coefficients: Float64Array) {
    const { size } = fineGrid(this.data.tank, this.setup, this.refine);
    const fine = new Float64Array(size[0] * size[1]).fill(1);
    const contrast = multiplySparse(
      this.refinement.weights,
      coefficients.map((value) => value - 1),
    );
    for (const [index, node] of this.refinement.nodes.entries()) fine[node] += contrast[index];
    const pulse = pulseTank(this.data.tank, this.setup, this.refine, fine);
    return {
      ...pulse,
      heardAt: this.data.receivers.map(pulse.fineNodeOf),
      steps: (this.data.times - 1) * pulse.substeps,
    };
  }

  /** The traces. It keeps the wave's second differences in time for `backward`. */
  forward(coefficients: Float64Array): Float64Array {
    const { wave, advance, substeps, heardAt, steps } = this.tankWith(coefficients);
    const { nodes } = this.refinement;
    const traces = new Float64Array(this.data.traces.length);
    const rates = new Float64Array(nodes.length);
    if (this.history.length !== steps * nodes.length) this.history = new Float32Array(steps * nodes.length);
    const { history } = this;
    for (let step = 0; step < steps; step++) {
      this.checkpoint();
      advance(step);
      const { now, before } = wave;
      for (let index = 0; index < nodes.length; index++) {
        const rate = now[nodes[index]] - before[nodes[index]];
        history[step * nodes.length + index] = rate - rates[index];
        rates[index] = rate;
      }
      if ((step + 1) % substeps === 0)
        traces.set(
          heardAt.map((node) => now[node]),
          ((step + 1) / substeps) * heardAt.length,
        );
    }
    return traces;
  }

  /** The gradient of Σ pushes · traces by c, from the adjoint wave: the same tank, driven backward by the pushes. */
  backward(coefficients: Float64Array, pushes: Float64Array): Float64Array {
    const { wave, grid, substeps, heardAt, steps } = this.tankWith(coefficients);
    const { nodes, weights } = this.refinement;
    const { history } = this;
    const [columns, rows] = grid.size;
    // A node on a wall stands for half a cell.
    const gains = heardAt.map(
      (node) =>
        ((node % columns) % (columns - 1) === 0 ? 2 : 1) * (Math.floor(node / columns) % (rows - 1) === 0 ? 2 : 1),
    );
    const sums = new Float64Array(nodes.length);
    for (let step = steps; step > 0; step--) {
      this.checkpoint();
      const start = (step / substeps) * heardAt.length;
      for (const [receiver, node] of heardAt.entries())
        wave.force[node] = step % substeps === 0 ? gains[receiver] * pushes[start + receiver] : 0;
      wave.step();
      const { now } = wave;
      for (let index = 0; index < nodes.length; index++)
        sums[index] -= now[nodes[index]] * history[(step - 1) * nodes.length + index];
    }
    return multiplySparseTransposed(weights, sums).map((sum) => sum / wave.timeStep ** 2);
  }
}

/** The modelled empty tank must explain at least this share of the reference. */
const leastAgreement = 0.9;

/**
 * The squared misfit of the scattered wave, as a share of the measured one, as a function of c on the grid.
 * Taking off the empty tank on both sides removes most of the model's own error. The reference also fixes the pulse's strength.
 */
export function scatteringMisfit(
  data: Traces,
  setup: ScatteringSetup,
  refine: number,
  checkpoint: () => void,
): Objective {
  const shooting = new Shooting(data, setup, refine, checkpoint);
  const empty = shooting.forward(new Float64Array(nodeCount(data.tank)).fill(1));
  const gain = dot(empty, data.reference) / dot(empty, empty);
  if (!(gain * dot(empty, data.reference) > leastAgreement * dot(data.reference, data.reference)))
    throw new InputError(
      'data.reference is not the pulse that this method models. Check setup.pulseFrequency, setup.tank and setup.timeStep.',
    );
  const scattered = data.traces.map((value, sample) => (value - data.reference[sample]) / gain);
  const energy = dot(scattered, scattered) || 1;
  return (coefficients, gradient) => {
    const residuals = shooting.forward(coefficients).map((value, sample) => value - empty[sample] - scattered[sample]);
    gradient.set(
      shooting.backward(
        coefficients,
        residuals.map((residual) => (2 * residual) / energy),
      ),
    );
    return dot(residuals, residuals) / energy;
  };
}
