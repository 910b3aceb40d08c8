import { setFlagsFromString } from 'node:v8';
import { Piscina } from 'piscina';
import { builtFile } from './built-file';
import { Pool } from './pool';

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
    execute: (request, kill) => workers.run(request, { signal: kill }),
    close: () => workers.destroy(),
  });
}

/** Relaxed SIMD is on from V8 11.4. Node 20 has 11.3, where it is complete but behind a flag. */
function enableRelaxedSimd(): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--experimental-wasm-relaxed-simd');
}
