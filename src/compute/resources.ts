import os from 'node:os';
import type { DeviceChoice } from '../model/device';
import type { ConnectGpu } from './gpu/protocol';
import type { Pool, RunOptions } from './pool';
import type { StageCache } from './stage-cache';

/** What the machine lends to a piece of work. */
export interface Resources {
  readonly pool: Pool;
  /** The most that the work's arrays may take, over all threads. */
  readonly memoryBytes: number;
  readonly cache: StageCache;
  /** Through Dawn if absent. */
  readonly connectGpu?: ConnectGpu;
}

/** Resources, with the means to follow and cancel one piece of work. */
export interface Work extends Resources, RunOptions {
  /** The CPU if absent. */
  readonly device?: DeviceChoice;
  /** Told the adapter's name when a GPU takes the work. */
  readonly onGpu?: (name: string) => void;
}

export const defaultThreads = (): number => os.availableParallelism();

/** Half of the memory that is free. macOS reports its file cache as used, hence the floor of an eighth of the total. */
export function defaultMemoryBytes(): number {
  const installed = Math.min(os.totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return Math.floor(Math.max(Math.min(os.freemem(), installed) / 2, installed / 8));
}
