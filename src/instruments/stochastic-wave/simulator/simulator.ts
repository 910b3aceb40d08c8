import type { Work } from '../../../compute/resources';
import { rectangle } from '../../../model/drawing';
import { InputError } from '../../../model/errors';
import { loadMapFile, readMapFile, sampleMap } from '../../shared/plane-maps';
import { filmView } from '../../shared/wave-film';
import type { Simulation, Simulator } from '../../simulator';
import { lengthUnit, shapeHeader } from '../membrane';
import { durationWarnings } from '../rim-records';
import { type MembraneControls, membraneControls } from './controls';
import { release, sensorGrid, setupOf } from './release';
import { membraneRig } from './rig';
import { shapeOf } from './shapes';

export const membraneSimulator: Simulator<MembraneControls> = {
  controls: membraneControls,
  presets: [
    {
      id: 'shaken',
      title: 'Membrane on a shaker',
      summary: 'It is released eight times, and shaken by noise that nobody records.',
      controls: {},
    },
    {
      id: 'recorded',
      title: 'Membrane with recorded shaking',
      summary: 'Strong shaking, which an accelerometer records, on the paper’s grid.',
      controls: {
        object: 'ridge',
        columns: 33,
        rows: 49,
        steps: 65,
        shots: 3,
        recordsKicks: true,
        noiseCoupling: [
          [3, 0, 0, 0],
          [3, 2, 0, 0],
        ],
      },
    },
  ],
  tasks: [loadMapFile, release],
  prepare: simulate,
};

/** To shape, release and record the membrane once. */
const secondsPerShot = 3;

async function simulate(controls: MembraneControls, seed: number, work: Work): Promise<Simulation> {
  const { steps, duration, width, height } = controls;
  const membrane = { controls, image: await readMapFile(controls.shapeFile, 1, work) };
  const [setup, grid] = [setupOf(controls), sensorGrid(controls)];
  const courant = setup.timeStep * Math.hypot(...grid.spacing.map((step) => 1 / step));
  if (courant > 1)
    throw new InputError(`The time step is too long for this grid. Raise steps to ${Math.ceil(steps * courant)}.`);
  if (setup.slopeSides.length === 0) throw new InputError('No side has slope sensors. Switch at least one on.');
  const shotOf = (shot: number, asked: Work) => asked.pool.run(release, { ...membrane, seed, shot }, asked);
  const overTime = (values: Float32Array) => ({ shape: [steps + 1, values.length / (steps + 1)], values });
  return {
    protocol: {
      modality: 'stochastic-wave',
      setup,
      grid,
      frames: controls.shots,
      secondsPerFrame: secondsPerShot,
      monitor: {
        array: 'slope',
        frameTitle: 'Shot',
        historyTitle: 'Slopes at half time',
        axisTitle: 'Sensor',
        unit: '',
      },
    },
    figures: [
      { title: 'Courant number', value: courant, unit: '' },
      { title: 'Unknowns', value: (steps + 1) * grid.size[0] * grid.size[1], unit: '' },
    ],
    warnings: durationWarnings(grid, duration),
    rig: membraneRig(membrane),
    poses: () => ({}),
    calibrate: async () => ({}),
    async expose(shot, work) {
      const { value, slope, kicks } = await shotOf(shot, work);
      const recorded = controls.recordsKicks && { kicks: { shape: [steps], values: kicks } };
      return { value: overTime(value), slope: overTime(slope), ...recorded };
    },
    scene: async (shot, work) =>
      filmView((await shotOf(shot, work)).film, {
        title: 'The membrane',
        lengthUnit,
        timeUnit: lengthUnit,
        overlays: [{ kind: 'lines', lines: [rectangle([0, 0], [width, height])] }],
      }),
    truth: { header: shapeHeader(grid), read: async () => sampleMap(grid, shapeOf(membrane)) },
  };
}
