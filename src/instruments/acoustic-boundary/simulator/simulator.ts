import type { Work } from '../../../compute/resources';
import { defineTask } from '../../../compute/task';
import { seededRandom } from '../../../math/random';
import { InputError } from '../../../model/errors';
import type { Readings } from '../../../model/readings';
import { loadMapFile, readMapFile, sampleMap } from '../../shared/plane-maps';
import { filmView, once } from '../../shared/wave-film';
import type { Simulation, Simulator } from '../../simulator';
import { basisOf, shortRecordWarnings } from '../boundary-control';
import { exactMoments, harmonicsOf, speedFromMoments } from '../harmonics';
import { boundaryParameters } from '../parameters';
import { speedHeader, type Tank, tankGrid } from '../tank';
import { type TankControls, tankControls } from './controls';
import { type Firing, fillTank, fireFace, type Transducer, transducersOf } from './firing';
import { type Phantom, speedOf } from './phantoms';
import { tankRig } from './rig';

const tankFor = ({ width, height }: TankControls): Tank => ({ centre: [0, 0], extent: [width, height] });

const drawTruth = defineTask('acoustic-boundary.truth', (phantom: Phantom) => {
  const [tank, speed] = [tankFor(phantom.controls), speedOf(phantom)];
  if (phantom.controls.truth === 'speed') return sampleMap(tankGrid(tank), speed);
  const usual = boundaryParameters.parse({});
  const harmonics = harmonicsOf(tank, basisOf(usual));
  return sampleMap(tankGrid(tank), speedFromMoments(harmonics, exactMoments(harmonics, speed), usual.beta));
});

export const tankSimulator: Simulator<TankControls> = {
  controls: tankControls,
  presets: [
    {
      id: 'tank',
      title: 'Ultrasound tank',
      summary: 'Transducers on all four walls fire in turn, and all listen.',
      controls: {},
    },
    {
      id: 'two-walls',
      title: 'Tank driven from two walls',
      summary: 'Partial data: the other two walls only listen, so the record is longer.',
      controls: { topFires: false, rightFires: false, recordSteps: 150, noise: 0.2 },
    },
  ],
  tasks: [loadMapFile, fillTank, fireFace, drawTruth],
  prepare: simulate,
};

const monitor = {
  array: 'response',
  frameTitle: 'Sample',
  historyTitle: 'One receiver over time',
  axisTitle: 'Source',
  unit: '',
};

/** So long does the tank ring after a shot. */
const secondsPerShot = 0.004;
/** A time step in which sound crosses more faces than this is taken for a slip. */
const mostFacesPerStep = 20;

async function simulate(controls: TankControls, seed: number, work: Work): Promise<Simulation> {
  const { timeStep, recordSteps } = controls;
  const phantom = { controls, image: await readMapFile(controls.speedFile, 1, work) };
  const [tank, faces] = [tankFor(controls), transducersOf(controls)];
  const sources = [...faces.keys()].filter((face) => faces[face].fires);
  if (sources.length === 0) throw new InputError('No wall fires. Switch at least one on.');
  const filling = await work.pool.run(fillTank, phantom, work);
  if (faces.some(({ length }) => filling.fastest * timeStep > mostFacesPerStep * length))
    throw new InputError(
      `Sound crosses over ${mostFacesPerStep} faces in one step. Shorten timeStep, or check the speed’s unit.`,
    );
  const reach = (filling.slowest * timeStep * recordSteps) / 2;
  return {
    protocol: {
      modality: 'acoustic-boundary',
      setup: { timeStep },
      grid: tankGrid(tank),
      frames: recordSteps + 1,
      secondsPerFrame: secondsPerShot * sources.length,
      monitor,
    },
    figures: [
      { title: 'Sources', value: sources.length, unit: '' },
      { title: 'Record', value: timeStep * recordSteps, unit: 'µs' },
      { title: 'Unknowns', value: (sources.length * recordSteps) / 2, unit: '' },
    ],
    warnings: shortRecordWarnings({ tank, faces, sources }, reach),
    rig: tankRig(controls, faces),
    poses: () => ({}),
    calibrate: async () => layoutOf(faces, sources),
    ...recordingOf({ ...filling, controls }, sources, seed, work),
    truth: { header: speedHeader(tank), read: (_, __, work) => work.pool.run(drawTruth, phantom, work) },
  };
}

/** Every source is fired once, when the first frame is asked for. One of them is filmed. */
function recordingOf(
  filled: Omit<Firing, 'source'>,
  sources: readonly number[],
  seed: number,
  { pool }: Work,
): Pick<Simulation, 'expose' | 'scene'> {
  const { noise, offset, alongWidth, alongHeight } = filled.controls;
  const receivers = 2 * (alongWidth + alongHeight);
  const filmed = Math.floor(sources.length / 8);
  const firings = sources.map((source, index) => ({ ...filled, source, isFilmed: index === filmed }));
  const shots = once((options) => pool.map(fireFace, firings, options));
  return {
    async expose(time, work) {
      const [fired, random] = [await shots(work), seededRandom(seed, time)];
      const values = new Float32Array(receivers * sources.length).map((_, index) => {
        const clean = fired[index % sources.length].readings[time * receivers + Math.floor(index / sources.length)];
        return clean * (1 + (noise / 100) * random.normal()) + offset;
      });
      return { response: { shape: [receivers, sources.length], values } };
    },
    async scene(_, work) {
      const { film } = (await shots(work))[filmed];
      if (!film) throw new Error('The shot was not filmed.');
      return filmView(film, { title: `The wave of face ${sources[filmed]}`, lengthUnit: 'mm', timeUnit: 'µs' });
    },
  };
}

const layoutOf = (faces: readonly Transducer[], sources: readonly number[]): Readings => ({
  positions: { shape: [faces.length, 2], values: Float64Array.from(faces.flatMap(({ middle }) => middle)) },
  normals: { shape: [faces.length, 2], values: Float64Array.from(faces.flatMap(({ normal }) => normal)) },
  lengths: { shape: [faces.length], values: Float64Array.from(faces, ({ length }) => length) },
  sources: { shape: [sources.length], values: Uint16Array.from(sources) },
});
