import type { Work } from '../../../compute/resources';
import { defineTask } from '../../../compute/task';
import { seededRandom } from '../../../math/random';
import type { Grid } from '../../../model/grid';
import { checkChannels } from '../../shared/channels';
import { mapOver } from '../../shared/plane-grid';
import type { Simulation, Simulator } from '../../simulator';
import { type Chord, lengthOf, pointOn } from '../chords';
import { vesselMap } from '../drawings';
import { emissivityHeader, type Vessel, vesselOn } from '../vessel';
import { camerasOf } from './cameras';
import { type PlasmaControls, plasmaControls } from './controls';
import { atFrame, emissivityAt, fluxAt, magneticAxis, minorRadius, type Rotating, wall, xPointOf } from './plasma';
import { tokamakRig } from './rig';

const midpoints = 3000;

const integrateChords = defineTask(
  'plasma-camera.integrate',
  (input: { controls: PlasmaControls; chords: readonly Chord[] }, context) =>
    input.chords.map((chord) => {
      context.throwIfCancelled();
      const step = lengthOf(chord) / midpoints;
      const sums: Rotating = [0, 0, 0];
      for (let point = 0; point < midpoints; point++) {
        const [radius, height] = pointOn(chord, (point + 0.5) / midpoints);
        const parts = emissivityAt(input.controls, radius, height);
        for (let part = 0; part < 3; part++) sums[part] += step * parts[part];
      }
      return sums;
    }),
);

const drawPlasma = defineTask(
  'plasma-camera.draw',
  (input: { controls: PlasmaControls; vessel: Vessel; frame: number }) => {
    const { controls, vessel, frame } = input;
    const valueAt = (radius: number, height: number, node: number) =>
      vessel.inside[node] && atFrame(emissivityAt(controls, radius, height), controls, frame);
    return Float32Array.from(mapOver(vessel.grid, valueAt));
  },
);

export const plasmaSimulator: Simulator<PlasmaControls> = {
  controls: plasmaControls,
  presets: [
    {
      id: 'soft-x-ray',
      title: 'Tokamak soft X-ray cameras',
      summary: 'Six cameras film a rotating m = 1 mode in the core of a fusion plasma.',
      controls: {},
    },
    {
      id: 'impurity-ring',
      title: 'Tokamak impurity ring',
      summary: 'Three cameras, one of them toroidal, see a hollow ring that is brighter outboard.',
      controls: {
        profile: 'hollow',
        asymmetry: 0.6,
        mode: 0,
        frames: 1,
        places: [-19, 69, 2],
        fans: [104, 100, 70],
        channels: [32, 32, 20],
        tilts: [0, 0, 30],
      },
    },
    {
      id: 'bolometers',
      title: 'Tokamak bolometers',
      summary: 'Seven cameras measure the power from a radiating mantle and the divertor.',
      controls: {
        profile: 'mantle',
        emissivity: 50_000,
        divertorSpots: 15,
        mode: 0,
        frames: 1,
        frameTime: 5,
        places: [-25, 60, 90, -31, -85, -113, -104.5],
        aims: [0, 0, -10, 70, 70, -50, 0],
        fans: [104, 100, 24, 26, 100, 130, 110],
        channels: [24, 24, 14, 12, 14, 14, 12],
      },
    },
  ],
  tasks: [integrateChords, drawPlasma],
  prepare: async (controls, seed) => simulate(controls, seed),
};

const usualGrid: Grid = { size: [57, 101], spacing: [0.04, 0.04], centre: [2.96, -0.06] };
/** The divertor is taken to begin so far above the X-point, in m. */
const divertorMargin = 0.45;

/** What the scan says of the plasma, which `fluxShift` makes wrong. */
function statedVessel(controls: PlasmaControls): Vessel {
  const { fluxShift, elongation, frameTime, divertorSpots } = controls;
  const setup = {
    centre: [magneticAxis[0] + fluxShift, magneticAxis[1]] as [number, number],
    radius: minorRadius,
    elongation,
    frameTime,
    ...(divertorSpots > 0 && { divertorTop: Number((xPointOf(controls)[1] + divertorMargin).toFixed(3)) }),
  };
  return vesselOn(usualGrid, setup, wall, (radius, height) => fluxAt(controls, radius - fluxShift, height));
}

function simulate(controls: PlasmaControls, seed: number): Simulation {
  const { frames, deadChannels } = controls;
  const cameras = camerasOf(controls);
  const chords = cameras.flatMap((camera) => camera.chords);
  checkChannels('deadChannels', deadChannels, chords.length);
  const vessel = statedVessel(controls);
  const { grid, setup, flux = new Float64Array() } = vessel;
  const integrals = (work: Work) =>
    work.cache.share([integrateChords.name, controls], work, (options) =>
      work.pool.run(integrateChords, { controls, chords }, options),
    );
  const draw = (frame: number, work: Work) => work.pool.run(drawPlasma, { controls, vessel, frame }, work);
  const list = (values: Float64Array) => ({ shape: [chords.length], values });
  return {
    protocol: {
      modality: 'plasma-camera',
      setup,
      grid,
      frames,
      isSingleShot: frames === 1,
      secondsPerFrame: controls.frameTime / 1000,
      monitor: {
        array: 'signals',
        frameTitle: 'Frame',
        historyTitle: 'All frames',
        axisTitle: 'Channel',
        unit: 'W/m²',
      },
    },
    figures: [{ title: 'Chords', value: chords.length, unit: '' }],
    warnings: planningWarnings(controls),
    rig: tokamakRig(cameras, controls.elongation),
    poses: () => ({}),
    calibrate: async (work) => ({
      chords: { shape: [chords.length, 2, 3], values: Float64Array.from(chords.flat(2)) },
      errors: list(errorsOf(await integrals(work), controls)),
      camera: list(Float64Array.from(cameras.flatMap((camera, index) => camera.chords.map(() => index + 1)))),
      wall: { shape: [wall.length, 2], values: Float64Array.from(wall.flat()) },
      flux: { shape: [grid.size[1], grid.size[0]], values: flux },
    }),
    expose: async (frame, work) => ({ signals: list(readChannels(await integrals(work), controls, seed, frame)) }),
    scene: async (frame, work) => ({
      ...vesselMap(vessel, 'Plasma', await draw(frame, work)),
      unit: 'W/m³',
      colourMap: 'Inferno',
    }),
    truth: {
      header: emissivityHeader(vessel, frames > 1 ? frames : undefined),
      read: (_, frame, work) => draw(frame, work),
    },
  };
}

/** From the signals' means over time, so that all frames have the same errors. */
function errorsOf(integrals: readonly Rotating[], { noise, noiseFloor }: PlasmaControls): Float64Array {
  const largest = Math.max(...integrals.map(([steady]) => steady));
  return Float64Array.from(integrals, ([steady]) => (noise * steady + noiseFloor * largest) / 100);
}

function readChannels(integrals: readonly Rotating[], controls: PlasmaControls, seed: number, frame: number) {
  const [calibration, random] = [seededRandom(seed), seededRandom(seed, frame + 1)];
  return errorsOf(integrals, controls).map((error, channel) => {
    const gain = 1 + (controls.gainError / 100) * calibration.normal();
    const light = controls.deadChannels.includes(channel + 1) ? 0 : atFrame(integrals[channel], controls, frame);
    return gain * light + error * random.normal();
  });
}

function planningWarnings({ mode, modeFrequency, frameTime, frames }: PlasmaControls): string[] {
  const isAliased = mode > 0 && frames > 1 && Math.abs(modeFrequency) * frameTime >= 0.5;
  return isAliased
    ? ['The mode turns half a period or more in each frame, so the film is aliased. Shorten the frame time.']
    : [];
}
