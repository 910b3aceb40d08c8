import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { InputError } from '../../model/errors';
import { type Grid, positionAt, withSlices } from '../../model/grid';
import { type Range, wholeRange } from '../../model/range';
import { coverageWarnings, gridWarnings } from '../../xray/coverage-warnings';
import { pipelineTasks } from '../../xray/tasks';
import type { Cost, Method, Plan, Problem } from '../instrument';
import { dialAt } from '../raw-data';
import { nearestOn } from '../shared/solved-plan';
import { analyseView } from './analysis';
import { readSpectralData, type SpectralData } from './counts';
import { type Decomposition, decomposeView } from './decompose';
import {
  bregmanParameters,
  bregmanSettings,
  type FitSettings,
  gaussNewtonParameters,
  gaussNewtonSettings,
  type SharedParameters,
} from './parameters';
import { projectionsHeader, type SpectralSetup } from './setup';
import { sliceGeometry, slicesHeader, writeSlices } from './slices';
import { type ViewSolver, viewSolver } from './view-solver';

interface Prepared {
  readonly problem: Problem<SpectralSetup, SharedParameters>;
  readonly data: SpectralData;
  readonly settings: FitSettings;
  readonly solver: ViewSolver;
}

function planWith<Parameters extends SharedParameters>(
  settle: (parameters: Parameters, materials: number, bins: number) => FitSettings,
): Pick<Method<SpectralSetup, Parameters>, 'tasks' | 'plan'> {
  return {
    tasks: [decomposeView, ...pipelineTasks],
    async plan(problem, work) {
      const data = await readSpectralData(problem, work);
      const settings = settle(problem.parameters, data.model.attenuation.rows, data.response.rows);
      const prepared = { problem, data, settings, solver: viewSolver(problem, data, settings, work) };
      const { tolerance, iterations } = settings;
      const plan = problem.parameters.output === 'slices' ? slicesPlan(prepared, work) : projectionsPlan(prepared);
      return {
        ...plan,
        found: iterations > 1 ? { tolerance } : {},
        estimate: (_, options) => estimate(prepared, { ...work, ...options }),
      };
    },
  };
}

/** About how many images of doubles the solver holds for each material. */
const imagesPerMaterial = 50;

/** From the middle view, which the preview has mostly solved already. */
async function estimate({ data, solver }: Prepared, work: Work): Promise<Cost> {
  const { seconds, masses } = await solver.inDetail(Math.floor(data.views / 2), work);
  const { threads } = work.pool;
  const countBytes = 8 * data.response.rows * data.rows * data.columns;
  return {
    seconds: seconds * Math.ceil(data.views / threads),
    memoryBytes:
      data.views * (countBytes + masses.byteLength) +
      Math.min(threads, data.views) * 2 * imagesPerMaterial * masses.byteLength,
  };
}

function projectionsPlan({ problem, data, settings, solver }: Prepared): Omit<Plan, 'found'> {
  if (Object.keys(problem.grid).length > 0)
    throw new InputError(
      'Projections lie on the detector’s pixels, and take no grid. Leave it out, or set output=slices.',
    );
  const header = projectionsHeader(problem.setup, data);
  const viewAt = (grid: Grid, slice: number) => Math.round(positionAt(grid, 2, slice));
  return {
    header,
    warnings: data.warnings,
    async run(grid, output) {
      const views = { first: viewAt(grid, 0), end: viewAt(grid, grid.size[2] - 1) + 1 };
      const solved = await solver.all(views, output);
      const [wanted, whole] = [grid, header.grid].map((stack, index) =>
        withSlices(stack, sliceAt(index * views.first)),
      );
      const pixels = data.columns * data.rows;
      for (const layer of problem.setup.materials.keys()) {
        for (const [firstSlice, { masses }] of solved.entries()) {
          const values = nearestOn(wanted, whole, masses.subarray(layer * pixels, (layer + 1) * pixels));
          await output.write({ firstSlice, layer, values });
        }
      }
      return fitWarnings(solved, settings);
    },
    async analyse(focus, asked) {
      const view = Math.min(focus.slice, data.views - 1);
      return analyseView({ setup: problem.setup, data, settings, view }, await solver.inDetail(view, asked), focus);
    },
  };
}

const sliceAt = (first: number): Range => ({ first, end: first + 1 });

const decompositionShare = 0.95;

function slicesPlan({ problem, data, settings, solver }: Prepared, work: Work): Omit<Plan, 'found'> {
  const geometry = sliceGeometry(problem.setup, data);
  const header = slicesHeader(problem, geometry);
  return {
    header,
    warnings: [...data.warnings, ...coverageWarnings(geometry), ...gridWarnings(geometry, header.grid)],
    async run(grid, output) {
      const views = await solver.all(wholeRange(data.views), stepOf(output, 0, decompositionShare));
      await writeSlices(problem, { geometry, views, grid }, output.write, {
        ...work,
        ...stepOf(output, decompositionShare, 1),
      });
      return fitWarnings(views, settings);
    },
    async analyse(focus, asked) {
      const dial = dialAt(focus, { id: 'view', title: 'View', count: data.views });
      const shown = { setup: problem.setup, data, settings, view: dial.position };
      const analysis = analyseView(shown, await solver.inDetail(dial.position, asked), focus);
      return { ...analysis, dials: [dial, ...(analysis.dials ?? [])] };
    },
  };
}

/** A single fit is not meant to reach the noise, but one that stays this far above it has failed. */
const failedMisfit = 10;

function fitWarnings(views: readonly Decomposition[], { iterations, tolerance }: FitSettings): string[] {
  const misfits = views.map(({ rounds }) => rounds[rounds.length - 1].misfit);
  const limit = iterations > 1 ? tolerance : failedMisfit;
  const failed = misfits.filter((misfit) => !(misfit <= limit));
  if (failed.length === 0) return [];
  const where = `In ${failed.length} of ${views.length} views the misfit`;
  const worst = Number(Math.max(...failed).toPrecision(3));
  const advice = 'Check data.spectrum, data.response, setup.readoutSigma and initial';
  return iterations > 1
    ? [
        `${where} was still up to ${worst} when the ${iterations} rounds ran out; the aim is ${Number(tolerance.toPrecision(3))}. ${advice}, or raise iterations.`,
      ]
    : [`${where} is up to ${worst}, where noise alone gives 1. ${advice}, or lower alpha.`];
}

export const bregmanMaterials: Method<SpectralSetup, ReturnType<typeof bregmanParameters.parse>> = {
  id: 'bregman-materials',
  title: 'Bregman decomposition',
  summary: 'Starts too smooth, and gives detail back until the fit reaches the noise. No weight needs tuning.',
  parameters: bregmanParameters,
  ...planWith(bregmanSettings),
};

export const gaussNewtonMaterials: Method<SpectralSetup, SharedParameters> = {
  id: 'gauss-newton-materials',
  title: 'Gauss-Newton decomposition',
  summary: 'The baseline: one penalised fit, whose weight must be tuned.',
  parameters: gaussNewtonParameters,
  ...planWith(gaussNewtonSettings),
};
