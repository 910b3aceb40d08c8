import { listFolder } from '../../formats/io/folder';
import { findInstrument } from '../../instruments/instruments';
import { InputError } from '../../model/errors';
import type { Recipe } from '../../model/recipe';
import type { JobContext, JobOutcome } from '../jobs/job';
import { reconstructionJob } from '../jobs/reconstruction-job';
import { newId } from '../library/record-folder';
import { FolderWatch, type WatchRules } from './folder-watch';
import { Station, type Surroundings } from './station';

export interface WatchStatus extends WatchRules {
  readonly state: 'watching' | 'complete' | 'stopped';
  /** Cancelling this job stops the watch. */
  readonly jobId: string;
  readonly arrived: number;
  readonly planned?: number;
  readonly waitingFor: string;
  /** The complete scan in the library. */
  readonly scanId?: string;
}

/** All that acquires: a station for each simulated instrument, and the watch on a real scanner's folder. */
export class Scanners {
  private readonly stations = new Map<string, Station>();
  private watching?: { readonly watch: FolderWatch; readonly jobId: string };

  constructor(private readonly surroundings: Surroundings) {}

  station(instrumentId: string): Station {
    const station = this.stations.get(instrumentId) ?? new Station(findInstrument(instrumentId), this.surroundings);
    this.stations.set(instrumentId, station);
    return station;
  }

  get watch(): FolderWatch | undefined {
    return this.watching?.watch;
  }

  get watchStatus(): WatchStatus | undefined {
    if (!this.watching) return undefined;
    const { watch, jobId } = this.watching;
    const status = this.surroundings.jobs.list().find(({ id }) => id === jobId)?.status;
    const scanId = status?.state === 'done' ? status.outcome.datasetId : undefined;
    const state = status?.state === 'running' ? 'watching' : scanId ? 'complete' : 'stopped';
    const { rules, views: arrived, planned, waitingFor } = watch;
    return { ...rules, state, jobId, arrived, planned, waitingFor, scanId };
  }

  /** Once the scan is complete it goes into the library with the recipe, and its reconstruction joins the queue. */
  async startWatch(rules: WatchRules, recipe: Recipe): Promise<void> {
    await listFolder(rules.folder);
    if (this.watchStatus?.state === 'watching') {
      throw new InputError(`${this.watch?.rules.folder} is being watched already. Stop that watch first.`);
    }
    const { jobs, library, open } = this.surroundings;
    const watch = new FolderWatch(rules);
    const run = async (_input: null, context: JobContext): Promise<JobOutcome> => {
      const record = await library.addScan(await watch.untilComplete(context), { recipe });
      open.forget(record.id);
      jobs.add(reconstructionJob, { scanId: record.id, recipe, resultId: newId() }, `Reconstruct ${record.name}`);
      return { datasetId: record.id };
    };
    this.watching = {
      watch,
      jobId: jobs.add({ name: 'watch', immediate: true, run }, null, `Watch ${rules.folder}`).id,
    };
  }

  async close(): Promise<void> {
    const closing = [...this.stations.values()].map(({ device }) => device.close().catch(this.surroundings.logError));
    await Promise.all(closing);
  }
}
