import type { Work } from '../../../compute/resources';
import { binomial, multinomial } from '../../../math/binomial';
import { seededRandom } from '../../../math/random';
import type { Simulation, Simulator } from '../../simulator';
import { arrayShares, type Counter, clickChances, loopShares, responseTo, tabulatePovm } from '../counter';
import { neededCutoff, povmHeader } from '../setup';
import { type CounterControls, counterControls } from './controls';
import { benchRig, wheelPlace } from './rig';

export const counterSimulator: Simulator<CounterControls> = {
  controls: counterControls,
  presets: [
    {
      id: 'loop',
      title: 'Fibre-loop photon counter',
      summary: 'Laser pulses of up to 1500 photons calibrate a counter with 24 time bins.',
      controls: {},
    },
    {
      id: 'array',
      title: 'Pixel-array photon counter',
      summary: 'Thirty nanowire pixels share the light, and saturate at a few hundred photons.',
      controls: { device: 'array', efficiency: 0.7, probes: 120, largestMean: 225, trials: 100_000 },
    },
    {
      id: 'large',
      title: 'Photon counter, 10⁵ photons',
      summary: 'The paper’s loop over five decades: millions of unknowns, for all cores.',
      controls: { bins: 60, probes: 314, largestMean: 313 ** 2 },
    },
  ],
  // The method lists `tabulatePovm`, for its models.
  tasks: [],
  prepare: async (controls, seed) => simulate(controls, seed),
};

function counterOf(controls: CounterControls): Counter {
  const { device, bins, efficiency, pixels, darkClicks } = controls;
  return { shares: device === 'loop' ? loopShares(controls, bins) : arrayShares(efficiency, pixels), dark: darkClicks };
}

function meansOf({ probes, largestMean, spacing }: CounterControls): number[] {
  const power = spacing === 'square' ? 2 : 1;
  return Array.from({ length: probes }, (_, probe) => (largestMean * probe ** power) / (probes - 1) ** power);
}

function simulate(controls: CounterControls, seed: number): Simulation {
  const { probes, trials, device } = controls;
  const [counter, means] = [counterOf(controls), meansOf(controls)];
  const [photons, outcomes] = [neededCutoff(controls.largestMean) + 1, counter.shares.length + 1];
  const truth = (work: Work) =>
    work.cache.share(
      [tabulatePovm.name, counter, photons],
      work,
      (options) => work.pool.run(tabulatePovm, { counter, photons }, options),
      (povm) => povm.byteLength,
    );
  return {
    protocol: {
      modality: 'photon-detector',
      setup: { photonCutoff: photons },
      frames: probes,
      secondsPerFrame: trials / (1000 * controls.repetitionRate),
      monitor: {
        array: 'counts',
        frameTitle: 'Probe',
        historyTitle: 'All probes',
        axisTitle: 'Outcome',
        unit: 'trials',
      },
    },
    figures: [{ title: 'Unknowns', value: photons * outcomes, unit: '' }],
    warnings: planningWarnings(controls, means),
    rig: benchRig(controls),
    poses: (probe) => ({ wheel: { turn: (360 * probe) / probes, shift: wheelPlace } }),
    calibrate: async () => ({}),
    async expose(probe) {
      const random = seededRandom(seed, probe);
      const mean = means[probe] * Math.max(0, 1 + (controls.calibrationError / 100) * random.normal());
      const counts = multinomial(random, trials, responseTo(counter, mean).real);
      const binClicks = Float64Array.from(clickChances(counter, mean), (chance) => binomial(random, trials, chance));
      return {
        meanPhotons: { shape: [], values: Float64Array.of(means[probe]) },
        counts: { shape: [outcomes], values: counts },
        ...(device === 'loop' && { binClicks: { shape: [outcomes - 1], values: binClicks } }),
      };
    },
    truth: {
      header: povmHeader(photons, outcomes),
      read: async (_, outcome, work) => (await truth(work)).slice(outcome * photons, (outcome + 1) * photons),
    },
  };
}

/** In the paper, neighbouring means lie two deviations of the photon number apart. */
const widestGap = 4;
/** One round trip of the paper's loop. */
const binSeconds = 156e-9;

function planningWarnings({ device, bins, repetitionRate }: CounterControls, means: readonly number[]): string[] {
  const hasGaps = means.some((mean, probe) => probe > 0 && mean - means[probe - 1] > widestGap * Math.sqrt(mean));
  const warnings = hasGaps
    ? ['The probes leave photon numbers between them unmeasured. Take more probes, spaced by squares.']
    : [];
  if (device === 'loop' && bins * binSeconds * 1000 * repetitionRate > 1)
    warnings.push('A real loop would still hold light when the next pulse comes. Lower the repetition rate.');
  return warnings;
}
