import type { RunOptions } from '../../compute/pool';
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { indicesOf, lengthOf, type Range, splitRange } from '../../model/range';
import type { Problem } from '../instrument';
import type { SpectralData } from './counts';
import { type Decomposition, decomposeView } from './decompose';
import type { FitSettings } from './parameters';
import type { SpectralSetup } from './setup';

/** So many views wait in memory for each thread. */
const viewsPerThread = 8;

/** Decomposes the views of one scan on the pool, and remembers them for previews and the analysis. */
export interface ViewSolver {
  /** With the masses after every round. */
  inDetail(view: number, options: RunOptions): Promise<Decomposition>;
  all(views: Range, options: RunOptions): Promise<readonly Decomposition[]>;
}

export function viewSolver(
  { scan, setup }: Problem<SpectralSetup>,
  data: SpectralData,
  settings: FitSettings,
  { pool, cache }: Work,
): ViewSolver {
  const key = [decomposeView.name, referTo(scan), setup.readoutSigma, settings];
  const inDetail = (view: number, options: RunOptions) =>
    cache.share(
      [...key, view],
      options,
      (shared) => pool.run(decomposeView, { view: data.view(view), settings, keepsRounds: true }, shared),
      ({ masses, rounds }) => masses.byteLength * (1 + rounds.length),
    );

  async function inBatches(views: Range, options: RunOptions): Promise<Decomposition[]> {
    const batches = splitRange(views, viewsPerThread * pool.threads);
    const solved: Decomposition[] = [];
    for (const [index, batch] of batches.entries()) {
      const jobs = indicesOf(batch).map((view) => ({ view: data.view(view), settings }));
      solved.push(
        ...(await pool.map(decomposeView, jobs, stepOf(options, index / batches.length, (index + 1) / batches.length))),
      );
    }
    return solved;
  }

  return {
    inDetail,
    async all(views, options) {
      if (lengthOf(views) === 1) return [await inDetail(views.first, options)];
      const bytesOf = (solved: Decomposition[]) => solved.length * solved[0].masses.byteLength;
      return cache.share([...key, views], options, (shared) => inBatches(views, shared), bytesOf);
    },
  };
}
