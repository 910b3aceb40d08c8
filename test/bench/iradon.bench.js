// Whole commands, with reading and writing: 16 slices of 1024² from 900 parallel views, beside scikit-image.
// Both get two cores, but iradon uses one. A script that ran two processes would halve the ratio.
import path from 'node:path';
import { benchFolder, report, timeCommand, timeTomodesk } from '../support/bench';
import { writeParallelScan } from '../support/parallel-bench';

const folder = benchFolder();
const scan = await writeParallelScan(path.join(folder, 'scan'), { columns: 1024, rows: 16, views: 900 });
const tomodesk = timeTomodesk(['reconstruct', scan, '--threads', 2, '--out', path.join(folder, 'ours.npy')]);
const iradon = timeCommand('/usr/bin/python3', ['test/support/iradon.py', scan, path.join(folder, 'theirs.npy')]);
report('tomodesk, seconds', tomodesk.seconds);
report('iradon, seconds', iradon.seconds);
report('times as fast', iradon.seconds / tomodesk.seconds, { atLeast: 30 });
