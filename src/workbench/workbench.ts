import { EventEmitter } from 'node:events';
import { defaultMemoryBytes, defaultThreads, type Resources, type Work } from '../compute/resources';
import { StageCache } from '../compute/stage-cache';
import { createThreadPool } from '../compute/thread-pool';
import { Scanners } from './acquire/scanners';
import { logError } from './error-log';
import { JobQueue } from './jobs/job-queue';
import { resumableJobs } from './jobs/resumable-jobs';
import { defaultHome } from './library/home';
import { Library } from './library/library';
import { OpenDatasets } from './library/open-datasets';
import { sweepStages } from './output/stages';

/** Everything behind the window: one for each running program. */
export interface Workbench {
  readonly library: Library;
  readonly open: OpenDatasets;
  readonly jobs: JobQueue;
  readonly scanners: Scanners;
  readonly resources: Resources;
  readonly changes: EventEmitter<{ library: []; jobs: [] }>;
  /** The means for work that answers one request, and stops when that is aborted. */
  workFor(request: { readonly signal: AbortSignal }): Work;
  logError(error: unknown): void;
  close(): Promise<void>;
}

export async function openWorkbench({ home = defaultHome(), resources = defaultResources() } = {}): Promise<Workbench> {
  const changes = new EventEmitter<{ library: []; jobs: [] }>().setMaxListeners(0);
  const onError = (error: unknown) => void logError(home, error);
  const library = new Library(home, () => changes.emit('library'));
  const onChange = () => changes.emit('jobs');
  const jobs = new JobQueue({ library, resources, resumable: resumableJobs, onChange, onError });
  await jobs.recover();
  library.purgeRemoved().catch(onError);
  sweepStages(library.resultsFolder).catch(onError);
  const open = new OpenDatasets(library);
  const scanners = new Scanners({ library, open, jobs, resources, logError: onError });
  return {
    library,
    open,
    scanners,
    jobs,
    resources,
    changes,
    workFor: ({ signal }) => ({ ...resources, signal }),
    logError: onError,
    async close() {
      await jobs.close();
      await scanners.close();
      await resources.pool.close();
    },
  };
}

/** A third of the budget keeps the stages of previews, and the rest is for a job. */
export function defaultResources(): Resources {
  const budget = defaultMemoryBytes();
  const cache = new StageCache(Math.floor(budget / 3));
  return { pool: createThreadPool(defaultThreads()), memoryBytes: budget - cache.capacityBytes, cache };
}
