import { defineTask } from '../../../compute/task';
import { type Random, seededRandom } from '../../../math/random';
import { Wave } from '../../../math/wave';
import { InputError } from '../../../model/errors';
import type { Grid } from '../../../model/grid';
import { mapOver } from '../../shared/plane-grid';
import { gridOnEdges } from '../../shared/plane-maps';
import { filmCamera } from '../../shared/wave-film';
import { couplingOn, fillForce, type MembraneSetup, type RimNode, rimNodes, sides } from '../membrane';
import type { MembraneControls } from './controls';
import { type Membrane, shapeOf } from './shapes';

export const sensorGrid = ({ columns, rows, width, height }: MembraneControls): Grid =>
  gridOnEdges([columns, rows], [width, height], [width / 2, height / 2]);

export function setupOf(controls: MembraneControls): MembraneSetup {
  const { root, exponential, gradient, cap, noiseCoupling } = controls;
  return {
    timeStep: controls.duration / controls.steps,
    nonlinearity: { root, exponential, gradient, ...(cap === undefined ? {} : { cap }) },
    noiseCoupling,
    slopeSides: sides.filter((side) => controls[`${side}Slopes`]),
  };
}

function fineGrid(controls: MembraneControls): Grid {
  const { size, spacing, centre } = sensorGrid(controls);
  const { refine, margin } = controls;
  return {
    size: size.map((count) => (count - 1 + 2 * margin) * refine + 1),
    spacing: spacing.map((step) => step / refine),
    centre,
  };
}

/** A Brownian path on half steps. It gives the change of W from `reach` half steps before a step to as many after it. */
function brownianPath(steps: number, timeStep: number, random: Random) {
  const path = new Float64Array(2 * steps + 2);
  for (let half = 1; half < path.length; half++)
    path[half] = path[half - 1] + Math.sqrt(timeStep / 2) * random.normal();
  return (step: number, reach: number) => path[2 * step + reach] - path[Math.max(0, 2 * step - reach)];
}

/** Reads heights and outward slopes from the fine grid. Without refinement the slopes are of first order, as in the paper. */
function sensorsOn(wave: Wave, { refine, margin }: MembraneControls) {
  const heightAt = ({ column, row, inward }: RimNode, inside = 0) =>
    wave.now[
      ((row + margin) * refine + inside * inward[1]) * wave.medium.size[0] +
        (column + margin) * refine +
        inside * inward[0]
    ];
  const taps = refine === 1 ? [1, -1] : [1.5, -2, 0.5];
  const slopeAt = (node: RimNode) =>
    (taps.reduce((sum, tap, inside) => sum + tap * heightAt(node, inside), 0) * refine) / node.depth;
  return { heightAt, slopeAt };
}

/** One shot: the sensors' readings as [time][sensor], the kicks, and a film. */
export const release = defineTask(
  'stochastic-wave.release',
  (input: Membrane & { seed: number; shot: number }, context) => {
    const { controls } = input;
    const { refine, steps, noise } = controls;
    const [setup, grid, random] = [setupOf(controls), fineGrid(controls), seededRandom(input.seed, input.shot)];
    const speedsSquared = mapOver(grid, () => 1);
    const wave = new Wave({ ...grid, speedsSquared, sides: 'fixed', ends: 'fixed' }, setup.timeStep / refine);
    wave.hold(mapOver(grid, shapeOf(input)));
    const kickAbout = brownianPath(steps * refine, wave.timeStep, random);
    const couplingAt = couplingOn(grid, setup);
    const camera = filmCamera(wave, grid, steps * refine + 1, 'height');
    const { heightAt, slopeAt } = sensorsOn(wave, controls);
    const [rim, sloped] = [sides, setup.slopeSides].map((chosen) => rimNodes(sensorGrid(controls), chosen));
    const [value, slope] = [rim, sloped].map(({ length }) => new Float32Array((steps + 1) * length));
    const noisy = (reading: number) => reading * (1 + (noise / 100) * (2 * random.uniform() - 1));

    for (let step = 0; step <= steps * refine; step++) {
      context.throwIfCancelled();
      camera.shoot(step);
      if (step % refine === 0) {
        value.set(
          rim.map((node) => noisy(heightAt(node))),
          (step / refine) * rim.length,
        );
        slope.set(
          sloped.map((node) => noisy(slopeAt(node))),
          (step / refine) * sloped.length,
        );
      }
      const share = step === 0 ? 0.5 : 1;
      const [coupling, rate] = [couplingAt(step * wave.timeStep), kickAbout(step, 1) / (share * wave.timeStep)];
      const { now, force } = wave;
      fillForce(force, now, grid, setup);
      for (let node = 0; node < force.length; node++) force[node] += rate * coupling[node] * now[node];
      wave.step(share);
    }
    if (!slope.every((reading) => Math.abs(reading) < 1e9))
      throw new InputError('The membrane flew apart. Weaken the forces, or set a cap.');
    const kicks = Float64Array.from({ length: steps }, (_, step) => kickAbout(step * refine, refine));
    return { value, slope, kicks, film: camera.film };
  },
);
