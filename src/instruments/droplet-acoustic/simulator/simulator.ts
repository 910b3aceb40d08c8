import type { Work } from '../../../compute/resources';
import { InputError } from '../../../model/errors';
import { positionAt, voxelCount } from '../../../model/grid';
import { once } from '../../shared/wave-film';
import type { Simulation, Simulator } from '../../simulator';
import { dropletHeader } from '../derivatives';
import { fadingOf, timingWarnings, windowOf } from '../droplet';
import { dropletParameters } from '../parameters';
import { type DropletControls, dropletControls } from './controls';
import { drawScene, drawSource, recordPlane, setupOf } from './recording';
import { dropletRig } from './rig';
import { clockOf, rasterOf, tabulate } from './tables';

export const dropletSimulator: Simulator<DropletControls> = {
  controls: dropletControls,
  presets: [
    {
      id: 'flashes',
      title: 'Droplet raster',
      summary: 'A positioner moves one slow droplet through three flashing sources.',
      controls: {},
    },
    {
      id: 'paper',
      title: 'The paper’s droplet',
      summary: 'Its example 4.2, with a tiny droplet and the expansion as the model.',
      controls: {
        object: 'paper',
        model: 'expansion',
        dropletRadius: 1e-4,
        dropletSpeed: 2e-4,
        noise: 0.01,
        raster: [21, 21, 21],
        receiver: [1.2, 0, 0],
        recordStart: 3.1,
        samples: 64,
      },
    },
  ],
  tasks: [tabulate, recordPlane, drawScene, drawSource],
  prepare: async (controls, seed, work) => simulate(controls, seed, work),
};

/** To move the droplet and fire once. */
const secondsPerNode = 0.002;

function simulate(controls: DropletControls, seed: number, { pool }: Work): Simulation {
  const [setup, grid] = [setupOf(controls), rasterOf(controls)];
  const [columns, rows, slices] = controls.raster;
  checkDroplet(controls);
  const tables = once((options) => pool.run(tabulate, controls, options));
  const coarse = 'The Lippmann-Schwinger rule resolves about six modes. Higher ones ring at a wrong pitch.';
  return {
    protocol: {
      modality: 'droplet-acoustic',
      setup,
      grid,
      frames: slices,
      secondsPerFrame: secondsPerNode * columns * rows,
      monitor: {
        array: 'ringing',
        frameTitle: 'Plane',
        historyTitle: 'One trace of each plane',
        axisTitle: 'Sample',
        unit: '',
      },
    },
    figures: [
      { title: 'Nodes', value: voxelCount(grid), unit: '' },
      { title: 'Window', value: windowOf(setup), unit: '' },
      { title: 'Fading γ(T̃ + P)', value: fadingOf(setup), unit: '' },
    ],
    warnings: [...timingWarnings(setup, grid), ...(controls.model === 'lippmann-schwinger' ? [coarse] : [])],
    rig: dropletRig(controls),
    poses: (slice) => ({ positioner: { turn: 0, shift: [0, 0, positionAt(grid, 2, slice % slices)] } }),
    calibrate: async () => ({}),
    async expose(slice, work) {
      const values = await pool.run(recordPlane, { controls, tables: await tables(work), slice, seed }, work);
      return { ringing: { shape: [rows, columns, controls.samples], values } };
    },
    scene: async (slice, work) => pool.run(drawScene, { controls, tables: await tables(work), slice }, work),
    truth: {
      header: dropletHeader(setup, grid, dropletParameters.parse({})),
      read: (range, frame, work) => pool.run(drawSource, { controls, slices: range, frame }, work),
    },
  };
}

function checkDroplet(controls: DropletControls): void {
  const { dropletSpeed, soundSpeed, receiver, raster, spacing } = controls;
  if (dropletSpeed >= soundSpeed) throw new InputError('dropletSpeed must be far below soundSpeed.');
  if (receiver.every((place, axis) => Math.abs(place) <= (raster[axis] * spacing) / 2))
    throw new InputError('The receiver is inside the raster. Move it out.');
  clockOf(controls);
}
