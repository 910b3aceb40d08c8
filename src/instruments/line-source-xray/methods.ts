import type { RunOptions } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Method, Plan, Problem } from '../instrument';
import { solvedPlan } from '../shared/solved-plan';
import { analyseImages, type Images } from './analysis';
import { cleaned } from './cleaning';
import { paddedTerms } from './normal-equations';
import {
  type CleaningParameters,
  cleaningParameters,
  defaultSmoothing,
  type PdeParameters,
  pdeParameters,
} from './parameters';
import { checkForImaging, type RailData, readRailData } from './rail-data';
import { differentiateRayIntegrals, solveRayIntegrals } from './ray-integrals';
import { type RailSetup, tunnelHeader } from './setup';
import { backprojectZeroFilled } from './zero-filled';

interface Imaging {
  readonly id: string;
  readonly warnings?: readonly string[];
  image(
    smoothing: number,
    options: RunOptions,
  ): Promise<Omit<Images, 'values' | 'baseline'> & { baseline?: Float64Array; warnings?: string[] }>;
}

/** Puts the paper's cleaning after either method. */
function cleanedPlan(
  problem: Problem<RailSetup, CleaningParameters>,
  data: RailData,
  imaging: Imaging,
  work: Work,
): Plan {
  checkForImaging(data, problem);
  const { threshold, smoothing = defaultSmoothing(data.grid) } = problem.parameters;
  const clean = (image: Float64Array) => cleaned(image, data.grid, threshold, smoothing);
  return solvedPlan(problem, work, {
    id: imaging.id,
    header: tunnelHeader(data.grid, data.attenuation !== undefined),
    found: { smoothing },
    warnings: [...data.warnings, ...(imaging.warnings ?? [])],
    async solve(options) {
      const { baseline, ...found } = await imaging.image(smoothing, options);
      return { ...found, values: clean(found.raw), baseline: baseline && clean(baseline) };
    },
    analyse: (images) => analyseImages(images, data),
  });
}

export const quasiReversibility: Method<RailSetup, PdeParameters> = {
  id: 'quasi-reversibility',
  title: 'Quasi-reversibility',
  summary: 'Solves for the ray integrals inside the tunnel, and differentiates them. It allows for a known absorber.',
  parameters: pdeParameters,
  tasks: [solveRayIntegrals, differentiateRayIntegrals, backprojectZeroFilled],
  async plan(problem, work) {
    const data = await readRailData(problem, work);
    const { threshold: _threshold, smoothing: _smoothing, ...settings } = problem.parameters;
    checkMemory(data, settings.terms, work);
    const { pool, cache } = work;
    const image: Imaging['image'] = async (smoothing, options) => {
      const { field, residuals, hasConverged } = await cache.share(
        [solveRayIntegrals.name, referTo(problem.scan), problem.setup, settings],
        options,
        (shared) => pool.run(solveRayIntegrals, { data, settings }, shared),
        (solved) => solved.field.byteLength,
      );
      const quiet = { signal: options.signal };
      const [raw, baseline] = await Promise.all([
        pool.run(differentiateRayIntegrals, { data, field, terms: settings.terms, smoothing }, quiet),
        pool.run(backprojectZeroFilled, data, quiet),
      ]);
      const unfinished = `The solver stopped after ${residuals.length} iterations, short of its tolerance. Raise iterations or epsilon2.`;
      return { raw, baseline, residuals, warnings: hasConverged ? [] : [unfinished] };
    };
    return cleanedPlan(
      problem,
      data,
      { id: 'quasi-reversibility', warnings: railWarnings(data, settings.terms), image },
      work,
    );
  },
};

export const zeroFilledFbp: Method<RailSetup, CleaningParameters> = {
  id: 'zero-filled-fbp',
  title: 'Zero-filled backprojection',
  summary: 'The baseline: filtered backprojection with zeros for the lines that meet no source.',
  parameters: cleaningParameters,
  tasks: [backprojectZeroFilled],
  async plan(problem, work) {
    const data = await readRailData(problem, work);
    const warnings = data.attenuation
      ? ['zero-filled-fbp ignores data.attenuation. quasi-reversibility allows for it.']
      : [];
    const image: Imaging['image'] = async (_, options) => ({
      raw: await work.pool.run(backprojectZeroFilled, data, options),
    });
    return cleanedPlan(problem, data, { id: 'zero-filled-fbp', warnings, image }, work);
  },
};

/** What a kernel's 32-bit addresses reach with room to spare. */
const kernelBytes = 2 ** 31;

function checkMemory({ grid: { size }, attenuation }: RailData, terms: number, work: Work): void {
  const bytes = 8 * size[0] * size[1] * paddedTerms(terms) ** 2 * (attenuation ? 4 : 3);
  const most = Math.min(work.memoryBytes, kernelBytes);
  if (bytes <= most) return;
  const megabytes = (count: number) => `${Math.round(count / 1e6)} MB`;
  throw new InputError(
    `${terms} terms on ${size.join(' × ')} nodes need ${megabytes(bytes)}, and the limit is ${megabytes(most)}. Lower terms, or use zero-filled-fbp.`,
  );
}

/** The paper reports failure from a rail 14 times as long as the tunnel is wide. */
const longestRail = 14;

function railWarnings({ setup, sources }: RailData, terms: number): string[] {
  const advice = 'Compare with zero-filled-fbp.';
  const warnings: string[] = [];
  if (setup.sourceHalfLength >= longestRail * setup.halfWidth)
    warnings.push(`The rail is ${longestRail} tunnel widths long or more, where this method fails. ${advice}`);
  if (sources.length < terms)
    warnings.push(`${sources.length} sources are too few for ${terms} terms, so expect false shapes. ${advice}`);
  return warnings;
}
