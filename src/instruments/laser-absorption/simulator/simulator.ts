import type { Work } from '../../../compute/resources';
import { defineTask } from '../../../compute/task';
import { seededRandom } from '../../../math/random';
import type { PlanePoint } from '../../../model/drawing';
import { InputError } from '../../../model/errors';
import type { Grid } from '../../../model/grid';
import { mapOn } from '../../raw-data';
import { checkChannels } from '../../shared/channels';
import { mapOver } from '../../shared/plane-grid';
import type { Simulation, Simulator } from '../../simulator';
import { type Beam, lengthOf } from '../beams';
import { concentrationHeader, type LaserSetup, noiseOf } from '../setup';
import { type LaserControls, laserControls } from './controls';
import { excessAt, type Puff, plumes } from './plumes';
import { ringRig } from './rig';

/** In m: a twentieth of the narrowest puff. */
const sampleStep = 0.0035;
const pixelsPerSide = 60;

/** The plume at full power: its integral along each whole beam, and its values on the grid. */
const surveyPlume = defineTask(
  'laser-absorption.survey',
  (input: { puffs: readonly Puff[]; beams: readonly Beam[]; grid: Grid }, context) => {
    const { puffs, beams, grid } = input;
    const integrals = Float64Array.from(beams, (beam) => {
      context.throwIfCancelled();
      const [[x, y], [farX, farY]] = beam;
      const samples = Math.ceil(lengthOf(beam) / sampleStep);
      let sum = 0;
      for (let at = 0.5; at < samples; at++)
        sum += excessAt(puffs, x + ((farX - x) * at) / samples, y + ((farY - y) * at) / samples);
      return (sum * lengthOf(beam)) / samples;
    });
    return { integrals, map: mapOver(grid, (x, y) => excessAt(puffs, x, y)) };
  },
);

export const laserSimulator: Simulator<LaserControls> = {
  controls: laserControls,
  presets: [
    {
      id: 'engine',
      title: 'Jet exhaust laser ring',
      summary: '126 infrared beams map the CO₂ behind a jet engine.',
      controls: {},
    },
    {
      id: 'run-up',
      title: 'Jet engine run-up',
      summary: 'Raw intensities while the engine goes from idle to full power, with two beams blocked.',
      controls: { frames: 24, power: 20, finalPower: 100, values: 'intensities', blockedBeams: [30, 75] },
    },
    {
      id: 'burners',
      title: 'Burner test rig',
      summary: 'Two flat flames under the ring, with 6 % of CO₂.',
      controls: { plume: 'burners' },
    },
  ],
  tasks: [surveyPlume],
  prepare: async (controls, seed) => simulate(controls, seed),
};

function beamsOf({ ringRadius, directions, beams, pitch }: LaserControls): Beam[] {
  if (beams * pitch * Math.SQRT1_2 >= ringRadius)
    throw new InputError(
      `${beams} beams ${pitch} m apart cover a square that is too large for the ring. Lower pitch, or raise ringRadius.`,
    );
  return Array.from({ length: directions * beams }, (_, index) => {
    const angle = (Math.PI * Math.floor(index / beams)) / directions;
    const offset = ((index % beams) - (beams - 1) / 2) * pitch;
    const at = (along: number): PlanePoint => [
      along * Math.cos(angle) - offset * Math.sin(angle),
      along * Math.sin(angle) + offset * Math.cos(angle),
    ];
    const half = Math.sqrt(ringRadius ** 2 - offset ** 2);
    return [at(-half), at(half)];
  });
}

function setupOf({
  values,
  absorptionCoefficient,
  ambient,
  plume,
  noise,
  noiseFloor,
  frames,
  frameTime,
}: LaserControls): LaserSetup {
  return {
    values,
    ambient,
    bounds: plumes[plume].bounds,
    relativeNoise: noise / 100,
    noiseFloor,
    ...(values === 'intensities' && { absorptionCoefficient }),
    ...(frames > 1 && { frameTime }),
  };
}

/** As a share of full power. */
const powerAt = ({ power, finalPower = power, frames }: LaserControls, frame: number) =>
  (power + ((finalPower - power) * frame) / Math.max(1, frames - 1)) / 100;

function simulate(controls: LaserControls, seed: number): Simulation {
  const { frames, values, ambient, blockedBeams } = controls;
  const [beams, setup, { puffs }] = [beamsOf(controls), setupOf(controls), plumes[controls.plume]];
  checkChannels('blockedBeams', blockedBeams, beams.length);
  const side = controls.beams * controls.pitch;
  const grid = {
    size: [pixelsPerSide, pixelsPerSide],
    spacing: [side / pixelsPerSide, side / pixelsPerSide],
    centre: [0, 0],
  };
  const survey = (work: Work) =>
    work.cache.share([surveyPlume.name, controls], work, (options) =>
      work.pool.run(surveyPlume, { puffs, beams, grid }, options),
    );
  const mapAt = async (frame: number, work: Work) =>
    Float32Array.from((await survey(work)).map, (excess) => ambient + powerAt(controls, frame) * excess);
  const lasers = seededRandom(seed);
  const references = Float64Array.from(beams, () => 0.6 + 0.8 * lasers.uniform());
  const isPower = values === 'intensities';
  return {
    protocol: {
      modality: 'laser-absorption',
      setup,
      grid,
      frames,
      isSingleShot: frames === 1,
      secondsPerFrame: controls.frameTime,
      monitor: {
        array: values,
        frameTitle: 'Frame',
        historyTitle: 'All frames',
        axisTitle: 'Beam',
        unit: isPower ? 'mW' : 'm',
      },
    },
    figures: [
      { title: 'Beams', value: beams.length, unit: '' },
      { title: 'Field of view', value: side, unit: 'm' },
    ],
    warnings: puffs.some(({ centre }) => Math.hypot(...centre) > side / 2)
      ? ['The plume reaches beyond the beams. Raise the pitch or the number of beams.']
      : [],
    rig: ringRig(controls.ringRadius, beams, puffs),
    poses: () => ({}),
    calibrate: async () => ({
      beams: { shape: [beams.length, 2, 2], values: Float64Array.from(beams.flat(2)) },
      ...(isPower && { references: { shape: [beams.length], values: references } }),
    }),
    async expose(frame, work) {
      const random = seededRandom(seed, frame + 1);
      const readings = (await survey(work)).integrals.map((excess, beam) => {
        const exact = ambient * lengthOf(beams[beam]) + powerAt(controls, frame) * excess;
        const integral = exact + noiseOf(setup, exact) * random.normal();
        if (blockedBeams.includes(beam + 1)) return isPower ? 0 : Number.NaN;
        return isPower ? references[beam] * Math.exp(-controls.absorptionCoefficient * integral) : integral;
      });
      return { [values]: { shape: [beams.length], values: readings } };
    },
    scene: async (frame, work) => ({
      ...mapOn(grid, 'm'),
      title: 'Plume',
      unit: '%',
      colourMap: 'Viridis',
      values: (await mapAt(frame, work)).map((fraction) => 100 * fraction),
    }),
    truth: {
      header: concentrationHeader(grid, setup, frames > 1 ? frames : undefined),
      read: (_, frame, work) => mapAt(frame, work),
    },
  };
}
