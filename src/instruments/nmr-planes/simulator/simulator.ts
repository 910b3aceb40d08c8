import type { Work } from '../../../compute/resources';
import { seededRandom } from '../../../math/random';
import { spreadOut } from '../../../math/summaries';
import { withSlices } from '../../../model/grid';
import type { Simulation, Simulator } from '../../simulator';
import { normalOf, solidAngles } from '../directions';
import { noiseGain } from '../filter';
import { densityHeader, planePosition } from '../setup';
import { type PlaneControls, planeControls } from './controls';
import { magnetRig } from './rig';
import { specimenOf, specimenTasks } from './specimen';

export const planeSimulator: Simulator<PlaneControls> = {
  controls: planeControls,
  presets: [
    {
      id: 'head',
      title: 'NMR head scanner',
      summary: 'A steered field gradient reads a head as stacks of parallel planes.',
      controls: {},
    },
    {
      id: 'sample',
      title: 'NMR sample imager',
      summary: 'Beads in a 20 mm gel, with a spiral of directions and a noisy coil.',
      controls: {
        object: 'beads',
        scale: 10,
        scheme: 'spiral',
        directions: 1000,
        planes: 65,
        planeSpacing: 0.375,
        slabWidth: 0.375,
        noise: 0.3,
        averages: 4,
        repetitionTime: 0.05,
      },
    },
  ],
  tasks: specimenTasks,
  prepare,
};

interface Direction {
  readonly theta: number;
  readonly alpha: number;
  readonly weight: number;
}

const goldenAngle = 180 * (3 - Math.sqrt(5));

function directionsOf({ scheme, directions, polarAngles, azimuths }: PlaneControls): Direction[] {
  if (scheme === 'spiral') {
    return Array.from({ length: directions }, (_, index) => ({
      theta: (Math.acos(1 - (index + 0.5) / directions) * 180) / Math.PI,
      alpha: (index * goldenAngle) % 360,
      weight: 1,
    }));
  }
  return Array.from({ length: polarAngles * azimuths }, (_, index) => {
    const theta = ((Math.floor(index / azimuths) + 0.5) * 180) / polarAngles;
    return { theta, alpha: ((index % azimuths) * 360) / azimuths, weight: Math.sin((theta * Math.PI) / 180) };
  });
}

async function prepare(controls: PlaneControls, seed: number, work: Work): Promise<Simulation> {
  const { planes, planeSpacing, slabWidth, curvatureRadius, averages } = controls;
  const specimen = await specimenOf(controls, work);
  const directions = directionsOf(controls);
  const setup = { planeSpacing, planeOffset: 0, slabWidth };
  const positions = Float64Array.from({ length: planes }, (_, plane) => planePosition(setup, planes, plane));
  const measure = ({ theta, alpha }: Direction, measuring: Work) =>
    specimen.measure(normalOf(theta, alpha), { positions, slabWidth, curvatureRadius }, measuring);
  const survey = await Promise.all(
    spreadOut(directions, specimen.surveyedDirections).map((direction) => measure(direction, work)),
  );
  const largest = Math.max(...survey.map((spectrum) => Math.max(...spectrum)));
  const deviation = ((controls.noise / 100) * largest) / Math.sqrt(averages);
  const gain = noiseGain(solidAngles(directions.map(({ weight }) => weight)), planeSpacing, 0);
  const header = densityHeader(setup, planes);
  return {
    protocol: {
      modality: 'nmr-planes',
      setup,
      frames: directions.length,
      secondsPerFrame: averages * controls.repetitionTime,
      monitor: {
        array: 'projections',
        frameTitle: 'Direction',
        historyTitle: 'All directions',
        axisTitle: 'Plane',
        unit: 'mm²',
      },
    },
    figures: [
      { title: 'Field of view', value: (planes - 1) * planeSpacing, unit: 'mm' },
      { title: 'Voxel size', value: header.grid.spacing[0], unit: 'mm' },
      { title: 'Predicted image noise', value: deviation * gain, unit: '' },
    ],
    warnings: planningWarnings(controls, survey),
    rig: magnetRig(specimen.parts, specimen.scale),
    poses: (frame) => ({ gradient: { turn: directions[frame % directions.length].alpha, shift: [0, 0, 0] } }),
    calibrate: async () => ({}),
    async expose(frame, exposing) {
      const { theta, alpha, weight } = directions[frame];
      const random = seededRandom(seed, frame);
      const values = (await measure(directions[frame], exposing)).map((signal) => signal + deviation * random.normal());
      return {
        projections: { shape: [planes], values },
        directions: { shape: [2], values: Float64Array.of(theta, alpha) },
        weights: { shape: [], values: Float64Array.of(weight) },
      };
    },
    truth: {
      header,
      read: (slices, _, drawing) => specimen.draw(withSlices(header.grid, slices), drawing),
    },
  };
}

function planningWarnings({ scheme, azimuths }: PlaneControls, survey: readonly Float64Array[]): string[] {
  const warnings: string[] = [];
  if (scheme === 'polar' && azimuths % 2 === 0)
    warnings.push('With an even number of azimuths every plane is measured twice. Take an odd number.');
  if (survey.some((spectrum) => spectrum[0] !== 0 || spectrum[spectrum.length - 1] !== 0))
    warnings.push('The object reaches beyond the planes. Only the ball that they span will be right.');
  return warnings;
}
