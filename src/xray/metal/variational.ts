// Wang, Chen, Liu, Li, Zhao, Li and Chang's weighted L1 − αL2 model. `docs/methods/metal.md` states it.
// It works in u = μ / μ₀ with A = μ₀ P, so that no setting depends on the unit of length.
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { InputError } from '../../model/errors';
import { wholeRange } from '../../model/range';
import { type Iterations, type LinearProblem, largestOf, mix, type Solver, sumOfSquares } from '../iterative/solvers';
import { fill, runStep, total } from '../iterative/vector-steps';
import type { PreparedViews } from '../views/view-supply';
import { type MetalLevels, plainRamp } from './levels';
import { locateMetal, requirePlane } from './scene';
import type { ModelSettings, SolverSettings } from './settings';
import {
  advanceImage,
  type Fit,
  type ImageState,
  measurePenalty,
  medianOfPositive,
  multiplyRays,
  raiseMultiplier,
  setMultiplier,
  weighMisfit,
} from './variational-steps';
import { rayWeights } from './weights';

export type VariationalSettings = SolverSettings & ModelSettings & { readonly isotropic: boolean };

const variationalArrays = { volumes: 10, projections: 6 };

/** From a start at 0 the image does not move at first, so the tolerance counts only after these. */
const fewestIterations = 10;
const powerIterations = 10;

/**
 * Σ P² / Σ P over the rays through a pixel, in pixels: Joseph's weights are a triangle, whose mean square is ⅔ of its
 * mean, times a step that is (4/π) ln(1 + √2) pixels long on average.
 */
const meanEntry = (2 / 3) * (4 / Math.PI) * Math.log(1 + Math.SQRT2);

export function variationalSolver(prepared: PreparedViews, levels: MetalLevels, settings: VariationalSettings): Solver {
  async function* iterate(problem: LinearProblem): Iterations {
    const { projector, measured, volume, geometry, grid } = problem;
    const work = { ...problem.work, onProgress: undefined };
    const scene = { prepared, geometry, measured, grid, filter: plainRamp, levels };
    requirePlane(scene);
    const metal = await locateMetal(scene, work);
    const weights = await rayWeights(scene, metal, settings, work);
    const lambda = settings.strength * levels.bulk ** 2 * (await typicalCurvature(problem, weights));
    await mix(weights, 1 / lambda, weights, 0, work);

    const rays = sharedFloats(measured.length);
    const { sigma1, fit } = await dataStepOf(problem, { rays, weights }, levels.bulk, settings);
    const image = () => sharedFloats(volume.length);
    const { alpha, tau, eta, isotropic } = settings;
    const state = {
      width: grid.size[0],
      volume,
      update: image(),
      ahead: image(),
      convex: [image(), image()],
      concave: [image(), image()],
      bulk: levels.bulk,
      sigma1,
      alpha,
      tau,
      eta,
      isotropic,
      upperBound: settings.upperBound ?? 1.5 * (await largestOf(metal.rough, work)),
    };
    for (let done = 1; ; done++) {
      await projector.forward(volume, rays);
      const energy = problem.note && (await energyOf({ rays, measured, weights }, state, work));
      const squares = total(await fit());
      await projector.backward(rays, state.update);
      const change = await work.pool.run(advanceImage, state, { signal: work.signal });
      problem.note?.({ Energy: energy ?? 0, 'Relative change': change });
      yield squares;
      if (done > fewestIterations && !(change > settings.tolerance)) return;
    }
  }
  return { subsets: 1, arrays: variationalArrays, iterate };
}

async function energyOf(fit: Fit, state: ImageState, work: Work): Promise<number> {
  const [misfits, penalty] = await Promise.all([
    runStep(weighMisfit, fit, wholeRange(fit.rays.length), work),
    work.pool.run(measurePenalty, state, { signal: work.signal }),
  ]);
  return total(misfits) + penalty;
}

/** The median over pixels of Σ w P², which is how firmly the data hold one pixel. */
async function typicalCurvature({ projector, volume, grid, work }: LinearProblem, weights: Float32Array) {
  const [rays, sums] = [sharedFloats(weights.length), sharedFloats(volume.length)];
  await mix(rays, 0, weights, 1, work);
  await projector.backward(rays, sums);
  const typical = await work.pool.run(medianOfPositive, sums, { signal: work.signal });
  if (!(typical > 0)) throw new InputError('Every ray passes through metal, so none is left. Raise metalThreshold.');
  return typical * meanEntry * Math.sqrt(grid.spacing[0] * grid.spacing[1]);
}

/** The image's step length, and the step that turns A u in `rays` into the multiplier. `weights` are w / λ. */
async function dataStepOf(
  problem: LinearProblem,
  { rays, weights }: { rays: Float32Array; weights: Float32Array },
  bulk: number,
  { solver, sigma1 }: SolverSettings,
): Promise<{ sigma1: number; fit(): Promise<number[]> }> {
  const { measured, work } = problem;
  const [all, data] = [wholeRange(rays.length), { rays, measured, weights }];
  if (solver === 'preconditioned') {
    const norm = bulk ** 2 * (await normalNorm(problem, rays, weights));
    return { sigma1: 1 / (1.05 * norm), fit: () => runStep(setMultiplier, data, all, work) };
  }
  const rho = 2 / (sigma1 * bulk ** 2 * (await normalNorm(problem, rays)));
  const [multiplier, split] = [sharedFloats(rays.length), sharedFloats(rays.length)];
  const input = { ...data, multiplier, split, rho, sigma2: 0.9 / rho };
  return { sigma1, fit: () => runStep(raiseMultiplier, input, all, work) };
}

/** |Pᵀ w P|, by the power method. `rays` is scratch. */
async function normalNorm({ projector, volume, work }: LinearProblem, rays: Float32Array, weights?: Float32Array) {
  const voxels = sharedFloats(volume.length);
  await runStep(fill, { target: voxels, value: 1 }, wholeRange(voxels.length), work);
  let norm = Math.sqrt(voxels.length);
  for (let round = 0; round < powerIterations; round++) {
    await mix(voxels, 1 / norm, voxels, 0, work);
    await projector.forward(voxels, rays);
    if (weights) await runStep(multiplyRays, { rays, weights }, wholeRange(rays.length), work);
    await projector.backward(rays, voxels);
    norm = Math.sqrt(await sumOfSquares(voxels, work));
  }
  return norm;
}
