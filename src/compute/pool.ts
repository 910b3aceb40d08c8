import { InputError } from '../model/errors';
import type { Task } from './task';
import { controlSlot, fullProgress, type TaskReply, type TaskRequest } from './task-runner';

export interface RunOptions {
  readonly signal: AbortSignal;
  /** Receives the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** Whatever runs the tasks. Aborting `kill` stops a task by force. */
export interface Executor {
  readonly threads: number;
  execute(request: TaskRequest, kill: AbortSignal): Promise<TaskReply>;
  close(): Promise<void>;
}

const progressIntervalMs = 100;
/** How long a cancelled task may take to notice, before its thread is ended. */
const cancelGraceMs = 700;

/** Runs typed tasks on worker threads, with progress and cancelling. */
export class Pool {
  constructor(private readonly executor: Executor) {}

  get threads(): number {
    return this.executor.threads;
  }

  async run<Input, Output>(task: Task<Input, Output>, input: Input, options: RunOptions): Promise<Output> {
    const { signal, onProgress } = options;
    signal.throwIfAborted();
    const control = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
    const kill = new AbortController();
    let grace: NodeJS.Timeout | undefined;
    const cancel = () => {
      Atomics.store(control, controlSlot.cancelled, 1);
      grace = setTimeout(() => kill.abort(), cancelGraceMs);
    };
    const poll = () => onProgress?.(Atomics.load(control, controlSlot.progress) / fullProgress);
    const polling = onProgress && setInterval(poll, progressIntervalMs);
    signal.addEventListener('abort', cancel);
    try {
      const reply = await this.executor.execute({ name: task.name, input, control }, kill.signal);
      signal.throwIfAborted();
      if (reply.kind === 'refused') throw new InputError(reply.message);
      onProgress?.(1);
      return reply.output as Output;
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      signal.removeEventListener('abort', cancel);
      clearInterval(polling);
      clearTimeout(grace);
    }
  }

  /**
   * Runs a task on every input, and gives the outputs in the same order.
   *
   * Only one input for each thread waits in the queue, so a preview gets its turn during a long job. After a failure
   * no further input is started, and the promise settles once all threads have let go of the shared arrays.
   */
  async map<Input, Output>(
    task: Task<Input, Output>,
    inputs: readonly Input[],
    options: RunOptions,
  ): Promise<Output[]> {
    const outputs = new Array<Output>(inputs.length);
    const failures: unknown[] = [];
    let next = 0;
    let done = 0;
    const runNext = async (index: number) => {
      let counted = 0;
      const onProgress = (share: number) => {
        done += share - counted;
        counted = share;
        options.onProgress?.(done / inputs.length);
      };
      outputs[index] = await this.run(task, inputs[index], { signal: options.signal, onProgress });
    };
    const drain = async () => {
      while (next < inputs.length && failures.length === 0)
        await runNext(next++).catch((error) => failures.push(error));
    };
    await Promise.all(Array.from({ length: this.threads }, drain));
    if (failures.length > 0) throw failures[0];
    return outputs;
  }

  close(): Promise<void> {
    return this.executor.close();
  }
}

/** Options for a step that takes a job's progress from `from` to `to`. */
export function stepOf(options: RunOptions, from: number, to: number): RunOptions {
  return { signal: options.signal, onProgress: (share) => options.onProgress?.(from + share * (to - from)) };
}
