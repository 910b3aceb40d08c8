import type { Work } from '../../../compute/resources';
import { seededRandom } from '../../../math/random';
import { type PlanePoint, rectangle } from '../../../model/drawing';
import { InputError } from '../../../model/errors';
import { positionAt } from '../../../model/grid';
import { gridOnEdges } from '../../shared/plane-maps';
import { filmView, once } from '../../shared/wave-film';
import type { Simulation, Simulator } from '../../simulator';
import { arrivalAt, coefficientHeader, lengthUnit, type Tank, tankOf } from '../tank';
import { type ScatteringControls, scatteringControls } from './controls';
import { scatteringRig } from './rig';
import { rimInOrder, type Shot, sendPulse } from './shot';
import { coefficientsOn, inclusionsOf } from './specimens';

export const scatteringSimulator: Simulator<ScatteringControls> = {
  controls: scatteringControls,
  presets: [
    {
      id: 'two-bodies',
      title: 'Plane-pulse tank',
      summary: 'One pulse runs down a tank, past two dense bodies.',
      controls: {},
    },
    {
      id: 'known-tail',
      title: 'Tank with a known tail',
      summary: 'The paper’s squares, with the inner field that its Test 4 takes as given.',
      controls: { object: 'unequal-squares', recordsTail: true },
    },
  ],
  tasks: [sendPulse],
  prepare: simulate,
};

/** The pulse is shown in slow motion. */
const secondsPerSample = 0.02;
const mostSamples = 10_000;

const shortRecord = 'The record is short. Take twice the last arrival, so that the echoes have faded.';

async function simulate(controls: ScatteringControls, seed: number, work: Work): Promise<Simulation> {
  const { side, cells, timeStep, pulseFrequency, duration, tailRate, tank: walls } = controls;
  const setup = { tank: walls, timeStep, pulseFrequency };
  const grid = gridOnEdges([cells + 1, cells + 1], [side, side]);
  const tank = tankOf(grid, walls);
  const inclusions = inclusionsOf(controls);
  const times = Math.round(duration / timeStep);
  if (times < 2 || times > mostSamples)
    throw new InputError(`The record has ${times} samples. Take 2 to ${mostSamples}.`);
  const receivers = receiversOf(tank);
  const lastArrival = arrivalAt(tank, 0);
  return {
    protocol: {
      modality: 'wave-scattering',
      setup,
      grid,
      frames: times,
      secondsPerFrame: secondsPerSample,
      monitor: { array: 'traces', frameTitle: 'Sample', historyTitle: 'Gather', axisTitle: 'Receiver', unit: '' },
    },
    figures: [
      { title: 'Receivers', value: receivers.length, unit: '' },
      { title: 'Wavelength', value: (2 * Math.PI) / pulseFrequency, unit: '' },
      { title: 'Last arrival', value: lastArrival, unit: '' },
    ],
    warnings: duration < 2 * lastArrival ? [shortRecord] : [],
    rig: scatteringRig(controls, inclusions, receivers),
    poses: (time) => ({ front: { turn: 0, shift: [0, -Math.min(time * timeStep, walls[3] - walls[2]), 0] } }),
    ...recordingOf({ tank, setup, inclusions, times, tailRate }, controls, seed, work),
    truth: { header: coefficientHeader(grid), read: async () => Float32Array.from(coefficientsOn(grid, inclusions)) },
  };
}

function receiversOf(tank: Tank): PlanePoint[] {
  const { grid } = tank;
  const [columns] = grid.size;
  return rimInOrder(tank).map((node) => [
    positionAt(grid, 0, node % columns),
    positionAt(grid, 1, Math.floor(node / columns)),
  ]);
}

/** Two shots stand behind all frames: one with the specimen, and one through the empty tank. */
function recordingOf(
  shot: Shot,
  { noise, recordsTail, side }: ScatteringControls,
  seed: number,
  { pool }: Work,
): Pick<Simulation, 'calibrate' | 'expose' | 'scene'> {
  const receivers = receiversOf(shot.tank);
  const shots = once((options) => pool.map(sendPulse, [shot, { ...shot, inclusions: [] }], options));
  return {
    async calibrate(work) {
      const [{ transform }, empty] = await shots(work);
      const tail = transform.map((value, node) => Math.log(value / empty.transform[node]));
      return {
        receivers: { shape: [receivers.length, 2], values: Float64Array.from(receivers.flat()) },
        reference: { shape: [shot.times, receivers.length], values: empty.traces },
        ...(recordsTail && { tail: { shape: shot.tank.grid.size, values: tail } }),
      };
    },
    async expose(time, work) {
      const [{ traces, range }] = await shots(work);
      const random = seededRandom(seed, time);
      const clean = traces.subarray(time * receivers.length, (time + 1) * receivers.length);
      const values = clean.map((value) => value * (1 + (noise / 100) * range * (2 * random.uniform() - 1)));
      return { traces: { shape: [receivers.length], values } };
    },
    scene: async (_, work) =>
      filmView((await shots(work))[0].film, {
        title: 'The pulse',
        lengthUnit,
        timeUnit: lengthUnit,
        overlays: [{ kind: 'lines', lines: [rectangle([-side / 2, -side / 2], [side / 2, side / 2])] }],
      }),
  };
}
