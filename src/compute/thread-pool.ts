import { setFlagsFromString } from 'node:v8';
import { Piscina } from 'piscina';
import { InputError } from '../model/errors';
import { builtFile } from './built-file';
import { Pool } from './pool';
import { defaultMemoryBytes, defaultThreads, type Resources } from './resources';
import { StageCache } from './stage-cache';

/** A pool of worker threads that run the built worker entry point. They start at once, while the caller prepares. */
export function createThreadPool(threads: number): Pool {
  enableRelaxedSimd();
  const workers = new Piscina({
    filename: builtFile('worker.cjs'),
    minThreads: threads,
    maxThreads: threads,
    recordTiming: false,
    // Tasks leave many short-lived typed arrays. A small nursery has them freed often, which keeps the peak low.
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  });
  return new Pool({
    threads,
    execute: (request, kill) => workers.run(request, { signal: kill }).catch(explainCrash),
    close: () => workers.destroy(),
  });
}

/** A single run needs to remember only small things, such as the centre that it found. */
const singleRunCacheBytes = 2 ** 20;

/** Lends `use` a pool for a single run, and ends its threads afterwards. */
export async function withResources<Result>(
  { threads = defaultThreads(), memoryBytes = defaultMemoryBytes() }: { threads?: number; memoryBytes?: number },
  use: (resources: Resources) => Promise<Result>,
): Promise<Result> {
  const pool = createThreadPool(threads);
  try {
    return await use({ pool, memoryBytes, cache: new StageCache(singleRunCacheBytes) });
  } finally {
    await pool.close();
  }
}

/** The pool replaces a thread that has ended, so the next task finds a fresh one. */
function explainCrash(error: NodeJS.ErrnoException): never {
  if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY' && !error.message.startsWith('worker exited')) throw error;
  throw new InputError(
    `A worker thread stopped (${error.message}). It may have run out of memory. Close other programs, and try again.`,
  );
}

/** Relaxed SIMD is on from V8 11.4. Node 20 has 11.3, where it is complete but behind a flag. */
function enableRelaxedSimd(): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--experimental-wasm-relaxed-simd');
}
