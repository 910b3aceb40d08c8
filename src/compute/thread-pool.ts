import { Piscina } from 'piscina';
import { builtFile } from './built-file';
import { Pool } from './pool';

/** A pool of worker threads that run the built worker entry point. They start at once, while the caller prepares. */
export function createThreadPool(threads: number): Pool {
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
    execute: (request, kill) => workers.run(request, { signal: kill }),
    close: () => workers.destroy(),
  });
}
