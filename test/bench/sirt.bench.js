// One iteration of sirt against one run of FDK: 180 views of 256² into 256³, in memory, on two threads.
import path from 'node:path';
import { StageCache } from '../../src/compute/stage-cache';
import { createThreadPool } from '../../src/compute/thread-pool';
import { openScan } from '../../src/formats/open-scan';
import { planReconstruction } from '../../src/workbench/reconstruct';
import { benchFolder, report, secondsOf } from '../support/bench';
import { writeScan } from '../support/blobs';
import { coneScan } from '../support/cone-bench';

const scan = await openScan({ path: await writeScan(path.join(benchFolder(), 'scan'), coneScan(256, 180)) });
const work = {
  pool: createThreadPool(2),
  memoryBytes: 2 ** 32,
  cache: new StageCache(2 ** 20),
  signal: new AbortController().signal,
};

async function secondsFor(method, settings = {}) {
  const { header, run } = await planReconstruction(scan, { format: 1, method, settings }, work);
  return secondsOf(() => run(header.grid, { signal: work.signal, write: async () => {} }));
}

const fdk = Math.min(await secondsFor('fbp'), await secondsFor('fbp'));
const iteration = ((await secondsFor('sirt', { iterations: 3 })) - (await secondsFor('sirt', { iterations: 1 }))) / 2;
report('FDK, seconds', fdk);
report('one sirt iteration, in FDK runs', iteration / fdk, { atMost: 4 });
await work.pool.close();
