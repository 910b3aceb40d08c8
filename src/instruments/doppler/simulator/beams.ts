import { defineTask } from '../../../compute/task';
import { seededRandom } from '../../../math/random';
import { dot } from '../../../math/vectors';
import type { Grid } from '../../../model/grid';
import { angleOf, exitCosine } from '../../shared/flow-ring/ring';
import { flowComponent } from '../../shared/flow-ring/simulation';
import type { MapFile } from '../../shared/plane-maps';
import type { DopplerControls } from './controls';
import { flowOf } from './flows';

interface Vessel {
  readonly controls: DopplerControls;
  readonly painted?: MapFile;
}

/** The speed whose Doppler shift is half the pulse rate, in m/s. Faster ones wrap round. */
export const aliasingSpeed = ({ soundSpeed, pulseRate, carrier }: DopplerControls): number =>
  (soundSpeed * pulseRate * 1e3) / (4 * carrier * 1e6);

/** Both sums of one transducer, by direction. `gateError` gives the noise of each gate in turn. */
function steer({ controls, painted }: Vessel, transducer: number, gateError: () => number) {
  const { radius, directions, gates } = controls;
  const flow = flowOf(controls, painted);
  const span = 2 * aliasingSpeed(controls);
  const place = angleOf(transducer, controls.transducers);
  const [startX, startY] = [Math.cos(place), Math.sin(place)];
  const sums = { doppler: new Float64Array(directions), moment: new Float64Array(directions), fastest: 0 };
  for (let direction = 0; direction < directions; direction++) {
    const halfChord = exitCosine(controls, transducer, direction);
    if (halfChord === 0) continue;
    const [alongX, alongY] = [Math.cos(angleOf(direction, directions)), Math.sin(angleOf(direction, directions))];
    const gateLength = (2 * halfChord) / gates;
    for (let gate = 0; gate < gates; gate++) {
      const depth = (gate + 0.5) * gateLength;
      const velocity = flow(startX - depth * alongX, startY - depth * alongY);
      const speed = velocity[0] * alongX + velocity[1] * alongY + gateError();
      const read = speed - span * Math.round(speed / span);
      sums.fastest = Math.max(sums.fastest, Math.abs(speed));
      sums.doppler[direction] += read * gateLength * radius;
      sums.moment[direction] += (halfChord - depth) * read * gateLength * radius ** 2;
    }
  }
  return sums;
}

const surveyRing = { transducers: 23, directions: 48, gates: 24 };

/** The RMS of both sums on the outgoing rays, and the fastest speed along a beam, from a coarse ring. */
export const surveyFlow = defineTask('doppler.survey', ({ controls, painted }: Vessel) => {
  const coarse = { controls: { ...controls, ...surveyRing }, painted };
  const rows = Array.from({ length: surveyRing.transducers }, (_, transducer) => steer(coarse, transducer, () => 0));
  const rays = (surveyRing.transducers * surveyRing.directions) / 2;
  const sizeOf = (name: 'doppler' | 'moment') =>
    Math.sqrt(rows.reduce((sum, row) => sum + dot(row[name], row[name]), 0) / rays);
  return { doppler: sizeOf('doppler'), moment: sizeOf('moment'), fastest: Math.max(...rows.map((row) => row.fastest)) };
});

interface Firing extends Vessel {
  readonly transducer: number;
  readonly seed: number;
  /** The deviations of the noise that is added to the sums. */
  readonly added: { readonly doppler: number; readonly moment: number };
}

export const fireTransducer = defineTask('doppler.fire', (input: Firing) => {
  const { controls, transducer, added } = input;
  const random = seededRandom(input.seed, transducer);
  const deviation = controls.gateNoise / Math.sqrt(controls.pulses);
  const sums = steer(input, transducer, () => deviation && deviation * random.normal());
  const isDead = controls.dead.includes(transducer);
  const reading = (name: 'doppler' | 'moment') => ({
    shape: [controls.directions],
    values: Float32Array.from(sums[name], (sum, direction) =>
      isDead || exitCosine(controls, transducer, direction) === 0 ? 0 : sum + added[name] * random.normal(),
    ),
  });
  return { doppler: reading('doppler'), moment: reading('moment') };
});

export const drawFlow = defineTask('doppler.truth', (input: Vessel & { grid: Grid; component: number }) =>
  flowComponent(flowOf(input.controls, input.painted), input.component, input.grid, input.controls.radius),
);
