// What the two methods share: the choice of beams, the run of frames on the pool, and the warnings.
import { z } from 'zod';
import { defineTask, type TaskContext } from '../../compute/task';
import { spreadOut } from '../../math/summaries';
import { norm } from '../../math/vectors';
import { InputError } from '../../model/errors';
import type { Method } from '../instrument';
import { channelsInUse, excludeSchema } from '../shared/channels';
import { solveFrames } from '../shared/frame-runs';
import { solvedPlan } from '../shared/solved-plan';
import { analyseFrame, type SolvedFrame } from './analysis';
import { type BeamData, readBeamData } from './beam-data';
import { beamMatrix } from './beams';
import { type GasFit, type GasFrame, type GasModel, gasModelOf, integralsOf } from './gas-model';
import { concentrationHeader, type LaserSetup, moleFraction } from './setup';

const bound = (title: string) =>
  moleFraction.optional().meta({ title, description: 'A mole fraction. Without it, that of the setup' });

export const commonParameters = z.strictObject({
  exclude: excludeSchema,
  lower: bound('Lower bound'),
  upper: bound('Upper bound'),
});

type CommonParameters = z.infer<typeof commonParameters>;

export interface Run {
  /** A few frames from all over the scan, to settle what is automatic. */
  readonly samples: readonly GasFrame[];
  throwIfCancelled(): void;
}

/** One way from path integrals to a map. */
export interface GasSolver<Parameters extends CommonParameters> {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly parameters: z.ZodObject & z.ZodType<Parameters>;
  prepare(model: GasModel, parameters: Parameters, run: Run): (frame: GasFrame) => GasFit;
}

interface Job<Parameters> extends Pick<BeamData, 'grid' | 'beams' | 'frames'> {
  readonly samples: BeamData['frames'];
  readonly setup: LaserSetup;
  readonly used: readonly number[];
  readonly bounds: readonly number[];
  readonly parameters: Parameters;
}

const sampledFrames = 9;

export function absorptionMethod<Parameters extends CommonParameters>(
  solver: GasSolver<Parameters>,
): Method<LaserSetup, Parameters> {
  const { id, title, summary } = solver;
  const task = defineTask(`laser-absorption.${id}`, (job: Job<Parameters>, context) => fitFrames(solver, job, context));
  return {
    id,
    title,
    summary,
    parameters: solver.parameters,
    tasks: [task],
    async plan(problem, work) {
      const { setup, parameters } = problem;
      const bounds = [parameters.lower ?? setup.bounds[0], parameters.upper ?? setup.bounds[1]];
      if (bounds[0] >= bounds[1])
        throw new InputError(
          `The lower bound of ${bounds[0]} must lie below the upper one of ${bounds[1]}. Check setup.bounds, lower and upper.`,
        );
      const data = await readBeamData(problem, work);
      const { grid, beams, frames } = data;
      const { used, warnings } = chooseBeams(data, parameters.exclude);
      return solvedPlan(problem, work, {
        id,
        header: concentrationHeader(grid, setup, data.isRun ? frames.length : undefined),
        warnings: [...data.warnings, ...warnings],
        async solve(options) {
          const job = {
            grid,
            beams,
            frames,
            samples: spreadOut(frames, sampledFrames),
            setup,
            used,
            bounds,
            parameters,
          };
          const solution = await solveFrames(task, job, grid, work.pool, options);
          return { ...solution, warnings: fitWarnings(solution.solved, solution.values) };
        },
        analyse: ({ solved }, { frame }) =>
          analyseFrame(
            { ...data, setup, used, exclude: parameters.exclude },
            solved,
            Math.min(frame, solved.length - 1),
          ),
      });
    },
  };
}

function fitFrames<Parameters extends CommonParameters>(
  solver: GasSolver<Parameters>,
  { grid, beams, frames, samples, setup, used, bounds, parameters }: Job<Parameters>,
  context: TaskContext,
): SolvedFrame[] {
  const model = gasModelOf(
    used.map((beam) => beams[beam]),
    grid,
    setup,
    bounds,
  );
  const pose = (integrals: Float64Array) => model.pose(Float64Array.from(used, (beam) => integrals[beam]));
  const fit = solver.prepare(model, parameters, {
    samples: samples.map(pose),
    throwIfCancelled: () => context.throwIfCancelled(),
  });
  const everyBeam = beamMatrix(beams, grid);
  return frames.map((integrals, index) => {
    context.throwIfCancelled();
    context.reportProgress(index / frames.length);
    const frame = pose(integrals);
    const { map, misfits, damping } = fit(frame);
    const size = norm(frame.data) || 1;
    return {
      image: Float32Array.from(map),
      fitted: integralsOf(beams, everyBeam, setup.ambient, map),
      damping,
      misfits: misfits.map((misfit) => misfit / size),
      noise: frame.noise / size,
    };
  });
}

const leastBeams = 3;
const mostBeams = 1000;

function chooseBeams({ beams, frames }: BeamData, exclude: readonly number[]) {
  const live = channelsInUse(
    beams.map((_, beam) => frames.every((integrals) => Number.isFinite(integrals[beam]))),
    exclude,
  );
  if (live.used.length >= leastBeams && live.used.length <= mostBeams) return live;
  throw new InputError(
    `${live.used.length} beams are in use, and a map takes ${leastBeams} to ${mostBeams}. Check the readings, and exclude.`,
  );
}

/** The misfit is tolerated up to this many times the noise, plus what the pixels cannot show. */
const toleratedMisfit = 2;
const modelError = 0.02;

function fitWarnings(frames: readonly SolvedFrame[], values: Float32Array): string[] {
  const warnings: string[] = [];
  const negatives = values.reduce((count, value) => count + Number(value < 0), 0);
  if (negatives > 0)
    warnings.push(`${negatives} pixels are negative, which no gas can be. Set constraint=positive to forbid them.`);
  const lastOf = ({ misfits }: SolvedFrame) => misfits[misfits.length - 1];
  const unfitted = frames.find((frame) => lastOf(frame) > toleratedMisfit * frame.noise + modelError);
  if (unfitted) {
    const [misfit, noise] = [lastOf(unfitted), unfitted.noise].map((share) => (100 * share).toFixed(1));
    warnings.push(
      `The map misses the readings by ${misfit} %, and their noise is ${noise} %. Check the bounds, the grid, and for faulty beams.`,
    );
  }
  return warnings;
}
