// A 1024³ result in the real window: the time to its first slice, and the renderer's memory while all of it is paged.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { sharedFloats } from '../../src/compute/task';
import { createThreadPool } from '../../src/compute/thread-pool';
import { openVolume } from '../../src/formats/open-volume';
import { createZarrVolume } from '../../src/formats/zarr/writer';
import { Library } from '../../src/workbench/library/library';
import { findLauncher } from '../support/app/launch';
import { benchFolder, report, secondsOf } from '../support/bench';
import { headerOf } from '../support/volumes';

const side = 1024;
const slabDepth = 64;

/** A cone along z, so that every slice is different and none is empty. */
async function writeCone(location) {
  const pool = createThreadPool(2);
  const work = { pool, signal: new AbortController().signal };
  const writer = await createZarrVolume(location, headerOf({ size: [side, side, side] }), work);
  const values = sharedFloats(side * side * slabDepth);
  for (let firstSlice = 0; firstSlice < side; firstSlice += slabDepth) {
    values.fill(0);
    for (let row = 0; row < side * slabDepth; row++) {
      const radius = 200 + (firstSlice + Math.floor(row / side)) / 4;
      const half = Math.round(Math.sqrt(Math.max(0, radius ** 2 - ((row % side) - side / 2) ** 2)));
      values.fill(1, row * side + side / 2 - half, row * side + side / 2 + half);
    }
    await writer.write({ firstSlice, values });
  }
  await writer.finish();
  await pool.close();
}

/** In the page: whether the middle of the XY slice is drawn. */
function isSliceDrawn() {
  const canvas = document.querySelector('[aria-label="XY slice"] canvas');
  return (
    canvas?.width > 0 && canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data[0] > 128
  );
}

/** In the page: steps through the slices, and waits until each is there at full resolution. */
async function pageThrough(count) {
  const viewer = document.querySelector('[aria-label="XY slice"]');
  const pause = () => new Promise((resolve) => setTimeout(resolve));
  for (let slice = 0; slice < count; slice++) {
    viewer.dispatchEvent(
      new KeyboardEvent('keydown', { key: slice === 0 ? 'Home' : 'ArrowUp', bubbles: true, cancelable: true }),
    );
    do await pause();
    while (viewer.closest('[aria-busy=true]'));
    if (viewer.textContent.includes('binned')) throw new Error('The slice is not at full resolution.');
  }
}

/** The peak resident memory of the page's process, which holds its worker too. It needs Linux. */
async function peakRendererBytes({ page, electron }) {
  const processes = electron
    ? await electron.evaluate(({ app }) => app.getAppMetrics().map(({ pid, type }) => ({ id: pid, type })))
    : (await (await page.context().browser().newBrowserCDPSession()).send('SystemInfo.getProcessInfo')).processInfo;
  const peakOf = ({ id }) => 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]);
  return Math.max(...processes.filter(({ type }) => type === 'renderer' || type === 'Tab').map(peakOf));
}

const launch = findLauncher();
if (!launch) throw new Error('This benchmark needs Electron with a display, or a Chromium.');
const folder = benchFolder();
const home = path.join(folder, 'library');
await writeCone(path.join(folder, 'cone.zarr'));
await new Library(home).addVolume(await openVolume(path.join(folder, 'cone.zarr')));

const running = await launch(home);
try {
  const { page } = running;
  page.setDefaultTimeout(300_000);
  await page.setViewportSize({ width: 1600, height: 1100 });
  const entry = page.getByRole('region', { name: 'Library' }).getByText('cone.zarr');
  await entry.hover();
  const firstSlice = await secondsOf(async () => {
    await entry.dispatchEvent('click');
    await page.waitForFunction(isSliceDrawn);
  });
  report('1024³, first slice, seconds', firstSlice, { atMost: 1 });

  await page.locator('[aria-label="3D view"][aria-busy=false]').waitFor();
  await page.getByRole('button', { name: 'Maximise XY' }).click();
  await page.getByRole('application', { name: 'XY slice' }).filter({ hasNotText: 'binned' }).waitFor();
  report(
    '1024³, paging at full resolution, slices a second',
    side / (await secondsOf(() => page.evaluate(pageThrough, side))),
  );
  if ((await page.getByLabel('XY slice number').inputValue()) !== `${side - 1}`)
    throw new Error('Paging stopped short.');
  report('1024³, peak memory of the renderer, MB', (await peakRendererBytes(running)) / 1e6, { atMost: 1000 });
} finally {
  await running.close();
}
