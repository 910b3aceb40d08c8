import type { Scan, ScanSource } from '../model/scan';
import type { Volume } from '../model/volume';

/** Names a scan to a worker. One with the same `opening` need not be opened again. */
export interface ScanReference extends ScanSource {
  readonly opening?: number;
}

const openings = new WeakMap<Scan, number>();
let openingCount = 0;

/** The reference is also a cache key. It changes when a scan is opened anew, as its files may have changed. */
export function referTo(scan: Scan): ScanReference {
  if (!openings.has(scan)) openings.set(scan, ++openingCount);
  return { ...scan.source, opening: openings.get(scan) };
}

/** How a task reaches files. Whoever starts the workers supplies it, so that tasks need know no file format. */
export interface Files {
  openScan(reference: ScanReference): Promise<Scan>;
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
