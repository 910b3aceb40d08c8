import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Method } from '../instrument';
import { solvedPlan } from '../shared/solved-plan';
import { optimizerCurves, recoveryViews } from './analysis';
import { type Recovering, type Recovery, recoverField, traceOptimizer } from './fixed-point';
import { functionalOf } from './functional';
import { type MembraneSetup, shapeHeader } from './membrane';
import { type CarlemanParameters, carlemanParameters, optimizers } from './parameters';
import { readRimRecords } from './rim-records';

export const carlemanSource: Method<MembraneSetup, CarlemanParameters> = {
  id: 'carleman-source',
  title: 'Carleman fixed point',
  summary: 'Fits the whole field to the rim under a Carleman weight, with no first guess (Lü and Wang).',
  parameters: carlemanParameters,
  tasks: [recoverField, traceOptimizer],
  async plan(problem, work) {
    const { scan, setup, parameters } = problem;
    const records = await readRimRecords(problem, work);
    const { grid } = records;
    const input = { records, setup, parameters };
    checkSize(input, work);
    const ignoresPaths = records.shots[0].kicks && 'paths' in problem.given;
    return solvedPlan(problem, work, {
      id: 'carleman-source',
      header: shapeHeader(grid),
      warnings: [...records.warnings, ...(ignoresPaths ? ['paths is not used, since the kicks are recorded.'] : [])],
      async solve(options) {
        const recovery = await work.pool.run(recoverField, input, options);
        return {
          ...recovery,
          values: recovery.field.slice(0, grid.size[0] * grid.size[1]),
          warnings: settlingWarnings(recovery),
        };
      },
      async analyse(recovery, _, asked) {
        const inputs = optimizers.map((optimizer) => ({ ...input, parameters: { ...parameters, optimizer } }));
        const traces = await work.cache.share(
          [traceOptimizer.name, referTo(scan), setup, grid, parameters],
          asked,
          (options) => work.pool.map(traceOptimizer, inputs, options),
        );
        return {
          figures: [{ title: 'Runs', value: recovery.runs.length, unit: '' }],
          views: [...recoveryViews(recovery, grid, setup.timeStep), optimizerCurves(traces)],
        };
      },
    });
  },
};

/** About twenty fields of doubles are held at once. */
const bytesPerUnknown = 160;
const leastWeight = 1e-12;

function checkSize({ records: { grid, times }, setup, parameters }: Recovering, { memoryBytes }: Work): void {
  const bytes = bytesPerUnknown * times * grid.size[0] * grid.size[1];
  if (bytes > memoryBytes)
    throw new InputError(
      `The whole field needs ${Math.ceil(bytes / 2 ** 20)} MB. Allow more memory, or shorten the record.`,
    );
  if (functionalOf(grid, times, setup, parameters).placeWeights.some((weight) => weight < leastWeight))
    throw new InputError(
      'The Carleman weight vanishes over this grid. Lower carlemanLambda, whose default suits a membrane about 1 across.',
    );
}

const settledChange = 0.1;

function settlingWarnings({ runs: [{ changes }] }: Recovery): string[] {
  const last = changes[changes.length - 1];
  if (last <= settledChange) return [];
  return [
    `The last fixed-point step still changed the shape by ${Math.round(100 * last)} %. Raise iterations or steps.`,
  ];
}
