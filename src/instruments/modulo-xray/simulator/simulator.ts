import type { Work } from '../../../compute/resources';
import { seededRandom } from '../../../math/random';
import { InputError } from '../../../model/errors';
import type { Triple } from '../../../model/grid';
import type { Part } from '../../shared/ellipsoids';
import type { RigPart, Simulation, Simulator } from '../../simulator';
import { type ModuloSetup, oversamplingOf } from '../setup';
import { sliceHeader } from '../slice';
import { type ModuloControls, moduloControls } from './controls';
import { converted } from './signal';
import { specimenOf, specimenTasks, surveyedAngles } from './specimen';

export const moduloSimulator: Simulator<ModuloControls> = {
  controls: moduloControls,
  presets: [
    {
      id: 'bench',
      title: 'Folding detector',
      summary: 'A converter that wraps around holds more than its range in one exposure.',
      controls: {},
    },
    {
      id: 'tenfold',
      title: 'Tenfold range',
      summary: 'Fine sampling undoes ten folds, through noise and outliers.',
      controls: { columns: 1643, threshold: 0.025, converterNoise: 0.1, outliers: 30 },
    },
  ],
  tasks: specimenTasks,
  prepare,
};

/** The room that a full-range converter leaves beyond the signal. */
const headroom = 0.02;

async function prepare(controls: ModuloControls, seed: number, work: Work): Promise<Simulation> {
  const { radius, columns, bandwidth, threshold } = controls;
  const pitch = (2 * radius) / (columns - 1);
  const setup: ModuloSetup = { beam: 'parallel', pixel: [pitch, pitch], offset: [0, 0], bandwidth, threshold };
  if (oversamplingOf(setup) <= 1)
    throw new InputError(`These columns need a bandwidth below ${(Math.PI / pitch).toPrecision(3)} rad/mm. Lower it.`);
  const { parts, views, project, draw } = await specimenOf(controls, setup, work);
  const angleOf = (view: number) => (180 * view) / views;
  const survey = await project(surveyedAngles, work);
  const least = Math.min(...survey.map((row) => Math.min(...row)));
  const most = Math.max(...survey.map((row) => Math.max(...row)));
  const range: [number, number] =
    controls.converter === 'full-range' ? [least - headroom * most, (1 + headroom) * most] : [-threshold, threshold];
  const header = sliceHeader(setup, columns);
  const compression = most / (2 * threshold);
  return {
    protocol: {
      modality: 'modulo-xray',
      setup,
      frames: views,
      secondsPerFrame: controls.exposure,
      monitor: { array: 'projections', frameTitle: 'View', historyTitle: 'Sinogram', axisTitle: 'Column', unit: '' },
    },
    figures: [
      { title: 'Oversampling', value: oversamplingOf(setup), unit: '×' },
      { title: 'Compression', value: compression, unit: '×' },
    ],
    warnings: planningWarnings(controls, compression, oversamplingOf(setup)),
    rig: benchRig(parts, radius),
    poses: (view) => ({ gantry: { turn: angleOf(view), shift: [0, 0, 0] } }),
    calibrate: async () => ({}),
    async expose(view, exposing) {
      const [row] = await project([angleOf(view)], exposing);
      return {
        projections: { shape: [1, columns], values: converted(row, controls, range, seededRandom(seed, view)) },
        angles: { shape: [], values: Float64Array.of(angleOf(view)) },
      };
    },
    truth: {
      header,
      read: (_slices, _layer, drawing) => draw(header.grid, drawing),
    },
  };
}

function planningWarnings({ converter }: ModuloControls, compression: number, oversampling: number): string[] {
  if (converter !== 'folding') return ['This converter does not fold. Reconstruct with Unfolding set to None.'];
  return compression > Math.max(1.5, oversampling)
    ? ['The wraps may lie too close together to be found. Take more columns, or a higher threshold.']
    : [];
}

function benchRig(parts: readonly Part[], radius: number): RigPart[] {
  const at = (x: number, y: number, z: number): Triple => [x * radius, y * radius, z * radius];
  const lines = Array.from({ length: 11 }, (_, ray) => [at(-1.5, ray / 5 - 1, 0), at(1.5, ray / 5 - 1, 0)] as const);
  return [
    { role: 'source', mount: 'gantry', shape: 'box', centre: at(-1.65, 0, 0), size: at(0.3, 2.2, 0.3) },
    { role: 'detector', mount: 'gantry', shape: 'box', centre: at(1.55, 0, 0), size: at(0.1, 2.2, 0.2) },
    { role: 'beam', mount: 'gantry', shape: 'rays', lines, filled: true },
    { role: 'frame', shape: 'cylinder', centre: at(0, 0, -0.3), size: at(2, 2, 0.1) },
    ...parts.map(({ density: _, ...solid }, index): RigPart => ({ ...solid, role: index === 0 ? 'object' : 'detail' })),
  ];
}
