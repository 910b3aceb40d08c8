import { angleOf, flowHeader } from '../../shared/flow-ring/ring';
import { checkDead, fanPose, ringMonitor, ringRig } from '../../shared/flow-ring/simulation';
import { loadMapFile, readMapFile } from '../../shared/plane-maps';
import type { RigPart, Simulator } from '../../simulator';
import { usualPixels } from '../methods';
import { raysOverIndex } from '../views';
import { type RefractiveControls, refractiveControls } from './controls';
import { mediumOf } from './duct';
import { drawFlow, listen, surveyDuct } from './listening';

const secondsPerRay = 0.002;

export const refractiveSimulator: Simulator<RefractiveControls> = {
  controls: refractiveControls,
  presets: [
    {
      id: 'plume',
      title: 'Acoustic ring round a plume',
      summary: 'Three eddies in a duct, heard along rays that a cold plume bends.',
      controls: {},
    },
    {
      id: 'uniform',
      title: 'Acoustic ring on a uniform duct',
      summary: 'A swirl in a damping medium, which suits the transport adjoint too.',
      controls: { object: 'swirl', drift: [0.4, 0.2], plumes: [], radius: 100, attenuation: 0.002, noise: 3 },
    },
  ],
  tasks: [loadMapFile, surveyDuct, listen, drawFlow],
  async prepare(controls, seed, work) {
    const { radius, transducers, directions } = controls;
    checkDead(controls.dead, transducers);
    const duct = { controls, temperatures: await readMapFile(controls.temperatureFile, 1, work) };
    const survey = await work.pool.run(surveyDuct, duct, work);
    const deviation = (controls.noise / 100) * survey.signal;
    const header = flowHeader({ radius }, usualPixels);
    const indices = survey.maps.index.values;
    return {
      protocol: {
        modality: 'refractive-doppler',
        setup: { radius },
        frames: transducers,
        monitor: ringMonitor,
        secondsPerFrame: (secondsPerRay * directions) / 2,
      },
      figures: [
        { title: 'Least index', value: Math.min(...indices), unit: '' },
        { title: 'Greatest index', value: Math.max(...indices), unit: '' },
      ],
      warnings: [
        ...(survey.raysCross
          ? ['Rays cross each other, so parts of the flow are poorly seen. Weaken the plumes.']
          : []),
        ...(survey.trapsRays
          ? ['The medium traps rays, and the methods will refuse the scan. Weaken the plumes.']
          : []),
      ],
      rig: [...ringRig(radius, transducers), ...plumeColumns(controls)],
      poses: (frame) => fanPose(frame, transducers),
      calibrate: async () => survey.maps,
      async expose(transducer, work) {
        const values = await work.pool.run(listen, { ...duct, transducer, seed, deviation }, work);
        return { doppler: { shape: [directions], values } };
      },
      scene: async (transducer) => raysOverIndex(mediumOf(duct), indices, radius, angleOf(transducer, transducers)),
      truth: {
        header,
        read: (_, component, work) => work.pool.run(drawFlow, { ...duct, grid: header.grid, component }, work),
      },
    };
  },
};

function plumeColumns({ plumes, plumeStrength, radius }: RefractiveControls): RigPart[] {
  return (plumeStrength > 0 ? plumes : []).map(({ x, y, size }) => ({
    role: 'detail',
    shape: 'ellipsoid',
    centre: [x * radius, y * radius, -0.3 * radius],
    size: [Math.min(size, 1) * radius, Math.min(size, 1) * radius, 1.5 * radius],
  }));
}
