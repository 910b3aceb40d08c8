import path from 'node:path';
import { expect, test } from '../support/app/fixture';
import { blobScan, openBlobs, runAndRead, settled } from '../support/app/reconstructing';
import { relativeError, sampleGrid, writeScan } from '../support/blobs';

test('a dropped folder opens, and the menu lists it among the recent scans', async ({ app }) => {
  const { page, electron } = app.running;
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);
  const folder = await writeScan(path.join(app.folder, 'blobs'), blobScan);
  const input = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await input.send('Input.dispatchDragEvent', { type, x: 700, y: 400, data });
  }
  await settled(app);

  await page.getByRole('tab', { name: 'Inspect' }).click();
  const clicked = await electron.evaluate(({ Menu }) => {
    const entries = Menu.getApplicationMenu().items.flatMap((menu) => menu.submenu.items);
    const [recent] = entries.find(({ label }) => label === 'Recent Scans').submenu.items;
    recent.click();
    return recent.label;
  });
  expect(clicked).toBe('Blobs');
  await expect(page.getByRole('tabpanel', { name: 'Reconstruct' })).toBeVisible();
});

test('the GPU reconstructs in a hidden window, which goes when the job is done', async ({ app }) => {
  const { page, electron } = app.running;
  await openBlobs(app);
  await page.getByRole('button', { name: 'GPU' }).click();
  await app.screenshot('device');
  const hidden = electron.evaluate(
    ({ app }) =>
      new Promise((resolve) =>
        app.once('browser-window-created', (_event, window) => window.once('closed', () => resolve(true))),
      ),
  );
  const { header, values } = await runAndRead(app);
  await hidden;
  expect(header.provenance.warnings).toEqual([]);
  expect(relativeError(values, sampleGrid(header.grid))).toBeLessThan(0.04);
});
