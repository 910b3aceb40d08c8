// Whole commands, with reading and writing: 16 slices of 2048² from 1500 parallel views, by gridrec and by fbp.
import path from 'node:path';
import { benchFolder, report, timeTomodesk } from '../support/bench';
import { relativeError } from '../support/blobs';
import { insideObject, writeParallelScan } from '../support/parallel-bench';

const folder = benchFolder();
const scan = await writeParallelScan(path.join(folder, 'scan'), { columns: 2048, rows: 16, views: 1500 });

async function reconstructBy(method) {
  const out = path.join(folder, `${method}.zarr`);
  const { seconds } = timeTomodesk(['reconstruct', scan, '--method', method, '--threads', 2, '--out', out]);
  report(`${method}, seconds`, seconds);
  return { seconds, image: await insideObject(out) };
}

const [fbp, gridrec] = [await reconstructBy('fbp'), await reconstructBy('gridrec')];
report('times as fast', fbp.seconds / gridrec.seconds, { atLeast: 3 });
report('difference inside the object, %', 100 * relativeError(gridrec.image, fbp.image), { atMost: 3 });
