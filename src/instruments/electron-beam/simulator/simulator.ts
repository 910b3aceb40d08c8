import type { Work } from '../../../compute/resources';
import { rowsOf } from '../../../math/dense/matrix';
import { InputError } from '../../../model/errors';
import type { Readings } from '../../../model/readings';
import { mapOn } from '../../raw-data';
import type { Simulation, Simulator } from '../../simulator';
import { fractionsHeader, pipeGrid, raysOf, wallsOf } from '../setup';
import { leastPhotons } from '../signals';
import { type BeamControls, beamControls } from './controls';
import { drawSweep, sweepBeam } from './exposure';
import { contentsOf } from './flows';
import { anglesOf, cellWidths, setupOf, tablesOf } from './machine';
import { beamRig } from './rig';

export const beamSimulator: Simulator<BeamControls> = {
  controls: beamControls,
  presets: [
    {
      id: 'phantom',
      title: 'Electron-beam pipe scanner',
      summary: 'One sweep of a millisecond shows rods and bubbles inside a titanium pipe.',
      controls: {},
    },
    {
      id: 'film',
      title: 'Bubbly flow, as a film',
      summary: 'Twelve sweeps follow bubbles that rise past a rod.',
      controls: { flow: 'bubbly', rods: 1, frames: 12, sources: 48, detectors: 64 },
    },
  ],
  tasks: [sweepBeam, drawSweep],
  prepare: async (controls, seed) => simulate(controls, seed),
};

function simulate(controls: BeamControls, seed: number): Simulation {
  const { frames, sources, detectors } = controls;
  const setup = setupOf(controls);
  if (setup.pipe.outerRadius >= Math.min(setup.sourceRadius, setup.detectorRadius))
    throw new InputError(
      'The pipe does not fit between the arcs. Lower innerRadius, or raise sourceRadius and detectorRadius.',
    );
  const grid = pipeGrid(setup.pipe, detectors);
  const pixels = grid.size[0] * grid.size[1];
  const { open, behindPipe } = centralPhotons(controls);
  const shareOf = async (material: number, frame: number, work: Work) =>
    (await work.pool.run(drawSweep, { controls, frame, seed, grid }, work)).slice(
      material * pixels,
      (material + 1) * pixels,
    );
  return {
    protocol: {
      modality: 'electron-beam',
      setup,
      grid,
      frames,
      isSingleShot: frames === 1,
      secondsPerFrame: setup.frameInterval / 1000,
      monitor: {
        array: 'signals',
        frameTitle: 'Sweep',
        historyTitle: 'The middle source over time',
        axisTitle: 'Detector',
        unit: 'log₁₀ keV',
        isLogarithmic: true,
      },
    },
    figures: [
      { title: 'Pixel size', value: grid.spacing[0], unit: 'mm' },
      { title: 'Photons on an open ray', value: open, unit: '' },
      { title: 'Photons behind the full pipe', value: behindPipe, unit: '' },
    ],
    warnings:
      behindPipe < leastPhotons
        ? [
            `Under ${leastPhotons} photons cross the full pipe on a ray, so rods and bubbles will be lost. Raise the power or the voltage.`,
          ]
        : [],
    rig: beamRig(controls, contentsOf(controls, 0, seed)),
    poses: () => ({}),
    calibrate: async () => storedTables(controls),
    expose: async (frame, work) => ({
      signals: { shape: [sources, detectors], values: await work.pool.run(sweepBeam, { controls, frame, seed }, work) },
    }),
    scene: async (frame, work) => ({
      ...mapOn(grid, 'mm'),
      title: 'Liquid in the pipe',
      unit: '',
      window: [0, 1],
      values: await shareOf(1, frame, work),
      overlays: [{ kind: 'lines', lines: wallsOf(setup.pipe), tone: 'amber' }],
    }),
    truth: {
      header: fractionsHeader(setup, grid, frames > 1 ? frames : undefined),
      read: (_, layer, work) => shareOf(layer % 2, Math.floor(layer / 2), work),
    },
  };
}

function storedTables(controls: BeamControls): Readings {
  const { energies, spectrum, photopeak, attenuation } = tablesOf(controls, cellWidths.stored);
  const [sourceAngles, detectorAngles] = anglesOf(controls);
  const lists = Object.entries({ sourceAngles, detectorAngles, energies, spectrum, photopeak });
  return {
    ...Object.fromEntries(lists.map(([name, values]) => [name, { shape: [values.length], values }])),
    attenuation: { shape: [2, energies.length], values: attenuation.values },
  };
}

/** On a ray through the middle of the pipe. */
function centralPhotons(controls: BeamControls): { open: number; behindPipe: number } {
  const { spectrum, attenuation } = tablesOf(controls, cellWidths.stored);
  const [metal, liquid] = rowsOf(attenuation);
  const [{ gain }] = raysOf(setupOf(controls), [0], [180]);
  const behind = (wall: number, bore: number) =>
    spectrum.reduce(
      (sum, photons, cell) => sum + gain * photons * Math.exp(-2 * (wall * metal[cell] + bore * liquid[cell])),
      0,
    );
  return { open: behind(0, 0), behindPipe: behind(controls.wall, controls.innerRadius) };
}
