// 1000 cone-beam views of 1024², as 16-bit TIFF, into 1024³ with 1 GB and with 8 GB. It needs 8 GB of disk.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { benchFolder, report, timeTomodesk } from '../support/bench';
import { encodeTiff } from '../support/exports/tiff';
import { contentsOf } from '../support/folder-contents';

const [side, views, air] = [1024, 1000, 60_000];
const folder = benchFolder();
const scan = path.join(folder, 'views');

/** The shadow of a ball swings from side to side, as if it lay off the axis. */
function writeViews() {
  const swing = 100;
  const shadow = Uint16Array.from({ length: side * side + 2 * swing }, (_, i) => {
    const [u, v] = [((i - swing) % side) - side / 2, Math.floor(i / side) - 0.45 * side];
    return air * Math.exp(-Math.sqrt(Math.max(0, 380 ** 2 - u * u - v * v)) / 300);
  });
  mkdirSync(scan);
  for (let view = 0; view < views; view++) {
    const first = swing + Math.round(swing * Math.sin((2 * Math.PI * view) / views));
    const file = path.join(scan, `view_${String(view).padStart(4, '0')}.tif`);
    writeFileSync(file, encodeTiff([shadow.subarray(first, first + side * side)], side));
  }
}

const settings = {
  ...{ angles: { first: 0, step: 360 / views }, air, centre: (side - 1) / 2, 'grid.size': [side, side, side] },
  ...{ 'setup.beam': 'cone', 'setup.sourceToAxis': 1000, 'setup.sourceToDetector': 1500, 'setup.pixel': [0.4, 0.4] },
};
const sets = Object.entries(settings).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]);

function reconstructIn(memory) {
  const out = path.join(folder, 'result.zarr');
  const run = timeTomodesk(['reconstruct', scan, ...sets, '--threads', 2, '--memory', memory, '--out', out]);
  const contents = contentsOf(path.join(out, '0'));
  rmSync(out, { recursive: true });
  report(`--memory ${memory}, seconds`, run.seconds);
  return { ...run, contents };
}

writeViews();
const [tight, roomy] = [reconstructIn('1G'), reconstructIn('8G')];
report('--memory 1G, peak in 10⁹ bytes', tight.peakBytes / 1e9, { atMost: 1.3 });
report('the same bits as with 8G (1 for yes)', Number(isDeepStrictEqual(tight.contents, roomy.contents)), {
  atLeast: 1,
});
