import { z } from 'zod';
import { type RunOptions, stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Method, Problem } from '../instrument';
import { flowHeader, type RingSetup } from '../shared/flow-ring/ring';
import { flowAnalysis, flowImage } from '../shared/flow-ring/views';
import { solvedPlan } from '../shared/solved-plan';
import { type BeamSums, noiseRatio, readBeamSums } from './beam-sums';
import { relativePixel } from './disc';
import { areaForms, findInnerModes, flowFromModes, type InnerModes } from './inversion';
import { steadyFitPixels } from './solenoidal';

export const usualPixels = 96;
const mostUsualModes = 256;
const leastFitPixels = 2.5;

const solenoidalParameters = z.strictObject({
  fitRadius: z
    .union([z.literal('auto'), z.number().min(0).max(1)])
    .default('auto')
    .meta({ title: 'Fit radius', description: 'As a share of the ring’s radius. More lowers the noise, and blurs' }),
  modes: z
    .union([z.literal('auto'), z.int().min(2).max(1024)])
    .default('auto')
    .meta({ title: 'Angular modes', description: 'Fewer smooth a little', advanced: true }),
});

const momentParameters = solenoidalParameters.extend({
  area: z
    .enum(areaForms)
    .default('closed')
    .meta({
      title: 'Area integral',
      description: 'The paper’s quadrature is slower, and rough at the rim',
      labels: { closed: 'Closed form', quadrature: 'Quadrature, as printed' },
      advanced: true,
    }),
});

type Parameters = z.infer<typeof solenoidalParameters> & Partial<z.infer<typeof momentParameters>>;

const tasks = [findInnerModes, flowFromModes];

export const dopplerMoments: Method<RingSetup, Parameters> = {
  id: 'doppler-moments',
  title: 'Flow from both sums',
  summary: 'The whole flow, with its sources and sinks (Fujiwara, Omogbhe, Sadiq and Tamasan 2023).',
  parameters: momentParameters,
  tasks,
  objection: (_, scan) =>
    scan.kind === 'arrays' && !scan.arrays.moment ? 'it has no data.moment, the range-weighted sums.' : undefined,
  plan: (problem, work) => planFlow('doppler-moments', problem, work),
};

export const dopplerSolenoidal: Method<RingSetup, Parameters> = {
  id: 'doppler-solenoidal',
  title: 'Divergence-free part',
  summary: 'What the plain sum alone can see: no sources or sinks.',
  parameters: solenoidalParameters,
  tasks: [],
  plan: (problem, work) => planFlow('doppler-solenoidal', problem, work),
};

async function planFlow(id: string, problem: Problem<RingSetup, Parameters>, work: Work) {
  const { scan, setup, parameters } = problem;
  const { area } = parameters;
  const sums = await readBeamSums(scan, work);
  const header = flowHeader(setup, usualPixels, problem.grid);
  const place = { grid: header.grid, radius: setup.radius };
  const found = {
    modes: settleModes(parameters, sums),
    fitRadius: settleFitRadius(parameters, sums, relativePixel(header.grid, setup.radius)),
  };
  const innerModes = (options: RunOptions) =>
    work.cache.remember(
      [findInnerModes.name, referTo(scan), place, found.modes, area],
      () => work.pool.run(findInnerModes, { ...place, sums, modes: found.modes, area }, options),
      ({ plain }) => 4 * plain[0].byteLength,
    );
  const flowOf = (modes: InnerModes, options: RunOptions) =>
    work.pool.run(flowFromModes, { ...place, ...modes, fitRadius: found.fitRadius }, options);
  const blind = 'The plain sum is blind to sources and sinks. This is only the divergence-free part of the flow.';

  return solvedPlan(problem, work, {
    id,
    header,
    found,
    warnings: area ? sums.warnings : [...sums.warnings, blind],
    async solve(options) {
      const modes = await innerModes(stepOf(options, 0, 0.7));
      const values = await flowOf(modes, stepOf(options, 0.7, 0.8));
      return { values, solenoidal: area && (await flowOf({ ...modes, weighted: undefined }, stepOf(options, 0.8, 1))) };
    },
    analyse({ values, solenoidal }, focus) {
      const analysis = flowAnalysis({ ...place, values }, focus);
      if (!solenoidal) return analysis;
      const added = values.map((value, index) => value - solenoidal[index]);
      const comparison = [
        flowImage('From the plain sum alone', { ...place, values: solenoidal }),
        flowImage('What the moment adds', { ...place, values: added }),
      ];
      return { ...analysis, views: [...analysis.views, ...comparison] };
    },
  });
}

function settleModes({ modes }: Parameters, { transducers, directions }: BeamSums): number {
  const most = Math.floor(directions / 2) - 1;
  if (modes === 'auto') return Math.min(mostUsualModes, most, Math.floor(transducers / 2) - 1);
  if (modes > most) throw new InputError(`${directions} directions give at most ${most} modes. Lower modes.`);
  return modes;
}

/** The automatic radius balances the noise of a second derivative against the fit's blur. */
function settleFitRadius({ fitRadius }: Parameters, sums: BeamSums, pixel: number): number {
  if (fitRadius === 'auto') {
    const noise = noiseRatio(sums) / Math.sqrt(sums.doppler.length);
    return Math.max(steadyFitPixels * pixel, 0.75 * noise ** 0.2);
  }
  const least = leastFitPixels * pixel;
  if (fitRadius >= least) return fitRadius;
  throw new InputError(`fitRadius must span ${leastFitPixels} pixels. Raise it above ${least.toPrecision(3)}.`);
}
