import { defineTask } from '../../../compute/task';
import { filmCamera } from '../../shared/wave-film';
import { fineGrid, pulseTank } from '../pulse';
import { nodeCount, type ScatteringSetup, type Tank } from '../tank';
import type { Inclusion } from './controls';
import { coefficientsOn } from './specimens';

const simulatedRefinement = 4;

/** The grid's rim nodes, anticlockwise from its bottom left corner. */
export function rimInOrder({
  grid: {
    size: [columns, rows],
  },
}: Tank): number[] {
  const walls = [
    [0, 1, columns],
    [columns - 1, columns, rows],
    [columns * rows - 1, -1, columns],
    [columns * (rows - 1), -columns, rows],
  ];
  return walls.flatMap(([corner, stride, count]) =>
    Array.from({ length: count - 1 }, (_, index) => corner + index * stride),
  );
}

export interface Shot {
  readonly tank: Tank;
  readonly setup: ScatteringSetup;
  readonly inclusions: readonly Inclusion[];
  readonly times: number;
  readonly tailRate: number;
}

/** The traces as [time][receiver] and their range, the Laplace transform on the whole grid, and a film. */
export const sendPulse = defineTask(
  'wave-scattering.pulse',
  ({ tank, setup, inclusions, times, tailRate }: Shot, context) => {
    const coefficients = coefficientsOn(fineGrid(tank, setup, simulatedRefinement), inclusions);
    const { grid, wave, substeps, advance, fineNodeOf } = pulseTank(tank, setup, simulatedRefinement, coefficients);
    const camera = filmCamera(wave, grid, times * substeps, 'rate');
    const receivers = rimInOrder(tank).map(fineNodeOf);
    const nodes = Array.from({ length: nodeCount(tank) }, (_, node) => fineNodeOf(node));
    const traces = new Float64Array(times * receivers.length);
    const transform = new Float64Array(nodes.length);
    for (let step = 0; step < times * substeps; step++) {
      context.throwIfCancelled();
      camera.shoot(step);
      if (step % substeps === 0) {
        const weight = Math.exp(-tailRate * step * wave.timeStep);
        traces.set(
          receivers.map((node) => wave.now[node]),
          (step / substeps) * receivers.length,
        );
        for (let node = 0; node < nodes.length; node++) transform[node] += weight * wave.now[nodes[node]];
      }
      advance(step);
    }
    const range = traces.reduce((a, b) => Math.max(a, b)) - traces.reduce((a, b) => Math.min(a, b));
    return { traces, range, transform, film: camera.film };
  },
);
