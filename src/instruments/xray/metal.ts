import type { z } from 'zod';
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { type Grid, sizeOf, withSlices } from '../../model/grid';
import type { Slab } from '../../model/volume';
import { coverageWarnings, gridWarnings } from '../../xray/coverage-warnings';
import { completeGrid } from '../../xray/field-of-view';
import { gridAroundObject } from '../../xray/iterative/holds-object';
import { bytesOf, iterate, iterativeTasks } from '../../xray/iterative/iterate';
import { previewIteratively } from '../../xray/iterative/preview';
import { samplesOf, supportOf } from '../../xray/iterative/support';
import { correctGrid, planCorrection, previewCorrection } from '../../xray/metal/correct-slabs';
import { type Corrector, hardeningCorrector, linearCorrector, normalisedCorrector } from '../../xray/metal/correctors';
import { imageTasks } from '../../xray/metal/image-steps';
import { levelWarnings, measureLevels, surveyLevels } from '../../xray/metal/levels';
import { rayTasks } from '../../xray/metal/ray-steps';
import {
  type MetalSettings,
  metalSettingsSchema,
  modelSettingsSchema,
  solverSettingsSchema,
} from '../../xray/metal/settings';
import { type VariationalSettings, variationalSolver } from '../../xray/metal/variational';
import { variationalTasks } from '../../xray/metal/variational-steps';
import { filterSettingsSchema, type PipelineSettings, pipelineSettingsSchema } from '../../xray/settings';
import type { XraySetup } from '../../xray/setup';
import { analyseMetal } from './analysis/metal';
import { secondsPerSample } from './iterative';
import { defineXrayMethod } from './xray-method';

interface Naming {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
}

const tasks = [...iterativeTasks, measureLevels, ...imageTasks, ...rayTasks, ...variationalTasks];
const sharedSettings = pipelineSettingsSchema.extend(metalSettingsSchema.shape);

function objectionTo(setup: XraySetup, isPlanar: boolean): string | undefined {
  if (setup.pitch !== 0) return 'its source moves along a helix.';
  if (isPlanar && setup.beam === 'cone') return 'its beam is a cone, and this method solves one plane at a time.';
  return undefined;
}

function defineCorrection(naming: Naming, corrector: Corrector) {
  return defineXrayMethod({
    ...naming,
    parameters: sharedSettings.extend(filterSettingsSchema.shape),
    tasks,
    objection: (setup) => objectionTo(setup, corrector.isPlanar),
    plan(prepared, { grid: given, parameters }) {
      const { geometry } = prepared;
      const whole = completeGrid(given, geometry);
      const job = { prepared, corrector, filter: { filter: parameters.filter, cutoff: parameters.cutoff } };
      return {
        grid: whole,
        warnings: [...coverageWarnings(geometry), ...gridWarnings(geometry, whole)],
        async run(grid, write, work, { isPreview }) {
          const levels = await surveyLevels(prepared, whole, parameters, work);
          const guesses = levelWarnings(levels, parameters);
          if (!isPreview) return [...guesses, ...(await correctGrid(job, levels, grid, write, work))];
          const request = { key: [naming.id, job.filter], whole, slice: grid };
          const { values, warnings } = await previewCorrection(job, levels, request, work);
          await write({ firstSlice: 0, values });
          return [...guesses, ...warnings];
        },
        analyse: async (showing) =>
          analyseMetal({ levels: await surveyLevels(prepared, whole, parameters, showing.work) }, showing),
        async estimate(grid, work) {
          const slabs = await planCorrection(job, grid, work);
          const samples = slabs.reduce((sum, { support }) => sum + samplesOf(support), 0);
          return {
            seconds: (corrector.passes / 2) * samples * (await secondsPerSample(work)),
            memoryBytes: Math.max(0, ...slabs.map(({ bytes }) => bytes)),
          };
        },
      };
    },
  });
}

/** The iterations that weights and step lengths cost. */
const setupIterations = 15;

function defineVariational<Parameters extends PipelineSettings & MetalSettings>(
  naming: Naming,
  schema: z.ZodObject & z.ZodType<Parameters>,
  settingsOf: (parameters: Parameters) => VariationalSettings,
) {
  return defineXrayMethod<Parameters>({
    usesGpu: true,
    ...naming,
    parameters: schema,
    tasks,
    objection: (setup) => objectionTo(setup, true),
    plan(prepared, { grid: given, parameters }) {
      const whole = completeGrid(given, prepared.geometry);
      const settings = settingsOf(parameters);
      async function pose(work: Work) {
        const levels = await surveyLevels(prepared, whole, parameters, work);
        const solver = variationalSolver(prepared, levels, settings);
        const job = { prepared, solver, iterations: settings.iterations, nonNegative: true };
        return { job, levels, guesses: levelWarnings(levels, parameters) };
      }
      return {
        grid: whole,
        warnings: coverageWarnings(prepared.geometry),
        async run(grid, write, work, { isPreview, watcher }) {
          const { job, levels, guesses } = await pose(work);
          if (isPreview) {
            const { values, warnings } = await previewIteratively(job, [settings, levels], whole, grid, work);
            await write({ firstSlice: 0, values });
            return [...guesses, ...warnings];
          }
          // In a stack, stopping by hand would leave the later slices unsolved.
          const depth = sizeOf(grid)[2];
          const warnings = new Set(guesses);
          for (let slice = 0; slice < depth; slice++) {
            const raised = await iterate(
              job,
              withSlices(grid, { first: slice, end: slice + 1 }),
              ({ values }: Slab) => write({ firstSlice: slice, values }),
              { ...work, ...stepOf(work, slice / depth, (slice + 1) / depth) },
              depth === 1 ? watcher : undefined,
            );
            for (const warning of raised) warnings.add(warning);
          }
          return [...warnings];
        },
        async analyse(showing) {
          const { job, levels } = await pose(showing.work);
          const history = async (grid: Grid) =>
            (await previewIteratively(job, [settings, levels], whole, grid, showing.work)).history;
          return analyseMetal({ levels, model: settings, history }, showing);
        },
        async estimate(grid, work) {
          const { job } = await pose(work);
          const plane = withSlices(await gridAroundObject(prepared, grid, work), { first: 0, end: 1 });
          const support = supportOf(prepared.geometry, plane);
          const samples = (job.iterations + setupIterations) * sizeOf(grid)[2] * samplesOf(support);
          return {
            seconds: samples * (await secondsPerSample(work)),
            memoryBytes: bytesOf(job, support, work.pool.threads),
          };
        },
      };
    },
  });
}

const solvedSettings = sharedSettings.extend(solverSettingsSchema.shape);

export const metalMethods = [
  defineCorrection(
    {
      id: 'metal-nmar',
      title: 'Metal: normalised interpolation',
      summary: 'The first choice against streaks from metal. It is quick, and keeps the edges of bone and air (NMAR).',
    },
    normalisedCorrector,
  ),
  defineVariational(
    {
      id: 'metal-variational',
      title: 'Metal: weighted model',
      summary: 'Discards only the worst rays, and so recovers the metal and what lies beside it. Slow, and for planes.',
    },
    solvedSettings.extend(modelSettingsSchema.shape),
    (parameters) => ({ ...parameters, isotropic: false }),
  ),
  defineCorrection(
    {
      id: 'metal-linear',
      title: 'Metal: linear interpolation',
      summary: 'Bridges the metal’s shadow in every view. It removes dark bands, but draws new streaks from bone.',
    },
    linearCorrector,
  ),
  defineVariational(
    {
      id: 'metal-tv',
      title: 'Metal: total variation',
      summary: 'Discards every ray through metal. Clean away from the metal, but the metal itself vanishes.',
    },
    solvedSettings,
    (parameters) => ({ ...modelSettingsSchema.parse({ weights: 'binary', alpha: 0 }), ...parameters, isotropic: true }),
  ),
  defineCorrection(
    {
      id: 'metal-hardening',
      title: 'Metal: hardening corrector',
      summary: 'Adds back what beam hardening in the metal took away. It discards no ray, and leaves the noise.',
    },
    hardeningCorrector,
  ),
];
