// The two-stage projected Newton method of Schapeler et al. (2024), Algorithms 1 to 3.
import type { Pool, RunOptions } from '../../../compute/pool';
import { defineTask } from '../../../compute/task';
import { type Matrix, matrixOf, rowsOf } from '../../../math/dense/matrix';
import { mostSteps, type NewtonParameters } from './parameters';
import { type Crew, Passes, runPass, type Stage } from './passes';
import { createWorkspace, layoutOf, type PovmProblem, readPoint, smoothRows } from './workspace';

export interface Tomography {
  readonly means: Float64Array;
  /** P, as [probe][outcome]. */
  readonly frequencies: Matrix;
  readonly photons: number;
  readonly parameters: NewtonParameters;
}

export interface NewtonStep {
  /** f after the step, and the distance from the KKT conditions before it. */
  readonly objective: number;
  readonly optimality: number;
  readonly cgIterations: number;
}

export interface Povm {
  /** As [outcome][photon], in shared memory. */
  readonly values: Float32Array;
  /** Stage one if it ran, stage two, and stage two again after smoothing. */
  readonly stages: readonly (readonly NewtonStep[])[];
}

/** Outcomes that never occurred have no unknowns. `places` lists the others. */
export function problemOf({ means, frequencies, photons, parameters }: Tomography): PovmProblem & { places: number[] } {
  const rows = rowsOf(frequencies);
  const places = [...rows[0].keys()].filter((outcome) => rows.some((row) => row[outcome] > 0));
  const seen = matrixOf(rows.length, places.length, (probe, column) => rows[probe][places[column]]);
  return { ...parameters, means, photons, frequencies: seen, places };
}

const solveOnOneThread = defineTask('povm.solve', (tomography: Tomography, context) =>
  solve(tomography, { threads: 1, run: (task, input) => task.run(input, context) }, (share) =>
    context.reportProgress(share),
  ),
);

export const newtonTasks = [solveOnOneThread, createWorkspace, runPass, smoothRows, readPoint];

/** With fewer parts, a pass is over sooner than threads can be told of it. */
const leastPartsForPool = 4;

export const usesPool = (problem: PovmProblem): boolean => layoutOf(problem).parts.length >= leastPartsForPool;

export function solvePovm(tomography: Tomography, pool: Pool, options: RunOptions): Promise<Povm> {
  if (!usesPool(problemOf(tomography))) return pool.run(solveOnOneThread, tomography, options);
  const crew: Crew = { threads: pool.threads, run: (task, input) => pool.run(task, input, { signal: options.signal }) };
  return solve(tomography, crew, options.onProgress);
}

async function solve(tomography: Tomography, crew: Crew, onProgress?: (share: number) => void): Promise<Povm> {
  const { parameters } = tomography;
  const problem = problemOf(tomography);
  const passes = new Passes(await crew.run(createWorkspace, problem), problem.frequencies, crew);
  const stages: NewtonStep[][] = [];
  let stepsBefore = 0;
  const addStage = async (stage: Stage, iterations: number) => {
    passes.stage = stage;
    stages.push(
      await runStage(passes, parameters, iterations, (step) =>
        onProgress?.((stepsBefore + step) / mostSteps(parameters)),
      ),
    );
    stepsBefore += iterations;
  };
  if (parameters.stages === 'both') await addStage(1, parameters.stageOneIterations);
  await addStage(2, parameters.iterations);
  if (parameters.smoothing > 0) {
    await crew.run(smoothRows, {
      workspace: passes.workspace,
      share: parameters.smoothing,
      from: parameters.smoothFrom,
    });
    await addStage(2, parameters.iterations);
  }
  const outcomes = tomography.frequencies.columns;
  return {
    values: await crew.run(readPoint, { workspace: passes.workspace, places: problem.places, outcomes }),
    stages,
  };
}

const slopeLength = 1e-7;

/** Stage one projects whole rows on the simplex. Stage two lets the largest entry of each row follow from the others. */
async function runStage(
  passes: Passes,
  parameters: NewtonParameters,
  iterations: number,
  onStep: (step: number) => void,
) {
  const steps: NewtonStep[] = [];
  let objective: number | undefined = await passes.evaluate();
  while (steps.length < iterations) {
    const optimality = await passes.optimality();
    if (passes.stage === 2 && optimality <= parameters.kktTolerance) break;
    const cgIterations = await passes.findStep(parameters.cgIterations, parameters.cgTolerance);
    const slope = await passes.slope(slopeLength);
    objective = slope < 0 ? await searchLine(passes, objective, slope) : undefined;
    if (objective === undefined) break;
    steps.push({ objective, optimality, cgIterations });
    onStep(steps.length);
    if (passes.stage === 1 && -slope <= parameters.switchSlope) break;
  }
  return steps;
}

const shrinkage = 0.75;
const mostTrials = 60;
const sufficientShare = 0.1;

/** Armijo's rule, (B25). It makes the first move that descends enough, and gives the new f. */
async function searchLine(passes: Passes, objective: number, slope: number): Promise<number | undefined> {
  for (let trial = 0; trial < mostTrials; trial++) {
    const length = shrinkage ** trial;
    const value = await passes.tryMove(length);
    if (value <= objective + sufficientShare * length * slope) {
      passes.acceptMove();
      return value;
    }
  }
  return undefined;
}
