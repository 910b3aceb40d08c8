// Whole commands, with reading and writing: 360 views of n² into n³, beside `plastimatch fdk`.
import path from 'node:path';
import { benchFolder, report, timeTomodesk } from '../support/bench';
import { coneScan, errorOfResult, timePlastimatch, writeConeScans } from '../support/cone-bench';

for (const [side, target] of [
  [384, 4],
  [512, 8],
]) {
  const folder = benchFolder();
  const { ours, theirs } = await writeConeScans(folder, coneScan(side, 360));
  const out = path.join(folder, 'result.zarr');
  const tomodesk = timeTomodesk(['reconstruct', ours, '--threads', 2, '--out', out]);
  const plastimatch = timePlastimatch(theirs, side, path.join(folder, 'result.mha'));
  report(`${side}³, tomodesk, seconds`, tomodesk.seconds);
  report(`${side}³, plastimatch, seconds`, plastimatch.seconds);
  report(`${side}³, times as fast`, plastimatch.seconds / tomodesk.seconds, { atLeast: target });
  report(`${side}³, error against the analytic object, %`, 100 * (await errorOfResult(out)), { atMost: 1 });
}
