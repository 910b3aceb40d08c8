import path from 'node:path';
import { isAlive } from '../../compute/processes';
import type { Resources } from '../../compute/resources';
import { InputError, messageOf } from '../../model/errors';
import type { Iteration } from '../../model/iteration';
import { isRecord } from '../../model/recipe';
import type { Library } from '../library/library';
import { newId, RecordFolder } from '../library/record-folder';
import {
  type Job,
  type JobKind,
  type JobStatus,
  jobFormat,
  type ResumableJobKind,
  type StoredJob,
  storedJobSchema,
} from './job';
import { TimeLeft } from './time-left';

interface Entry {
  job: StoredJob;
  readonly kind?: JobKind<unknown>;
  run?: { readonly controller: AbortController; readonly ended: Promise<void> };
  iteration?: Iteration;
  wantsStop?: boolean;
}

export interface QueueOptions {
  readonly library: Library;
  readonly resources: Resources;
  readonly resumable: readonly ResumableJobKind[];
  onChange(): void;
  onError(error: unknown): void;
}

const isActive = ({ status }: StoredJob) => status.state === 'waiting' || status.state === 'running';
const isUnfinished = (job: StoredJob) => job.status.state !== 'done' && job.status.state !== 'cancelled';

/** Runs jobs one after another. Unfinished ones are kept on disk, and a failed one never stops the next. */
export class JobQueue {
  private readonly entries = new Map<string, Entry>();
  private readonly records: RecordFolder<StoredJob>;
  private isClosing = false;

  constructor(private readonly options: QueueOptions) {
    this.records = new RecordFolder(path.join(options.library.home, 'jobs'), storedJobSchema, jobFormat);
  }

  /** Takes over the jobs that an earlier run of the program left unfinished. They wait for `resume`. */
  async recover(): Promise<void> {
    const { records } = await this.records.list();
    for (const job of records.sort((a, b) => a.created.localeCompare(b.created))) {
      if (job.owner !== process.pid && isAlive(job.owner)) continue;
      const entry = { job: { ...job, owner: process.pid }, kind: this.resumableKind(job) };
      this.entries.set(job.id, entry);
      await this.settle(entry, isActive(job) ? { state: 'interrupted' } : job.status);
    }
  }

  /** The oldest first. */
  list(): Job[] {
    return [...this.entries.values()].map(({ job }) => this.viewOf(job));
  }

  get activeCount(): number {
    return [...this.entries.values()].filter(({ job }) => isActive(job)).length;
  }

  add<Input>(kind: JobKind<Input>, input: Input, title: string): Job {
    const created = new Date().toISOString();
    const status = { state: 'waiting' } as const;
    const entry = { job: { id: newId(), kind: kind.name, title, created, input, owner: process.pid, status }, kind };
    this.entries.set(entry.job.id, entry);
    void this.settle(entry, status);
    this.startNext();
    return this.viewOf(entry.job);
  }

  /** Resolves once the job has stopped. */
  async cancel(id: string): Promise<void> {
    const entry = this.entries.get(id);
    entry?.run?.controller.abort();
    if (entry?.run) await entry.run.ended;
    else if (entry?.job.status.state === 'waiting') await this.giveUp(entry);
  }

  /** The latest image of a running iterative job. */
  iterationOf(id: string): Iteration | undefined {
    return this.entries.get(id)?.iteration;
  }

  /** Lets an iterative job end after its current iteration, with that image as its result. */
  stopHere(id: string): void {
    const entry = this.entries.get(id);
    if (entry?.run) entry.wantsStop = true;
  }

  resume(id: string): void {
    const entry = this.entries.get(id);
    const kind = entry && this.viewOf(entry.job).canResume && this.resumableKind(entry.job);
    if (!entry || !kind) throw new InputError('That job cannot be resumed. Start it again.');
    const resumed = { job: { ...entry.job, input: kind.input.parse(entry.job.input) }, kind };
    this.entries.set(id, resumed);
    void this.settle(resumed, { state: 'waiting' });
    this.startNext();
  }

  /** Takes a job that has stopped off the list, with whatever it left unfinished. */
  async dismiss(id: string): Promise<void> {
    const entry = this.entries.get(id);
    if (!entry || isActive(entry.job)) return;
    this.entries.delete(id);
    if (isUnfinished(entry.job)) await this.giveUp(entry);
    this.options.onChange();
  }

  /** Stops what is running, and leaves it to be resumed after the next start. */
  async close(): Promise<void> {
    this.isClosing = true;
    await Promise.all([...this.entries].filter(([, { run }]) => run).map(([id]) => this.cancel(id)));
    await this.records.flush();
  }

  private startNext(): void {
    for (const entry of this.entries.values()) {
      if (this.isClosing || entry.job.status.state !== 'waiting' || !entry.kind) continue;
      const isBusy = [...this.entries.values()].some((other) => other.run && !other.kind?.immediate);
      if (isBusy && !entry.kind.immediate) continue;
      const controller = new AbortController();
      this.show(entry, { state: 'running', share: 0 });
      const ended = this.run(entry, entry.kind, controller.signal).then(() => {
        entry.run = undefined;
        entry.iteration = undefined;
        this.startNext();
      });
      entry.run = { controller, ended };
    }
  }

  private async run(entry: Entry, kind: JobKind<unknown>, signal: AbortSignal): Promise<void> {
    const { library, resources, onError } = this.options;
    const started = performance.now();
    const seconds = () => (performance.now() - started) / 1000;
    const timeLeft = new TimeLeft();
    const report = (change: { share?: number; step?: string; secondsLeft?: number; iteration?: number }) => {
      if (entry.job.status.state === 'running') this.show(entry, { ...entry.job.status, ...change });
    };
    try {
      // The record is on disk before the job leaves anything there.
      await this.records.flush();
      const outcome = await kind.run(entry.job.input, {
        ...resources,
        library,
        signal,
        onProgress: (share) => report({ share, secondsLeft: timeLeft.at(seconds(), share) }),
        onStep: (step) => report({ step }),
        watcher: {
          show(iteration) {
            entry.iteration = iteration;
            const done = iteration.residuals.length;
            report({ iteration: done, step: `Iteration ${done} of ${iteration.iterations}` });
          },
          wantsStop: () => entry.wantsStop === true,
        },
      });
      await this.settle(entry, { state: 'done', seconds: seconds(), outcome });
    } catch (error) {
      if (signal.aborted) return this.isClosing ? this.settle(entry, { state: 'interrupted' }) : this.giveUp(entry);
      onError(error);
      await this.settle(entry, { state: 'failed', message: messageOf(error) });
    }
  }

  private async giveUp(entry: Entry): Promise<void> {
    await this.settle(entry, { state: 'cancelled' });
    await entry.kind?.discard?.(entry.job.input, this.options.library).catch(this.options.onError);
  }

  private show(entry: Entry, status: JobStatus): void {
    entry.job = { ...entry.job, status };
    this.options.onChange();
  }

  /** Shows a status and stores it. A library that cannot be written to does not stop the queue. */
  private settle(entry: Entry, status: JobStatus): Promise<void> {
    this.show(entry, status);
    const { job } = entry;
    return (isUnfinished(job) ? this.records.write(job) : this.records.delete(job.id)).catch(this.options.onError);
  }

  private resumableKind(job: StoredJob): ResumableJobKind | undefined {
    return this.options.resumable.find(({ name, input }) => name === job.kind && input.safeParse(job.input).success);
  }

  private viewOf(job: StoredJob): Job {
    const { id, kind, title, created, status } = job;
    const canResume = isUnfinished(job) && !isActive(job) && this.resumableKind(job) !== undefined;
    const resultId = isRecord(job.input) && typeof job.input.resultId === 'string' ? job.input.resultId : undefined;
    return { id, kind, title, created, status, canResume, resultId };
  }
}
