// How whole commands grow: with the threads, on 360 views of 512² into 512³, and with ten times the slices.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { benchFolder, report, timeTomodesk } from '../support/bench';
import { writeScan } from '../support/blobs';
import { coneScan } from '../support/cone-bench';
import { writeParallelScan } from '../support/parallel-bench';

const folder = benchFolder();

function timeRun(scan, ...options) {
  const out = path.join(folder, 'result.zarr');
  const run = timeTomodesk(['reconstruct', scan, ...options, '--out', out]);
  rmSync(out, { recursive: true });
  return run;
}

const cone = await writeScan(path.join(folder, 'cone'), coneScan(512, 360));
const [one, two] = [1, 2].map((threads) => timeRun(cone, '--threads', threads));
report('one thread, seconds', one.seconds);
report('two threads, times as fast', one.seconds / two.seconds, { atLeast: 1.8 });

// Both runs are too large for the budget, so that it alone bounds them.
const runs = [];
for (const rows of [128, 1280]) {
  const scan = await writeParallelScan(path.join(folder, `rows-${rows}`), { columns: 512, rows, views: 360 });
  runs.push(timeRun(scan, '--threads', 2, '--memory', '128M'));
}
const [short, tall] = runs;
report('128 slices, seconds', short.seconds);
report('ten times the slices, times the time', tall.seconds / short.seconds, { atMost: 11 });
report('ten times the slices, times the peak memory', tall.peakBytes / short.peakBytes, { atMost: 1.15 });
