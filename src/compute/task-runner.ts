import { asInputError } from '../model/errors';
import type { AnyTask, Files } from './task';

/** The slots of the shared array through which a running task is cancelled, and reports its progress. */
export const controlSlot = { cancelled: 0, progress: 1 } as const;
export const fullProgress = 1_000_000;

export interface TaskRequest {
  readonly name: string;
  readonly input: unknown;
  readonly control: Int32Array;
}

/** An error loses its class between threads, so a fault in the input travels as a value. Bugs are thrown. */
export type TaskReply = { kind: 'done'; output: unknown } | { kind: 'refused'; message: string };

export type TaskRunner = (request: TaskRequest) => Promise<TaskReply>;

/** The worker's side of the pool. */
export function createTaskRunner(tasks: readonly AnyTask[], files: Files): TaskRunner {
  const byName = new Map(tasks.map((task) => [task.name, task]));
  if (byName.size !== new Set(tasks).size) throw new Error('Two tasks have the same name.');

  return async ({ name, input, control }) => {
    const task = byName.get(name);
    if (!task) throw new Error(`The task ${name} is not listed in the worker's entry point.`);
    const throwIfCancelled = () => {
      if (Atomics.load(control, controlSlot.cancelled)) throw new Error('Cancelled');
    };
    const reportProgress = (share: number) => void Atomics.store(control, controlSlot.progress, share * fullProgress);
    try {
      throwIfCancelled();
      return { kind: 'done', output: await task.run(input as never, { ...files, throwIfCancelled, reportProgress }) };
    } catch (error) {
      const fault = asInputError(error);
      if (fault) return { kind: 'refused', message: fault.message };
      throw error;
    }
  };
}
