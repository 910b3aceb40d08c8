import { type RunOptions, stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { rowOf } from '../../math/dense/matrix';
import type { Cost, Method, Problem } from '../instrument';
import { solvedPlan } from '../shared/solved-plan';
import { analyseDensity, analyseFractions } from './analysis';
import { chooseWeights, type Fit, fitFractions } from './fit';
import {
  type FitSettings,
  type FractionParameters,
  fractionParameters,
  type PoissonParameters,
  poissonParameters,
} from './parameters';
import { type BeamSetup, fractionsHeader, pipeGrid } from './setup';
import { readBeamData } from './signals';
import { buildSystem } from './system';

const tasks = [buildSystem, chooseWeights, fitFractions];

/** What both methods need: the projector, the default weights, and the means to fit frames. */
async function prepare(problem: Problem<BeamSetup, PoissonParameters>, work: Work) {
  const { scan, setup, parameters } = problem;
  const { pool, cache } = work;
  const data = await readBeamData(problem, work);
  const grid = pipeGrid(setup.pipe, data.detectorAngles.length, problem.grid);
  const key = [referTo(scan), setup, grid];
  const quiet = { signal: work.signal };
  const system = await cache.share(
    [buildSystem.name, ...key],
    quiet,
    (shared) => pool.run(buildSystem, { rays: data.rays, pipe: setup.pipe, grid }, shared),
    ({ matrix }) => 2 * matrix.values.byteLength,
  );
  const jobOf = (frame: number) => {
    const all = rowOf(data.signals, frame);
    const signals = Float64Array.from(system.rays, (ray) => all[ray]);
    return {
      system,
      measured: { signals, gains: system.gains, tables: data.tables, readoutSigma: setup.readoutSigma },
    };
  };
  const weights = await cache.share([chooseWeights.name, ...key, parameters.delta], quiet, (shared) =>
    pool.run(chooseWeights, { ...jobOf(0), delta: parameters.delta }, shared),
  );
  const fitFrame = (frame: number, settings: FitSettings, options: RunOptions) =>
    cache.share(
      [fitFractions.name, ...key, settings, frame],
      options,
      (shared) => pool.run(fitFractions, { ...jobOf(frame), settings }, shared),
      ({ images }) => images.byteLength,
    );

  const later = data.signals.rows - 1;
  const turns = 1 + Math.ceil(later / pool.threads);

  /** From the first frame, which the preview has solved already. */
  async function estimate(settings: FitSettings, options: RunOptions): Promise<Cost> {
    const { seconds, images } = await fitFrame(0, settings, options);
    const matrixBytes = 2 * system.matrix.values.byteLength * (1 + Math.min(pool.threads, later + 1));
    return {
      seconds: seconds * turns,
      memoryBytes: matrixBytes + 2 * (data.signals.values.byteLength + (later + 1) * images.byteLength),
    };
  }

  /** Metal stands still, so all later frames start from that of the first, and run side by side. */
  async function fitAll(settings: FitSettings, options: RunOptions): Promise<Fit[]> {
    const share = 1 / turns;
    const first = await fitFrame(0, settings, stepOf(options, 0, share));
    const metal = first.images.slice(0, system.bore.length);
    const jobs = Array.from({ length: later }, (_, index) => ({ ...jobOf(index + 1), settings, metal }));
    return [first, ...(await pool.map(fitFractions, jobs, stepOf(options, share, 1)))];
  }

  return {
    system,
    weights,
    fitFrame,
    fitAll,
    estimate,
    warnings: data.warnings,
    header: fractionsHeader(setup, grid, data.frames),
  };
}

function joined(images: readonly Float32Array[]): Float32Array {
  const values = new Float32Array(images.length * images[0].length);
  for (const [index, image] of images.entries()) values.set(image, index * image.length);
  return values;
}

const withoutMetal = (parameters: PoissonParameters, liquidSmoothing: number): FitSettings => ({
  iterations: parameters.iterations,
  delta: parameters.delta,
  momentum: parameters.momentum,
  metalSmoothing: 0,
  metalSparsity: 0,
  liquidSmoothing,
});

export const volumeFractions: Method<BeamSetup, FractionParameters> = {
  id: 'volume-fractions',
  title: 'Volume fractions',
  summary: 'Each pixel’s share of metal and of liquid, from a model of the spectrum and the detector’s noise.',
  parameters: fractionParameters,
  tasks,
  async plan(problem, work) {
    const { system, weights, fitFrame, fitAll, estimate, header, warnings } = await prepare(problem, work);
    const settings = { ...weights, ...problem.parameters };
    const found = Object.fromEntries(Object.entries(weights).filter(([name]) => !(name in problem.parameters)));
    return solvedPlan(problem, work, {
      id: 'volume-fractions',
      header,
      found,
      warnings,
      estimate: (_, options) => estimate(settings, options),
      async solve(options) {
        const fits = await fitAll(settings, options);
        return { fits, values: joined(fits.map(({ images }) => images)) };
      },
      analyse: ({ fits }, focus, asked) =>
        analyseFractions({ fits, system, setup: problem.setup }, focus, (frame) =>
          fitFrame(frame, withoutMetal(settings, settings.liquidSmoothing), asked),
        ),
    });
  },
};

export const simplePoisson: Method<BeamSetup, PoissonParameters> = {
  id: 'simple-poisson',
  title: 'One material, Poisson noise',
  summary: 'The baseline: density relative to the liquid. It smears the wall where angles are missing.',
  parameters: poissonParameters,
  tasks,
  async plan(problem, work) {
    const { system, weights, fitAll, estimate, header, warnings } = await prepare(problem, work);
    const { liquidSmoothing = weights.liquidSmoothing } = problem.parameters;
    const { channels: _channels, ...single } = header;
    const settings = withoutMetal(problem.parameters, liquidSmoothing);
    return solvedPlan(problem, work, {
      id: 'simple-poisson',
      found: { liquidSmoothing },
      warnings,
      estimate: (_, options) => estimate(settings, options),
      header: { ...single, quantity: 'Density relative to the liquid' },
      async solve(options) {
        const fits = await fitAll(settings, options);
        return { fits, values: joined(fits.map(({ images }) => images.subarray(system.bore.length))) };
      },
      analyse: ({ fits }, focus) => analyseDensity({ fits, system, setup: problem.setup }, focus),
    });
  },
};
