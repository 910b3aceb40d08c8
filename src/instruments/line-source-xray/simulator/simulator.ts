import type { Readings } from '../../../model/readings';
import { mapOver } from '../../shared/plane-grid';
import type { Simulation, Simulator } from '../../simulator';
import { measuredAngle, nodesOf, tunnelHeader } from '../setup';
import { type RailControls, railControls } from './controls';
import { exposeArrays, setupOf, sourceAt } from './exposure';
import { fieldsOf } from './objects';
import { railRig } from './rig';

export const railSimulator: Simulator<RailControls> = {
  controls: railControls,
  presets: [
    {
      id: 'crate',
      title: 'Cargo tunnel',
      summary: 'An X-ray source slides along a rail under a crate that is too large to turn.',
      controls: {},
    },
    {
      id: 'drum',
      title: 'Drum assay',
      summary: 'Emitters inside a drum whose absorption is known, seen along the same rays.',
      controls: {
        object: 'emitters',
        absorber: 2,
        railLength: 2100,
        width: 600,
        height: 600,
        distance: 300,
        sideElements: 51,
      },
    },
  ],
  tasks: [exposeArrays],
  prepare: async (controls, seed) => simulate(controls, seed),
};

const secondsPerStop = 0.2;
/** Below this many degrees, little more than shadows can be told apart. */
const leastUsefulAngle = 60;

function simulate(controls: RailControls, seed: number): Simulation {
  const setup = setupOf(controls);
  const grid = nodesOf(setup, controls.topElements, controls.sideElements);
  const { density, absorption } = fieldsOf(controls, setup);
  const hasAbsorber = controls.absorber > 0;
  const angle = measuredAngle(setup);
  return {
    protocol: {
      modality: 'line-source-xray',
      setup,
      grid,
      frames: controls.sources,
      secondsPerFrame: secondsPerStop,
      monitor: { array: 'top', frameTitle: 'Source', historyTitle: 'Top array', axisTitle: 'Element', unit: '' },
    },
    figures: [
      { title: 'Angles at the middle', value: angle, unit: '°' },
      { title: 'Node spacing', value: Math.max(...grid.spacing), unit: 'mm' },
    ],
    warnings:
      angle < leastUsefulAngle
        ? [
            `Rays reach the middle over only ${Math.round(angle)}°, so shapes will be drawn out. Lengthen the rail, or lower the tunnel.`,
          ]
        : [],
    rig: railRig(controls, setup),
    poses: (stop) => ({ carriage: { turn: 0, shift: [sourceAt(controls, stop % controls.sources), 0, 0] } }),
    calibrate: async (): Promise<Readings> =>
      hasAbsorber ? { attenuation: { shape: [grid.size[1], grid.size[0]], values: mapOver(grid, absorption) } } : {},
    expose: async (stop, work) => ({
      sources: { shape: [], values: Float64Array.of(sourceAt(controls, stop)) },
      ...(await work.pool.run(exposeArrays, { controls, stop, seed }, work)),
    }),
    truth: { header: tunnelHeader(grid, hasAbsorber), read: async () => Float32Array.from(mapOver(grid, density)) },
  };
}
