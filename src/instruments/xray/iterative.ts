import { z } from 'zod';
import type { Work } from '../../compute/resources';
import { secondsPerUpdate } from '../../xray/fbp/estimate';
import { completeGrid } from '../../xray/field-of-view';
import { bytesOf, iterate, iterativeTasks, supportFor } from '../../xray/iterative/iterate';
import { previewIteratively } from '../../xray/iterative/preview';
import { algebraicSolver, leastSquaresSolver, type Solver, totalVariationSolver } from '../../xray/iterative/solvers';
import { coveredField, samplesOf } from '../../xray/iterative/support';
import { type PipelineSettings, pipelineSettingsSchema } from '../../xray/settings';
import { defineXrayMethod } from './xray-method';

const group = 'Iterations';

function iterativeSettings(iterations: number, nonNegative: boolean) {
  return pipelineSettingsSchema.extend({
    iterations: z.int().min(1).max(100_000).default(iterations).meta({
      title: 'Iterations',
      description: 'More give a sharper image, and in the end a noisier one',
      group,
    }),
    nonNegative: z
      .boolean()
      .default(nonNegative)
      .meta({ title: 'Non-negative', description: 'Allows no attenuation below 0', group }),
  });
}

interface IterativeMethod<Parameters> {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly parameters: z.ZodObject & z.ZodType<Parameters>;
  solverFor(parameters: Parameters): Solver;
}

/** The time of one sample forward and back, against that of one update by filtered backprojection. */
const updatesPerSample = 3;

/** The time of one sample forward and back, on all threads of this machine. */
export async function secondsPerSample(work: Work): Promise<number> {
  const perUpdate = await secondsPerUpdate(work);
  return (updatesPerSample * perUpdate) / work.pool.threads;
}

function defineIterativeMethod<Parameters extends PipelineSettings & { iterations: number; nonNegative: boolean }>({
  solverFor,
  ...method
}: IterativeMethod<Parameters>) {
  return defineXrayMethod<Parameters>({
    ...method,
    tasks: iterativeTasks,
    usesGpu: true,
    plan(prepared, { grid: given, parameters }) {
      const whole = completeGrid(given, prepared.geometry, coveredField(prepared.geometry));
      const job = {
        prepared,
        solver: solverFor(parameters),
        iterations: parameters.iterations,
        nonNegative: parameters.nonNegative,
      };
      return {
        grid: whole,
        warnings: [],
        async run(grid, write, work, { isPreview, watcher }) {
          if (!isPreview) return iterate(job, grid, write, work, watcher);
          const { values, warnings } = await previewIteratively(job, [method.id, parameters], whole, grid, work);
          await write({ firstSlice: 0, values });
          return warnings;
        },
        async estimate(grid, work) {
          const support = await supportFor(job, grid, work);
          const seconds = (job.iterations + 1) * samplesOf(support) * (await secondsPerSample(work));
          return { seconds, memoryBytes: bytesOf(job, support, work.pool.threads) };
        },
      };
    },
  });
}

const sirt = defineIterativeMethod({
  id: 'sirt',
  title: 'SIRT',
  summary: 'Slow and steady. It keeps noise low, and suits few views or a short arc.',
  parameters: iterativeSettings(100, true),
  solverFor: () => algebraicSolver(1),
});

const cgls = defineIterativeMethod({
  id: 'cgls',
  title: 'CGLS',
  summary: 'Least squares by conjugate gradients. It gets sharp in few iterations, and noisy in many.',
  parameters: iterativeSettings(20, false),
  solverFor: () => leastSquaresSolver,
});

const osSart = defineIterativeMethod({
  id: 'os-sart',
  title: 'OS-SART',
  summary: 'The update of SIRT on ten subsets of the views in turn, which takes a tenth of the iterations.',
  parameters: iterativeSettings(10, true),
  solverFor: () => algebraicSolver(10),
});

const tv = defineIterativeMethod({
  id: 'tv',
  title: 'Total variation',
  summary:
    'Prefers even regions with sharp edges. The best for few views or a short arc of a part made of few materials.',
  parameters: iterativeSettings(300, true).extend({
    weight: z.number().min(0).max(1).default(5e-4).meta({
      title: 'Weight',
      description: 'Of the total variation. Larger is smoother, and 0.0001 to 0.003 is usual',
      group,
    }),
  }),
  solverFor: ({ weight }) => totalVariationSolver(weight),
});

export const iterativeMethods = [osSart, sirt, cgls, tv];
