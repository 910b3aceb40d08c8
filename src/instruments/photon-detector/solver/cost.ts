import type { Pool, RunOptions } from '../../../compute/pool';
import { defineTask } from '../../../compute/task';
import type { Cost } from '../../instrument';
import { problemOf, type Tomography, usesPool } from './newton';
import { mostSteps } from './parameters';
import { type Crew, Passes } from './passes';
import { createWorkspace, layoutOf, type PovmProblem } from './workspace';

const timedPhotons = 8192;
const timedIterations = 10;
/** The passes that frame a Newton step take about as long as so many CG iterations. */
const iterationsRoundStep = 12;

/** The seconds that one thread takes for one photon number in one CG iteration. */
export const timeIterations = defineTask('povm.time', async (problem: PovmProblem, context) => {
  const crew: Crew = { threads: 1, run: (task, input) => task.run(input, context) };
  const photons = Math.min(problem.photons, timedPhotons);
  const passes = new Passes(await crew.run(createWorkspace, { ...problem, photons }), problem.frequencies, crew);
  await passes.evaluate();
  await passes.findStep(timedIterations, 0);
  const started = performance.now();
  const iterations = await passes.findStep(timedIterations, 0);
  return (performance.now() - started) / 1000 / (photons * (iterations + 1));
});

/** The workspace and the result. */
export function memoryFor(tomography: Tomography): number {
  const { photons, frequencies } = tomography;
  return layoutOf(problemOf(tomography)).bytes + photons * frequencies.columns * Float32Array.BYTES_PER_ELEMENT;
}

/** It counts on no stage ending early. */
export async function estimateCost(tomography: Tomography, pool: Pool, options: RunOptions): Promise<Cost> {
  const { parameters, photons } = tomography;
  const problem = problemOf(tomography);
  const iterations = mostSteps(parameters) * (parameters.cgIterations + iterationsRoundStep);
  const threads = usesPool(problem) ? Math.min(pool.threads, layoutOf(problem).parts.length) : 1;
  const secondsEach = await pool.run(timeIterations, problem, options);
  return { seconds: (secondsEach * photons * iterations) / threads, memoryBytes: memoryFor(tomography) };
}
