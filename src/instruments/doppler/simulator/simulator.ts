import { flowHeader } from '../../shared/flow-ring/ring';
import { checkDead, fanPose, ringMonitor, ringRig } from '../../shared/flow-ring/simulation';
import { loadMapFile, readMapFile } from '../../shared/plane-maps';
import type { Simulator } from '../../simulator';
import { usualPixels } from '../methods';
import { aliasingSpeed, drawFlow, fireTransducer, surveyFlow } from './beams';
import { type DopplerControls, dopplerControls } from './controls';

export const dopplerSimulator: Simulator<DopplerControls> = {
  controls: dopplerControls,
  presets: [
    {
      id: 'mixer',
      title: 'Doppler ring on a mixer',
      summary: 'Range-gated ultrasound finds the swirl, the inlet and the drain of a vessel.',
      controls: {},
    },
    {
      id: 'pipe',
      title: 'Doppler ring on a pipe',
      summary: 'A jet between two eddies, behind a no-slip wall.',
      controls: { object: 'jet', noSlip: true, radius: 25, transducers: 128, pulseRate: 12 },
    },
  ],
  tasks: [loadMapFile, surveyFlow, fireTransducer, drawFlow],
  async prepare(controls, seed, work) {
    const { radius, transducers, directions, pulses, pulseRate } = controls;
    checkDead(controls.dead, transducers);
    const vessel = { controls, painted: await readMapFile(controls.flowFile, 2, work) };
    const survey = await work.pool.run(surveyFlow, vessel, work);
    const added = {
      doppler: (controls.dopplerNoise / 100) * survey.doppler,
      moment: (controls.momentNoise / 100) * survey.moment,
    };
    const header = flowHeader({ radius }, usualPixels);
    return {
      protocol: {
        modality: 'doppler',
        setup: { radius },
        frames: transducers,
        monitor: ringMonitor,
        secondsPerFrame: ((directions / 2) * pulses) / (1e3 * pulseRate),
      },
      figures: [
        { title: 'Fastest flow', value: survey.fastest, unit: 'm/s' },
        { title: 'Aliasing speed', value: aliasingSpeed(controls), unit: 'm/s' },
        { title: 'Largest shift', value: (survey.fastest / aliasingSpeed(controls)) * (pulseRate / 2), unit: 'kHz' },
      ],
      warnings: planningWarnings(controls, survey.fastest),
      rig: ringRig(radius, transducers),
      poses: (frame) => fanPose(frame, transducers),
      calibrate: async () => ({}),
      expose: (transducer, work) => work.pool.run(fireTransducer, { ...vessel, transducer, seed, added }, work),
      truth: {
        header,
        read: (_, component, work) => work.pool.run(drawFlow, { ...vessel, grid: header.grid, component }, work),
      },
    };
  },
};

function planningWarnings(controls: DopplerControls, fastest: number): string[] {
  const warnings: string[] = [];
  if (fastest > aliasingSpeed(controls))
    warnings.push('The flow is above the aliasing speed, and wraps round. Raise the pulse rate or lower the carrier.');
  // A speed in m/s over a rate in kHz is a length in mm.
  if (4 * controls.radius > controls.soundSpeed / controls.pulseRate)
    warnings.push('On a real ring, echoes from the far wall would come after the next pulse. Lower the pulse rate.');
  return warnings;
}
