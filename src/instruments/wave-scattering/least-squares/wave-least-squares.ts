import { z } from 'zod';
import { defineTask } from '../../../compute/task';
import { lbfgs, type Objective } from '../../../math/lbfgs';
import { addScaled, dot } from '../../../math/vectors';
import { stableSubsteps } from '../../../math/wave';
import { InputError } from '../../../model/errors';
import type { Method } from '../../instrument';
import { dialAt } from '../../raw-data';
import { between, count } from '../../shared/control-ranges';
import { profileViews } from '../../shared/map-profile';
import { misfitCurve } from '../../shared/misfit-curve';
import { solvedPlan } from '../../shared/solved-plan';
import { mostCoefficient } from '../layers/parameters';
import { coefficientHeader, depthInGrid, nodeCount, type ScatteringSetup } from '../tank';
import { readTraces, type Traces } from '../traces';
import { scatteringMisfit } from './misfit';

const fitParameters = z.strictObject({
  guess: between(1, 100, 1).meta({ title: 'First guess', description: 'A constant c. The paper tries 1, 1.5 and 2' }),
  iterations: count(1, 1000, 30).meta({ title: 'Iterations' }),
  weight: z
    .number()
    .min(0)
    .default(0.001)
    .meta({ title: 'Damping', description: 'The weight of the mean squared distance from the guess' }),
  cMax: mostCoefficient,
  refine: count(1, 6, 2).meta({
    title: 'Refinement',
    description: 'Of the wave’s grid over the result’s',
    advanced: true,
  }),
});

type FitParameters = z.infer<typeof fitParameters>;

interface Fitting {
  readonly data: Traces;
  readonly setup: ScatteringSetup;
  readonly parameters: FitParameters;
}

const fitTraces = defineTask('wave-scattering.least-squares', ({ data, setup, parameters }: Fitting, context) => {
  const { guess, iterations, weight, cMax, refine } = parameters;
  const misfit = scatteringMisfit(data, setup, refine, context.throwIfCancelled);
  const start = new Float64Array(nodeCount(data.tank)).map((_, node) =>
    depthInGrid(data.tank.grid, node) > 0 ? guess : 1,
  );
  const objective: Objective = (coefficients, gradient) => {
    const cost = misfit(coefficients, gradient);
    const departure = coefficients.map((value, node) => value - start[node]);
    addScaled(gradient, (2 * weight) / start.length, departure);
    return cost + (weight * dot(departure, departure)) / start.length;
  };
  const media = [Float32Array.from(start)];
  const { costs } = lbfgs(objective, start, {
    iterations,
    bounds: [1, cMax],
    firstStep: 0.2,
    onIteration(coefficients, _, iteration) {
      media.push(Float32Array.from(coefficients));
      context.reportProgress(iteration / iterations);
    },
  });
  return { media, misfits: costs.map(Math.sqrt), values: media[media.length - 1] };
});

const local = 'This method finds the minimum nearest to its guess. Trust the image only if the misfit is small.';

export const waveLeastSquares: Method<ScatteringSetup, FitParameters> = {
  id: 'wave-least-squares',
  title: 'Waveform least squares',
  summary: 'The paper’s baseline: fits the traces by adjoint gradients, from a constant guess.',
  parameters: fitParameters,
  tasks: [fitTraces],
  async plan(problem, work) {
    const { setup, parameters } = problem;
    const input = { data: await readTraces(problem, work), setup, parameters };
    const header = coefficientHeader(input.data.tank.grid);
    checkSettings(input, work.memoryBytes);
    return solvedPlan(problem, work, {
      id: 'wave-least-squares',
      header,
      warnings: [...input.data.warnings, local],
      solve: (options) => work.pool.run(fitTraces, input, options),
      analyse({ media, misfits }, focus) {
        const dial = dialAt(focus, { id: 'step', title: 'Step', count: media.length }, media.length - 1);
        return {
          figures: [{ title: 'Misfit', value: 100 * misfits[dial.position], unit: '%' }],
          views: [...profileViews(header, media[dial.position], focus, 'y'), misfitCurve(misfits, dial.position)],
          dials: [dial],
        };
      },
    });
  },
};

function checkSettings({ data, parameters: { guess, cMax, refine } }: Fitting, memoryBytes: number): void {
  if (guess > cMax) throw new InputError(`guess (${guess}) must not be above cMax (${cMax}).`);
  const steps = data.times * stableSubsteps(data.timeStep, [data.tank.cell / refine], 1);
  const bytes = 4 * steps * nodeCount(data.tank) * refine ** 2;
  if (bytes > memoryBytes)
    throw new InputError(`The stored wave needs ${Math.ceil(bytes / 2 ** 20)} MB. Allow more memory, or lower refine.`);
}
