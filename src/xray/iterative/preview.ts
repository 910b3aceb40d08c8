import type { Work } from '../../compute/resources';
import { type Grid, sizeOf, withRegion } from '../../model/grid';
import { wholeRange } from '../../model/range';
import { gridAroundObject } from './holds-object';
import { type IterativeJob, solve } from './iterate';
import { type Support, samplesOf, supportOf } from './support';
import { sampleVolume } from './transfers';

/** About three seconds on two cores. */
export const previewSamples = 3e9;
/** A preview is never coarsened below this many voxels across. */
export const fewestVoxels = 48;
const previewIterations = 500;

/** What a solver noted after each iteration, by name. */
type History = Record<string, number[]>;

/** The whole of one slice of the result's grid, on voxels as coarse as the time demands. */
async function previewSupport({ prepared, iterations }: IterativeJob, whole: Grid, slice: Grid, work: Work) {
  const plane =
    whole.size.length < 3
      ? whole
      : {
          ...whole,
          rotation: slice.rotation,
          size: [whole.size[0], whole.size[1], 1],
          centre: [whole.centre[0], whole.centre[1], slice.centre[2]],
        };
  const held = await gridAroundObject(prepared, plane, work);
  const supportAt = (coarsening: number) => {
    const coarse = withRegion(held, wholeRange(held.size[0]), wholeRange(held.size[1]), coarsening);
    return supportOf(prepared.geometry, { ...coarse, spacing: held.spacing.map((step) => step * coarsening) });
  };
  let coarsening = 1;
  while (2 * iterations * samplesOf(supportAt(coarsening)) > previewSamples && held.size[0] / coarsening > fewestVoxels)
    coarsening++;
  return { support: supportAt(coarsening), coarsening };
}

async function solveWithHistory(job: IterativeJob, support: Support, work: Work) {
  const history: History = {};
  const note = (figures: Readonly<Record<string, number>>) => {
    for (const [name, value] of Object.entries(figures)) {
      history[name] ??= [];
      history[name].push(value);
    }
  };
  return { ...(await solve(job, support, work, { note })), history };
}

/** One slice, quickly. The solution is remembered, so that zooming in costs nothing. `key` names the solver and its settings. */
export async function previewIteratively(
  full: IterativeJob,
  key: unknown,
  whole: Grid,
  slice: Grid,
  work: Work,
): Promise<{ values: Float32Array; warnings: string[]; history: History }> {
  const job = { ...full, iterations: Math.min(full.iterations, previewIterations) };
  const { prepared } = job;
  const { support, coarsening } = await previewSupport(job, whole, slice, work);
  const { volume, warnings, history } = await work.cache.share(
    ['iterative preview', key, prepared.correctionKey, prepared.finishing, prepared.geometry, support.grid],
    work,
    (options) => solveWithHistory(job, support, { ...work, ...options }),
    (solved) => solved.volume.byteLength,
  );
  const values = await work.pool.run(sampleVolume, { volume, from: support.grid, to: slice }, { signal: work.signal });
  const shortcuts = [
    sizeOf(whole)[2] > 1 && 'for one slice alone',
    coarsening > 1 && `on voxels ${coarsening} times as large`,
    job.iterations < full.iterations && `in only ${job.iterations} iterations`,
  ].filter(Boolean);
  const caveat = `This preview is solved ${shortcuts.join(', ')}, and so differs from the result.`;
  return { values, history, warnings: shortcuts.length > 0 ? [caveat, ...warnings] : warnings };
}
