import type { Scan, ScanSource } from '../model/scan';
import type { Volume } from '../model/volume';

/** How a task reaches files. Whoever starts the workers supplies it, so that tasks need know no file format. */
export interface Files {
  openScan(source: ScanSource): Promise<Scan>;
  openVolume(path: string): Promise<Volume>;
}

export interface TaskContext extends Files {
  /** Call it in every loop that may take more than a moment. It costs one memory read. */
  throwIfCancelled(): void;
  /** Reports the share of this task that is done, from 0 to 1. */
  reportProgress(share: number): void;
}

/**
 * Work for a worker thread, which runs one task at a time.
 *
 * Input and output are copied between threads, except arrays from `sharedFloats`. A task must also be listed in the
 * worker's entry point, directly or through its method.
 */
export interface Task<Input, Output> {
  /** Unique in the product. */
  readonly name: string;
  run(input: Input, context: TaskContext): Output | Promise<Output>;
}

export type AnyTask = Task<never, unknown>;

export function defineTask<Input, Output>(name: string, run: Task<Input, Output>['run']): Task<Input, Output> {
  return { name, run };
}

/** Zeros that every thread sees in place. */
export function sharedFloats(length: number): Float32Array {
  return new Float32Array(new SharedArrayBuffer(length * Float32Array.BYTES_PER_ELEMENT));
}

/** The same values where every thread sees them, copied only if they are not there yet. */
export function toShared(values: Float32Array): Float32Array {
  if (values.buffer instanceof SharedArrayBuffer) return values;
  const shared = sharedFloats(values.length);
  shared.set(values);
  return shared;
}
