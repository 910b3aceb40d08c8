import type { Work } from '../../compute/resources';
import { formatBytes } from '../../model/bytes';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { Method } from '../instrument';
import { solvedPlan } from '../shared/solved-plan';
import { analysePovm, analysisTasks } from './analysis';
import { type CountData, readCountData } from './count-data';
import { type CounterSetup, neededCutoff, povmHeader } from './setup';
import { estimateCost, memoryFor, timeIterations } from './solver/cost';
import { newtonTasks, solvePovm, type Tomography } from './solver/newton';
import { type NewtonParameters, newtonParameters } from './solver/parameters';

export const povmNewton: Method<CounterSetup, NewtonParameters> = {
  id: 'povm-newton',
  title: 'Projected Newton',
  summary:
    'The chance of each outcome for each photon number, by a two-stage projected Newton method (Schapeler et al. 2024).',
  parameters: newtonParameters,
  tasks: [...newtonTasks, timeIterations, ...analysisTasks],
  async plan(problem, work) {
    const { scan, setup, parameters } = problem;
    const data = await readCountData(scan, work);
    const tomography = { means: data.means, frequencies: data.frequencies, photons: setup.photonCutoff, parameters };
    const header = povmHeader(setup.photonCutoff, data.frequencies.columns);
    checkMemory(tomography, work);
    const plan = solvedPlan(problem, work, {
      id: 'povm-newton',
      header,
      warnings: [...data.warnings, ...cutoffWarnings(data, setup), ...gridWarnings(problem.grid, header.grid)],
      solve: (options) => solvePovm(tomography, work.pool, options),
      analyse: (povm, focus, asked) => analysePovm({ scan, data, povm, photons: setup.photonCutoff }, focus, asked),
    });
    return { ...plan, estimate: (_, options) => estimateCost(tomography, work.pool, options) };
  },
};

/** All that WebAssembly can address. */
const mostBytes = 2 ** 32;

function checkMemory(tomography: Tomography, { memoryBytes }: Work): void {
  const [needed, available] = [memoryFor(tomography), Math.min(memoryBytes, mostBytes)];
  if (needed <= available) return;
  throw new InputError(
    `${tomography.photons} photon numbers need ${formatBytes(needed)}, and may have ${formatBytes(available)}. Lower setup.photonCutoff and leave out the brightest probes, or allow more memory.`,
  );
}

function cutoffWarnings({ largestMean }: CountData, { photonCutoff }: CounterSetup): string[] {
  const needed = neededCutoff(largestMean);
  if (photonCutoff >= needed) return [];
  return [
    `The brightest probe has a mean of ${largestMean} photons, and reaches beyond the cutoff. That distorts the result: raise setup.photonCutoff to ${needed}.`,
  ];
}

function gridWarnings(given: Partial<Grid>, grid: Grid): string[] {
  const differs = (['size', 'spacing', 'centre'] as const).some(
    (key) => given[key] && String(given[key]) !== String(grid[key]),
  );
  return differs || given.rotation
    ? ['The grid is not used: the result has every photon number below setup.photonCutoff.']
    : [];
}
