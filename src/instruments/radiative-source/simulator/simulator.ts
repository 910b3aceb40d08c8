import type { Work } from '../../../compute/resources';
import { poisson } from '../../../math/poisson';
import { type Random, seededRandom } from '../../../math/random';
import { mapOn } from '../../raw-data';
import { mapOver } from '../../shared/plane-grid';
import { bytesIn } from '../../shared/solved-plan';
import type { Simulation, Simulator } from '../../simulator';
import { deepestTried, readMap } from '../disc-data';
import { hullOf, hullOutline, isInHull } from '../hull';
import { type DiscSetup, sourceHeader } from '../setup';
import { type DiscControls, discControls } from './controls';
import { simulateGlow } from './glow';
import { mapOf, phantomOf, propertyAt } from './phantom';
import { arcRig } from './rig';

export const discSimulator: Simulator<DiscControls> = {
  controls: discControls,
  presets: [
    {
      id: 'arc',
      title: 'Luminescence arc',
      summary: 'Detectors on two thirds of a circle find glowing markers in scattering tissue.',
      controls: {},
    },
    {
      id: 'ring',
      title: 'Luminescence ring',
      summary: 'The same markers inside a full ring, which gives their true strength.',
      controls: { arcStart: 0, arcEnd: 360, detectors: 384 },
    },
    {
      id: 'paper',
      title: 'Luminescence half ring',
      summary: 'The paper’s bar and discs, with one source out of reach behind the chord.',
      controls: {
        anisotropy: 0.5,
        arcStart: 0,
        arcEnd: 180,
        detectors: 300,
        directions: 360,
        noise: 0,
        shapes: ['disc', 'disc', 'disc', 'box'],
        xs: [5, -2.5, 0, 1.25],
        ys: [0, 4.33, -6, 0],
        widths: [6, 4, 6, 7.5],
        heights: [6, 4, 6, 3],
        sources: [0, 0.1, 0.1, 0.2],
        absorptions: [0.19, 0.09, 0, 0],
      },
    },
  ],
  tasks: [simulateGlow],
  prepare: async (controls, seed) => simulate(controls, seed),
};

/** Of the maps that the scan states. */
const statedSide = 129;
const exposureSeconds = 10;

function simulate(controls: DiscControls, seed: number): Simulation {
  const { radius, anisotropy, detectors, directions } = controls;
  const setup: DiscSetup = { radius, anisotropy, arc: [controls.arcStart, controls.arcEnd] };
  const [phantom, hull, header] = [phantomOf(controls), hullOf(setup.arc), sourceHeader(setup)];
  const { grid } = header;
  const glow = (work: Work) =>
    work.cache.share(
      [simulateGlow.name, controls],
      work,
      (options) => work.pool.run(simulateGlow, controls, options),
      bytesIn,
    );
  const stated = (property: 'absorption' | 'scattering') => ({
    shape: [statedSide, statedSide],
    values: mapOf(phantom, property, statedSide, 1 + controls[`${property}Error`] / 100).values,
  });
  const sourceAt = (x: number, y: number) =>
    isInHull(hull, x / radius, y / radius) ? propertyAt(phantom, 'source', x, y, grid.spacing[0]) : 0;
  const depth = radius * (controls.absorption + controls.scattering);
  return {
    protocol: {
      modality: 'radiative-source',
      setup,
      grid,
      frames: 1,
      isSingleShot: true,
      secondsPerFrame: exposureSeconds,
      monitor: {
        array: 'radiance',
        frameTitle: 'Exposure',
        historyTitle: 'Middle detector',
        axisTitle: 'Direction',
        unit: '',
      },
    },
    figures: [{ title: 'Optical radius', value: depth, unit: 'free paths' }],
    warnings: depth > deepestTried ? ['The medium is too thick for the method, which will mostly amplify noise.'] : [],
    rig: arcRig(phantom, hull),
    poses: () => ({}),
    calibrate: async () => ({ absorption: stated('absorption'), scattering: stated('scattering') }),
    async expose(_, work) {
      const random = seededRandom(seed);
      const values = (await glow(work)).radiance.map((radiance) =>
        radiance > 0 ? detected(radiance, controls, random) : 0,
      );
      return { radiance: { shape: [detectors, directions], values } };
    },
    async scene(_, work) {
      const { mean } = await glow(work);
      const lightAt = (x: number, y: number) =>
        Math.hypot(x, y) < radius ? readMap(mean, x / radius, y / radius) : Number.NaN;
      return {
        ...mapOn(grid, 'mm'),
        title: 'Light in the tissue',
        unit: '',
        colourMap: 'Inferno',
        values: Float32Array.from(mapOver(grid, lightAt)),
        overlays: [{ kind: 'lines', tone: 'blue', lines: [hullOutline(hull, radius)] }],
      };
    },
    truth: { header, read: async () => Float32Array.from(mapOver(grid, sourceAt)) },
  };
}

function detected(radiance: number, { exposure, darkCounts, noise }: DiscControls, random: Random): number {
  const counted = exposure ? (poisson(random, exposure * radiance + darkCounts) - darkCounts) / exposure : radiance;
  return counted * (1 + (noise / 100) * random.normal());
}
