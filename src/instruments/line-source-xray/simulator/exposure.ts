import { defineTask } from '../../../compute/task';
import { poisson } from '../../../math/poisson';
import { type Random, seededRandom } from '../../../math/random';
import { positionAt } from '../../../model/grid';
import type { Reading } from '../../../model/readings';
import { nodesOf, type RailSetup } from '../setup';
import type { RailControls } from './controls';
import { fieldsOf } from './objects';

export const setupOf = ({ railLength, width, distance, height }: RailControls): RailSetup => ({
  sourceHalfLength: railLength / 2,
  halfWidth: width / 2,
  near: distance,
  far: distance + height,
});

export const sourceAt = ({ railLength, sources }: RailControls, stop: number): number =>
  railLength * (stop / (sources - 1) - 0.5);

const steps = 300;

/** The three arrays' readings from one stop of the source. */
export const exposeArrays = defineTask(
  'line-source-xray.expose',
  (input: { controls: RailControls; stop: number; seed: number }) => {
    const { controls, stop, seed } = input;
    const setup = setupOf(controls);
    const grid = nodesOf(setup, controls.topElements, controls.sideElements);
    const integralTo = rayIntegrator(controls, setup, sourceAt(controls, stop));
    const random = seededRandom(seed, stop);
    const array = (axis: number, read: (place: number) => number): Reading => ({
      shape: [grid.size[axis]],
      values: Float32Array.from({ length: grid.size[axis] }, (_, element) =>
        measured(read(positionAt(grid, axis, element)), controls, random),
      ),
    });
    return {
      top: array(0, (x) => integralTo(x, setup.far)),
      left: array(1, (y) => integralTo(-setup.halfWidth, y)),
      right: array(1, (y) => integralTo(setup.halfWidth, y)),
    };
  },
);

/** Midpoint sums from an element back to the floor, each step dimmed by the absorber that lies between. */
function rayIntegrator(controls: RailControls, setup: RailSetup, source: number): (x: number, y: number) => number {
  const { density, absorption } = fieldsOf(controls, setup);
  return (x, y) => {
    const rise = (y - setup.near) / steps;
    const run = (rise * (x - source)) / y;
    const length = Math.hypot(run, rise);
    let [sum, depth] = [0, 0];
    for (let step = 0.5; step < steps; step++) {
      const [atX, atY] = [x - step * run, y - step * rise];
      const dimming = absorption(atX, atY) * length;
      sum += density(atX, atY) * Math.exp(-depth - dimming / 2) * length;
      depth += dimming;
    }
    return sum;
  };
}

function measured(integral: number, { noise, noiseLevel, photons, absorber }: RailControls, random: Random): number {
  if (noise === 'uniform') return integral * (1 + (noiseLevel / 100) * (2 * random.uniform() - 1));
  if (absorber > 0) return (Math.sign(integral) * poisson(random, photons * Math.abs(integral))) / photons;
  return Math.log(photons / Math.max(0.5, poisson(random, photons * Math.exp(-integral))));
}
