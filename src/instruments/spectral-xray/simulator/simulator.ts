import { attenuatedSums } from '../../../compute/beer-lambert';
import { matrixOf } from '../../../math/dense/matrix';
import { InputError } from '../../../model/errors';
import { indicesOf } from '../../../model/range';
import type { Simulation, Simulator } from '../../simulator';
import { kEdgeOf } from '../../xray/simulator/materials';
import type { CountingModel } from '../counts';
import { projectionsHeader, spectralSetupSchema } from '../setup';
import { type SpectralControls, spectralControls } from './controls';
import { angleOf, countPhotons, drawMasses } from './exposure';
import { partsOf } from './objects';
import { fineModel, materialsOf, storedTables } from './physics';
import { spectralRig } from './rig';

export const spectralSimulator: Simulator<SpectralControls> = {
  controls: spectralControls,
  presets: [
    {
      id: 'radiograph',
      title: 'Photon-counting radiography',
      summary: 'Four energy bins tell a chest’s tissue and bone from gadolinium in its vessels.',
      controls: {},
    },
    {
      id: 'micro-ct',
      title: 'Photon-counting micro-CT',
      summary: 'Half a turn about vials of iodine and bone. Reconstruct it with Output set to Slices.',
      controls: {
        object: 'vials',
        diameter: 30,
        agent: 'I',
        concentration: 0.05,
        kilovolts: 80,
        filterThickness: 1,
        thresholds: [18, 26, 34, 45, 58],
        photons: 2e5,
        columns: 72,
        rows: 8,
        pixel: 0.5,
        views: 72,
        firstAngle: 0,
      },
    },
  ],
  tasks: [countPhotons, drawMasses],
  prepare: async (controls, seed) => simulate(controls, seed),
};

/** What one square millimetre of the detector counts in a second without pile-up. */
const countRate = 1e6;

function simulate(controls: SpectralControls, seed: number): Simulation {
  const { thresholds, readoutSigma, columns, rows, pixel, views } = controls;
  checkThresholds(controls);
  const model = fineModel(controls);
  const setup = { beam: 'parallel', pixel: [pixel, pixel], materials: materialsOf(controls), thresholds, readoutSigma };
  const darkest = darkestBin(controls, model);
  return {
    protocol: {
      modality: 'spectral-xray',
      setup,
      frames: views,
      secondsPerFrame: controls.photons / (countRate * pixel ** 2),
      monitor: {
        array: 'counts',
        frameTitle: 'View',
        historyTitle: 'Sinogram',
        axisTitle: 'Column',
        unit: 'log₁₀ counts',
        isLogarithmic: true,
      },
    },
    figures: [
      { title: 'Field of view', value: columns * pixel, unit: 'mm' },
      { title: 'K edge', value: kEdgeOf(controls.agent) ?? 0, unit: 'keV' },
      { title: 'Darkest bin', value: darkest, unit: 'counts' },
    ],
    warnings: planningWarnings(controls, darkest),
    rig: spectralRig(controls, partsOf(controls)),
    poses: (view) => ({ gantry: { turn: angleOf(controls, view), shift: [0, 0, 0] } }),
    calibrate: async () => storedTables(controls),
    expose: async (view, work) => ({
      counts: {
        shape: [thresholds.length, rows, columns],
        values: await work.pool.run(countPhotons, { controls, model, view, seed }, work),
      },
      angles: { shape: [], values: Float64Array.of(angleOf(controls, view)) },
    }),
    truth: {
      header: projectionsHeader(spectralSetupSchema.parse(setup), controls),
      async read(slices, material, work) {
        const pixels = columns * rows;
        const drawn = await work.pool.map(
          drawMasses,
          indicesOf(slices).map((view) => ({ controls, view })),
          work,
        );
        const values = new Float32Array(drawn.length * pixels);
        for (const [index, masses] of drawn.entries())
          values.set(masses.subarray(material * pixels, (material + 1) * pixels), index * pixels);
        return values;
      },
    },
  };
}

function checkThresholds({ thresholds, kilovolts }: SpectralControls): void {
  if (thresholds.some((threshold, bin) => threshold <= (thresholds[bin - 1] ?? 0)))
    throw new InputError('thresholds must rise. Put them in order.');
  if (Math.max(...thresholds) >= kilovolts)
    throw new InputError(
      `No photon of a ${kilovolts} kV tube reaches the last of the thresholds. Lower it, or raise kilovolts.`,
    );
}

/** The fewest counts of any bin behind as much tissue as the object is wide. */
function darkestBin({ diameter }: SpectralControls, { attenuation, openCounts }: CountingModel): number {
  const tissue = matrixOf(attenuation.rows, 1, (material) => (material === 0 ? diameter / 10 : 0));
  return Math.min(...attenuatedSums(tissue, attenuation, openCounts).values);
}

const leastUsefulCounts = 10;
/** keV */
const nearEdge = 4;

function planningWarnings(
  { thresholds, agent, diameter, columns, pixel }: SpectralControls,
  darkest: number,
): string[] {
  const edge = kEdgeOf(agent) ?? 0;
  const warnings: string[] = [];
  if (thresholds.length < 3) warnings.push('Two bins cannot separate three materials. Add a threshold.');
  if (thresholds.every((threshold) => Math.abs(threshold - edge) > nearEdge))
    warnings.push(`No threshold lies near the agent’s K edge at ${edge.toFixed(1)} keV, so its map will be noisy.`);
  if (darkest < leastUsefulCounts)
    warnings.push('One bin counts almost nothing behind the object, which biases the masses. Raise the photons.');
  if (diameter > columns * pixel) warnings.push('The object is wider than the detector, so slices will be shifted.');
  return warnings;
}
