// The whole command, with flats, darks and truth: 360 polychromatic noisy views of 512², beside `plastimatch fdk` into 512³.
import path from 'node:path';
import { benchFolder, report, timeTomodesk } from '../support/bench';
import { coneScan, timePlastimatch, writeConeScans } from '../support/cone-bench';

const folder = benchFolder();
const controls = ['views=360', 'columns=512', 'rows=512', 'pixel=0.2', 'gain=5'].flatMap((pair) => ['--set', pair]);
const tomodesk = timeTomodesk([
  'simulate',
  'xray',
  ...controls,
  '--threads',
  2,
  '--out',
  path.join(folder, 'simulated'),
]);
report('tomodesk simulate, seconds', tomodesk.seconds);

// A backprojection takes the same time whatever the views show.
const { theirs } = await writeConeScans(folder, coneScan(512, 360));
const plastimatch = timePlastimatch(theirs, 512, path.join(folder, 'result.mha'));
report('plastimatch fdk, seconds', plastimatch.seconds);
report('share of plastimatch’s time', tomodesk.seconds / plastimatch.seconds, { atMost: 0.25 });
