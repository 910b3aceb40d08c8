import { withChosenGpu } from '../../compute/gpu/choice';
import type { Gpu } from '../../compute/gpu/gpu';
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { formatBytes } from '../../model/bytes';
import { InputError } from '../../model/errors';
import { type Grid, sizeOf, voxelCount, withSlices } from '../../model/grid';
import type { SolverWatcher } from '../../model/iteration';
import { limits } from '../../model/limits';
import { type Range, splitRange, wholeRange } from '../../model/range';
import type { Slab } from '../../model/volume';
import { coverageOf } from '../coverage';
import { shiftOf } from '../geometry';
import type { PreparedScan } from '../prepare/prepare';
import { correctionBytes } from '../views/correction';
import { gpuDemandOf } from './gpu-demand';
import { gridAroundObject } from './holds-object';
import { Projector, projectorTasks, raySystemOf, raysPerTask } from './projector';
import { type LinearProblem, mix, type Solver, sumOfSquares } from './solvers';
import { type Support, supportOf } from './support';
import { loadMeasured, sampleVolume, transferTasks } from './transfers';
import { stepTasks } from './vector-steps';

export const iterativeTasks = [...projectorTasks, ...stepTasks, ...transferTasks];

export interface IterativeJob {
  readonly prepared: PreparedScan;
  readonly solver: Solver;
  readonly iterations: number;
  readonly nonNegative: boolean;
}

export function bytesOf({ prepared, solver }: IterativeJob, support: Support, threads: number): number {
  const rays = support.views.length * support.level.columns * support.level.rows;
  const floats =
    solver.arrays.volumes * voxelCount(support.grid) +
    solver.arrays.projections * rays +
    2 * Math.min(rays, threads * raysPerTask);
  return 4 * floats + correctionBytes(prepared.correction);
}

function checkMemory(job: IterativeJob, support: Support, work: Work): void {
  const bytes = bytesOf(job, support, work.pool.threads);
  const largest =
    4 * Math.max(voxelCount(support.grid), support.views.length * support.level.columns * support.level.rows);
  const excess = Math.max(bytes / work.memoryBytes, largest / limits.arrayBytes);
  if (excess <= 1) return;
  // Binning leaves the views as they are, so the projections shrink only with its square.
  const current = job.prepared.correction.binning[0];
  const fitting = [2, 3, 4, 8].find((bin) => (bin / current) ** (support.level.rows > 1 ? 2 : 1) >= excess);
  const need =
    bytes > work.memoryBytes
      ? `${formatBytes(bytes)}, with ${formatBytes(work.memoryBytes)} allowed`
      : 'an array of over 2 GB';
  const advice = fitting
    ? `bin=${fitting}, with its own voxel size, would fit`
    : 'Bin, and choose fewer slices or views';
  throw new InputError(
    `An iterative method holds its whole grid, here ${support.grid.size.join(' × ')}, and needs ${need}. ${advice}.`,
  );
}

/** Every nth view by angle makes a subset. They are visited in golden-ratio order, so that each differs most from the last. */
function orderedSubsets({ level, views }: Support, wanted: number): { order: number[]; subsets: Range[] } {
  const count = Math.min(wanted, views.length);
  const byAngle = coverageOf(views.map((view) => level.angles[view])).order.map((index) => views[index]);
  const golden = (subset: number) => (subset * 0.618034) % 1;
  const visits = Array.from({ length: count }, (_, subset) => subset).sort((a, b) => golden(a) - golden(b));
  const members = visits.map((subset) => byAngle.filter((_, place) => place % count === subset));
  const starts = members.map((_, index) => members.slice(0, index).flat().length);
  return {
    order: members.flat(),
    subsets: members.map((group, index) => ({ first: starts[index], end: starts[index] + group.length })),
  };
}

const pictureIntervalMs = 250;

interface Following {
  /** The slice that the watcher sees. */
  readonly shown?: Grid;
  readonly watcher?: SolverWatcher;
  readonly gpu?: Gpu;
  readonly note?: LinearProblem['note'];
}

/** Solves on the support's grid, as [y][x][z]. */
export async function solve(
  job: IterativeJob,
  support: Support,
  work: Work,
  { shown, watcher, gpu, note }: Following = {},
) {
  checkMemory(job, support, work);
  const volume = sharedFloats(voxelCount(support.grid));
  if (support.views.length === 0)
    return { volume, warnings: ['No ray passes through these slices. They are left empty.'] };
  const { order, subsets } = orderedSubsets(support, job.solver.subsets);
  const { measured, warnings } = await loadMeasured(job.prepared, support, order, work);
  const { level } = support;
  const reordered = {
    ...level,
    angles: order.map((view) => level.angles[view]),
    shifts: order.map((view) => shiftOf(level, view)),
  };
  const projector = new Projector(raySystemOf(reordered, support.grid), work, gpu);
  const least = job.nonNegative ? 0 : Number.NEGATIVE_INFINITY;
  const signalSquares = await sumOfSquares(measured, work);

  const residuals: number[] = [];
  let pictureDue = 0;
  const problem = { projector, measured, geometry: reordered, grid: support.grid, subsets, volume, least, work, note };
  for await (const squares of job.solver.iterate(problem)) {
    residuals.push(Math.sqrt(squares / signalSquares) || 0);
    work.onProgress?.(residuals.length / job.iterations);
    if (residuals.length === job.iterations) break;
    if (watcher && shown && performance.now() >= pictureDue) {
      const values = await work.pool.run(
        sampleVolume,
        { volume, from: support.grid, to: shown },
        { signal: work.signal },
      );
      watcher.show({ residuals, iterations: job.iterations, grid: shown, values });
      pictureDue = performance.now() + pictureIntervalMs;
    }
    if (watcher?.wantsStop()) {
      warnings.push(`Stopped by hand after ${residuals.length} of ${job.iterations} iterations.`);
      break;
    }
  }
  await mix(volume, 1, volume, 0, work, least);
  return { volume, warnings };
}

const slabVoxels = 2 ** 22;

export async function supportFor({ prepared }: IterativeJob, grid: Grid, work: Work): Promise<Support> {
  return supportOf(prepared.geometry, await gridAroundObject(prepared, grid, work));
}

/** Reconstructs a grid. It gives the warnings that reading and solving raised. */
export async function iterate(
  job: IterativeJob,
  grid: Grid,
  write: (slab: Slab) => Promise<void>,
  work: Work,
  watcher?: SolverWatcher,
): Promise<string[]> {
  const [width, height, depth] = sizeOf(grid);
  const support = await supportFor(job, grid, work);
  const middle = withSlices(grid, { first: depth >> 1, end: (depth >> 1) + 1 });
  return withChosenGpu(gpuDemandOf(support, job.iterations, job.solver.subsets, work), work, async (gpu) => {
    const { volume, warnings } = await solve(job, support, work, { shown: middle, watcher, gpu });
    for (const slices of splitRange(wholeRange(depth), Math.ceil(slabVoxels / (width * height)))) {
      const values = await work.pool.run(
        sampleVolume,
        { volume, from: support.grid, to: withSlices(grid, slices) },
        { signal: work.signal },
      );
      await write({ firstSlice: slices.first, values });
    }
    return warnings;
  });
}
