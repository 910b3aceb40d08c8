import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import type { Grid } from '../../model/grid';
import { type Range, wholeRange } from '../../model/range';
import type { Geometry } from '../geometry';
import type { Projector } from './projector';
import {
  addWeighted,
  combine,
  descend,
  fill,
  invert,
  largest,
  raiseDataDual,
  raiseEdgeDual,
  runStep,
  total,
  weighResidual,
} from './vector-steps';

/** A x = p, to be solved for x. */
export interface LinearProblem {
  readonly projector: Projector;
  readonly measured: Float32Array;
  /** Where the rays of p run, and where the voxels of x lie. */
  readonly geometry: Geometry;
  readonly grid: Grid;
  /** Runs of views, in the order in which to visit them. */
  readonly subsets: readonly Range[];
  /** x. It starts at 0, and holds the current image after every iteration. */
  readonly volume: Float32Array;
  /** 0 for a non-negative result, else −∞. */
  readonly least: number;
  readonly work: Work;
  /** Takes what a solver can tell of an iteration beyond its misfit, by name. Without it that is not computed. */
  readonly note?: (figures: Readonly<Record<string, number>>) => void;
}

/** Each value is the sum of the squares of A x − p, as one more iteration found it. */
export type Iterations = AsyncGenerator<number, void>;

export interface Solver {
  readonly subsets: number;
  /** How many arrays of the volume's and of the projections' size it holds, with x and p. */
  readonly arrays: { readonly volumes: number; readonly projections: number };
  iterate(problem: LinearProblem): Iterations;
}

const all = (values: Float32Array): Range => wholeRange(values.length);

/** target ← keep × target + factor × other. It gives the sum of the new squares. */
export async function mix(
  target: Float32Array,
  keep: number,
  other: Float32Array,
  factor: number,
  work: Work,
  least?: number,
): Promise<number> {
  return total(await runStep(combine, { target, keep, other, factor, least }, all(target), work));
}

export const sumOfSquares = (values: Float32Array, work: Work): Promise<number> => mix(values, 1, values, 0, work);

export async function largestOf(values: Float32Array, work: Work): Promise<number> {
  return Math.max(...(await runStep(largest, { values }, all(values), work)));
}

/** A ray or a voxel that is barely touched would get a huge weight, and gets none. */
async function invertSums(sums: Float32Array, work: Work): Promise<void> {
  await runStep(invert, { sums, floor: 1e-6 * (await largestOf(sums, work)) }, all(sums), work);
}

/** x += Aᵀ((p − Ax) / A1) / Aᵀ1, on one subset after another. With a single subset it is SIRT. */
export function algebraicSolver(subsetCount: number): Solver {
  async function* iterate({ projector, measured, subsets, volume, least, work }: LinearProblem): Iterations {
    const [rays, rayWeights, update] = [
      sharedFloats(measured.length),
      sharedFloats(measured.length),
      sharedFloats(volume.length),
    ];
    await runStep(fill, { target: update, value: 1 }, all(update), work);
    await projector.forward(update, rayWeights);
    await invertSums(rayWeights, work);
    await runStep(fill, { target: rays, value: 1 }, all(rays), work);
    const voxelWeights = subsets.map(() => sharedFloats(volume.length));
    for (const [index, views] of subsets.entries()) {
      await projector.backward(rays, voxelWeights[index], views);
      await invertSums(voxelWeights[index], work);
    }
    for (;;) {
      let squares = 0;
      for (const [index, views] of subsets.entries()) {
        const range = { first: views.first * projector.raysPerView, end: views.end * projector.raysPerView };
        await projector.forward(volume, rays, views);
        squares += total(await runStep(weighResidual, { rays, measured, weights: rayWeights }, range, work));
        await projector.backward(rays, update, views);
        await runStep(addWeighted, { volume, update, weights: voxelWeights[index], least }, all(volume), work);
      }
      yield squares;
    }
  }
  return { subsets: subsetCount, arrays: { volumes: 2 + subsetCount, projections: 3 }, iterate };
}

/** Conjugate gradients on AᵀA x = Aᵀp. It knows no bound, so the caller clips the last image. */
export const leastSquaresSolver: Solver = {
  subsets: 1,
  arrays: { volumes: 3, projections: 3 },
  async *iterate({ projector, measured, volume, work }) {
    const [residual, rays] = [sharedFloats(measured.length), sharedFloats(measured.length)];
    const [gradient, direction] = [sharedFloats(volume.length), sharedFloats(volume.length)];
    await mix(residual, 0, measured, 1, work);
    for (let previous = Number.POSITIVE_INFINITY; ; ) {
      await mix(rays, 0, residual, 1, work);
      await projector.backward(rays, gradient);
      const steepness = await sumOfSquares(gradient, work);
      await mix(direction, steepness / previous, gradient, 1, work);
      await projector.forward(direction, rays);
      const stride = steepness / (await sumOfSquares(rays, work));
      if (!Number.isFinite(stride)) return;
      await mix(volume, 1, direction, stride, work);
      yield await mix(residual, 1, rays, -stride, work);
      previous = steepness;
    }
  },
};

const powerIterations = 12;
/** The dual and primal step lengths. With |A| scaled to 1, they converge while σ τ is below ½. */
const [sigma, tau] = [0.02, 24];

/**
 * Chambolle and Pock's (2011) method on ½|Ax − p|² + λ Σ|∇x|, with A scaled to norm 1.
 * λ is `weight` × max Aᵀp, so that the weight does not depend on units or on the scale of the data.
 */
export function totalVariationSolver(weight: number): Solver {
  async function* iterate({ projector, measured, volume, least, work }: LinearProblem): Iterations {
    const { size } = projector.system;
    const [rays, dual] = [sharedFloats(measured.length), sharedFloats(measured.length)];
    const [ahead, update] = [sharedFloats(volume.length), sharedFloats(volume.length)];
    const edges = size.slice(0, size[2] > 1 ? 3 : 2).map(() => sharedFloats(volume.length));
    const scale = 1 / (await normOf(projector, update, rays, work));
    if (!Number.isFinite(scale)) return;
    await mix(rays, 0, measured, 1, work);
    await projector.backward(rays, update);
    const bound = weight * scale ** 2 * (await largestOf(update, work));
    for (;;) {
      await projector.forward(ahead, rays);
      const squares = total(await runStep(raiseDataDual, { dual, rays, measured, sigma, scale }, all(rays), work));
      await runStep(raiseEdgeDual, { size, edges, ahead, sigma: sigma / (4 * edges.length), bound }, all(volume), work);
      await projector.backward(rays, update);
      await runStep(descend, { size, edges, volume, ahead, update, tau, scale, least }, all(volume), work);
      yield squares;
    }
  }
  return { subsets: 1, arrays: { volumes: 6, projections: 3 }, iterate };
}

/** |A|, by the power method, in two scratch arrays. It stops early once the estimate has settled. */
async function normOf(projector: Projector, voxels: Float32Array, rays: Float32Array, work: Work): Promise<number> {
  await runStep(fill, { target: voxels, value: 1 / Math.sqrt(voxels.length) }, all(voxels), work);
  let growth = 0;
  for (let round = 0; round < powerIterations; round++) {
    await projector.forward(voxels, rays);
    await projector.backward(rays, voxels);
    const previous = growth;
    growth = Math.sqrt(await sumOfSquares(voxels, work));
    if (growth - previous <= 1e-3 * growth) break;
    await mix(voxels, 1 / growth, voxels, 0, work);
  }
  return Math.sqrt(growth);
}
