// How whole commands grow: with the threads, on 360 views of 512² into 512³, and with ten times the slices.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { median } from '../../src/math/summaries';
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
// The ratio cannot exceed 2, so its margin is smaller than the scatter of single runs. The two take turns, five times.
const pairs = Array.from({ length: 5 }, () => [1, 2].map((threads) => timeRun(cone, '--threads', threads).seconds));
const [one, two] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
report('one thread, median seconds', one);
report('two threads, times as fast', one / two, { atLeast: 1.8 });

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
