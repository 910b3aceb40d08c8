import { setTimeout as pause } from 'node:timers/promises';
import type { RunOptions } from '../../compute/pool';
import { hasEnded, type Scheduler } from '../../compute/slurm';
import { InputError } from '../../model/errors';
import type { ArrayFolder, Order } from './array-folder';

export interface Cluster extends Omit<Order<unknown>, 'job'> {
  readonly scheduler: Scheduler;
  /** The words that start this Tomodesk on a node. */
  readonly command: readonly string[];
  /** The most tasks that a reconstruction is cut into. */
  readonly mostTasks: number;
  /** The submitter itself builds a level of the pyramid from up to so many voxels. */
  readonly mostLocalVoxels: number;
  /** Hears of each submission, and of each task that fails. */
  report(line: string): void;
}

export type Outcome<Output> = { readonly output: Output } | { readonly fault: string };

const mostAttempts = 3;
/** Slurm is asked often at first, and then seldom, which its administrators prefer. */
const polling = { firstMs: 250, growth: 1.2, longestMs: 15_000 };
/** NFS may show a new file only after a minute. */
const fileDelayMs = 90_000;
/** Slurm gives a cancelled task half a minute to end. */
const stoppingMs = 40_000;
const longestOutageMs = 30 * 60_000;

/**
 * Runs a task for each of a job's parts, and submits again those that fail. Parts that are done in the folder already are
 * left alone. On cancelling, or any error, it stops the array first.
 */
export async function runJobArray<Output>(
  folder: ArrayFolder,
  job: { readonly kind: string; readonly parts: readonly unknown[] },
  cluster: Cluster,
  options: RunOptions,
): Promise<Outcome<Output>[]> {
  const { device, threads, memoryBytes, report } = cluster;
  await folder.writeOrder({ job, device, threads, memoryBytes });
  const all = [...job.parts.keys()];
  let indices = await undoneOf(folder, all);
  let faults = new Map<number, string>();
  for (let attempt = 1; attempt <= mostAttempts && indices.length > 0; attempt++) {
    options.signal.throwIfAborted();
    for (const index of indices) await folder.forgetAttempt(index);
    const jobId = await cluster.scheduler.submit({
      script: folder.script,
      words: [folder.path, ...cluster.command],
      indices,
    });
    const again = attempt > 1 ? `, attempt ${attempt}` : '';
    report(`Slurm job ${jobId}: ${indices.length} of ${all.length} ${job.kind}${again}.`);
    faults = await faultsOf({ folder, jobId, indices, count: all.length }, cluster.scheduler, options);
    for (const [index, fault] of faults) report(`Task ${index} failed. ${fault}`);
    indices = [...faults.keys()];
  }
  return Promise.all(
    all.map(async (index) => {
      const fault = faults.get(index);
      return fault === undefined ? { output: await folder.readOutput<Output>(index) } : { fault };
    }),
  );
}

/** Waits for a job, and says why each task that is not done has failed. */
async function faultsOf(job: Submitted, scheduler: Scheduler, options: RunOptions): Promise<Map<number, string>> {
  const states = await follow(job, scheduler, options).catch(async (error: unknown) => {
    await stop(job.jobId, scheduler);
    throw error;
  });
  const undone = await undoneOf(job.folder, job.indices);
  // One cancelled task is a mishap. Several are someone's wish.
  if (undone.length > 1 && undone.every((index) => states.get(index) === 'CANCELLED'))
    throw new InputError(`The Slurm job ${job.jobId} was cancelled.`);
  const faults = new Map<number, string>();
  for (const index of undone) faults.set(index, describeFault(states.get(index), await job.folder.lastWords(index)));
  return faults;
}

async function undoneOf(folder: ArrayFolder, indices: readonly number[]): Promise<number[]> {
  const done = await folder.doneTasks();
  return indices.filter((index) => !done.has(index));
}

interface Submitted {
  readonly folder: ArrayFolder;
  readonly jobId: string;
  readonly indices: readonly number[];
  /** All parts, those of earlier attempts too. */
  readonly count: number;
}

/** Waits until every task has ended, and gives their states. */
async function follow(
  { folder, jobId, indices, count }: Submitted,
  scheduler: Scheduler,
  { signal, onProgress }: RunOptions,
) {
  let [lastAnswer, lastRunning] = [performance.now(), performance.now()];
  for (let delay = polling.firstMs; ; delay = Math.min(polling.longestMs, delay * polling.growth)) {
    await pause(delay, undefined, { signal });
    const states = await scheduler.states(jobId);
    const undone = await undoneOf(folder, indices);
    const shares = await Promise.all(undone.map((index) => folder.readProgress(index)));
    onProgress?.(shares.reduce((sum, share) => sum + share, count - undone.length) / count);
    const now = performance.now();
    if (states) lastAnswer = now;
    else if (now - lastAnswer > longestOutageMs) throw new InputError('Slurm has not answered for half an hour.');
    if (!states || indices.some((index) => !hasEnded(states.get(index)))) lastRunning = now;
    else if (now - lastRunning > fileDelayMs || undone.every((index) => states.get(index) !== 'COMPLETED'))
      return states;
  }
}

/** It waits for the tasks to end, since their folder is deleted next. */
async function stop(jobId: string, scheduler: Scheduler): Promise<void> {
  await scheduler.cancel(jobId);
  for (const deadline = performance.now() + stoppingMs; performance.now() < deadline; await pause(500)) {
    if ([...((await scheduler.states(jobId))?.values() ?? [])].every(hasEnded)) return;
  }
}

const advice: Readonly<Record<string, string>> = {
  TIMEOUT: 'It reached its time limit. Allow more with --time.',
  OUT_OF_MEMORY: 'It ran out of memory. State with --memory what it may use.',
};

function describeFault(state = 'unknown', lastWords?: string): string {
  const silence = state === 'FAILED' ? 'It left no log. Check that the nodes share the output folder.' : '';
  return `Its state is ${state}. ${advice[state] ?? lastWords ?? silence}`.trim();
}
