import { defineTask } from '../../../compute/task';
import { seededRandom } from '../../../math/random';
import { clamp } from '../../../math/scalar';
import { InputError } from '../../../model/errors';
import { positionsAlong } from '../../shared/plane-grid';
import type { Simulation, Simulator } from '../../simulator';
import { depthHeader } from '../setup';
import { type SlabControls, slabControls } from './controls';
import { diffuseLight, type Lamp } from './finite-volumes';
import { slabRig } from './rig';
import { diffusionAt, type Tissue, tissueOf } from './tissue';

const shownEvery = 100;

const shine = defineTask('diffuse-optical.shine', ({ tissue, lamp }: { tissue: Tissue; lamp: Lamp }) => {
  const { density, readings } = diffuseLight(tissue, lamp);
  return {
    readings,
    density: new Float32Array(density.length / shownEvery).map((_, index) => density[(index + 0.5) * shownEvery]),
  };
});

export const slabSimulator: Simulator<SlabControls> = {
  controls: slabControls,
  presets: [
    {
      id: 'layers',
      title: 'Layered tissue profiler',
      summary: 'A near-infrared source steps through four layers, between two detectors.',
      controls: {},
    },
    {
      id: 'bumps',
      title: 'Graded tissue profiler',
      summary: 'A slab whose scattering changes smoothly, which suits the spline basis.',
      controls: { thicknesses: [43], diffusions: [0.55], bumpHeights: [-0.22, 0.25], bumpDepths: [13, 29], stops: 20 },
    },
  ],
  tasks: [shine],
  prepare: async (controls, seed) => simulate(controls, seed),
};

const secondsPerStop = 1;

function depthsOf({ firstDepth, lastDepth, stops }: SlabControls, length: number): number[] {
  const last = lastDepth ?? length - firstDepth;
  if (!(firstDepth < last && last <= length))
    throw new InputError(
      `The source must move inward and stay in the slab of ${length} mm. Change firstDepth or lastDepth.`,
    );
  return Array.from({ length: stops }, (_, stop) =>
    Math.min(last, firstDepth + ((last - firstDepth) * stop) / (stops - 1)),
  );
}

function simulate(controls: SlabControls, seed: number): Simulation {
  const { sourcePower, sourceWidth, stops } = controls;
  const tissue = tissueOf(controls);
  const { length } = tissue;
  const depths = depthsOf(controls, length);
  const setup = {
    length,
    diffusion: controls.nominalDiffusion,
    absorption: controls.nominalAbsorption,
    sourcePower,
    sourceWidth,
    noise: controls.noise / 100,
  };
  const header = depthHeader(setup);
  const lampAt = (stop: number): Lamp => ({
    width: sourceWidth,
    power: sourcePower,
    depth: clamp(depths[stop] + controls.depthError * seededRandom(seed, stops + stop).normal(), 0, length),
  });
  return {
    protocol: {
      modality: 'diffuse-optical',
      setup,
      grid: header.grid,
      frames: stops,
      secondsPerFrame: secondsPerStop,
      monitor: { array: 'readings', frameTitle: 'Stop', historyTitle: 'All stops', axisTitle: 'Face', unit: 'mW' },
    },
    figures: [
      { title: 'Thickness', value: length, unit: 'mm' },
      { title: 'Source step', value: depths[1] - depths[0], unit: 'mm' },
    ],
    warnings: tissue.layers.some(({ absorption }) => absorption !== setup.absorption)
      ? ['The absorption is not the stated one. Reconstruct with unknowns=both.']
      : [],
    rig: slabRig(tissue),
    poses: (stop) => ({ stage: { turn: 0, shift: [depths[Math.min(stop, stops - 1)], 0, 0] } }),
    calibrate: async () => ({}),
    async expose(stop, work) {
      const random = seededRandom(seed, stop);
      const { readings } = await work.pool.run(shine, { tissue, lamp: lampAt(stop) }, work);
      return {
        sources: { shape: [], values: Float64Array.of(depths[stop]) },
        readings: {
          shape: [2],
          values: Float64Array.from(readings, (reading) => reading * (1 + setup.noise * random.normal())),
        },
      };
    },
    async scene(stop, work) {
      const { density } = await work.pool.run(shine, { tissue, lamp: lampAt(stop) }, work);
      const step = length / density.length;
      return {
        kind: 'curves',
        title: 'Light in the slab',
        unit: 'mW',
        logarithmic: 'y',
        marks: tissue.layers.slice(1).map(({ front }) => front),
        x: { title: 'Depth', unit: 'mm', first: step / 2, step, count: density.length },
        series: [{ label: 'Photon density', values: density }],
      };
    },
    truth: {
      header,
      read: async () => Float32Array.from(positionsAlong(header.grid, 0), (depth) => diffusionAt(tissue, depth)),
    },
  };
}
