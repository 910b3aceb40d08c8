// The operator's loop on a scan of 1500 views of 2048 columns: the wait after moving the centre, and the cost of rings.
import path from 'node:path';
import { StageCache } from '../../src/compute/stage-cache';
import { createThreadPool } from '../../src/compute/thread-pool';
import { openScan } from '../../src/formats/open-scan';
import { seededRandom } from '../../src/math/random';
import { median } from '../../src/math/summaries';
import { previewSlice } from '../../src/workbench/preview';
import { planReconstruction } from '../../src/workbench/reconstruct';
import { benchFolder, report, secondsOf } from '../support/bench';
import { project, writeScan } from '../support/blobs';
import { coneScan } from '../support/cone-bench';

const rows = 16;
const scanned = { ...coneScan(2048, 1500), rows, grid: undefined };
const random = seededRandom(1);
const projections = project(scanned).map((value) => value + 0.01 * random.normal());
const scan = await openScan({
  path: await writeScan(path.join(benchFolder(), 'scan'), { ...scanned, images: { projections } }),
});
const work = {
  pool: createThreadPool(2),
  memoryBytes: 2 ** 32,
  cache: new StageCache(2 ** 30),
  signal: new AbortController().signal,
};
const plan = (settings) => planReconstruction(scan, { format: 1, settings }, work);

const firstPicture = async (centre) => previewSlice(await plan({ centre }), { slice: rows / 2, coarsening: 8 }, work);
await firstPicture(1023.5);
const waits = [];
for (const centre of [1020, 1021, 1022, 1024, 1025]) waits.push(await secondsOf(() => firstPicture(centre)));
report('first picture after moving the centre, seconds', median(waits), { atMost: 0.3 });

// A grid of one voxel column needs the same rows, and next to no backprojection.
async function secondsFor(settings, side) {
  const { header, run } = await plan({ ...settings, setup: { beam: 'parallel' }, grid: { size: [side, side, rows] } });
  return secondsOf(() => run(header.grid, { signal: work.signal, write: async () => {} }));
}
const reading = await secondsFor({}, 1);
const backprojection = (await secondsFor({}, 2048)) - reading;
report(`backprojection of ${rows} rows with the fastest kernel, seconds`, backprojection);
for (const rings of ['sorting', 'all', 'wavelet']) {
  report(`rings=${rings}, as a share of that`, ((await secondsFor({ rings }, 1)) - reading) / backprojection, {
    atMost: 1,
  });
}
await work.pool.close();
