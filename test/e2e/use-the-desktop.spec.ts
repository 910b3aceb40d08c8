import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app/fixture';
import { blobScan, openBlobs, runAndRead, settled, type } from '../support/app/reconstructing';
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

/** Answers every question of the main process with one button, and keeps what was asked and what was opened. */
function answering({ running }, response) {
  return running.electron.evaluateHandle(({ dialog, shell }, response) => {
    const seen = [];
    dialog.showMessageBox = async (_window, { message }) => seen.push(message) && { response };
    shell.openPath = async (file) => seen.push(file) && '';
    return seen;
  }, response);
}

async function startLongJob(app) {
  await openBlobs(app);
  await type(app, 'Voxel size', 0.025);
  await app.page.getByRole('button', { name: 'Reconstruct', exact: true }).click();
  await expect(app.page.getByRole('region', { name: 'Jobs' })).toContainText('Reconstructing');
}

test('closing the window during a job asks first, and can be called off', async ({ app }) => {
  await startLongJob(app);
  const seen = await answering(app, 1);
  await app.running.electron.evaluate(({ app }) => app.quit());
  await expect.poll(() => seen.jsonValue()).toEqual(['A job is still running.']);
  await expect(app.page.getByRole('region', { name: 'Jobs' })).toContainText('Reconstructing');
});

test('a crashed window says so, comes back with its job running, and Help opens the log of it', async ({ app }) => {
  await startLongJob(app);
  const { electron } = app.running;
  const seen = await answering(app, 0);
  // Playwright gives a crashed page up, so the new one is read through the main process.
  const text = await electron.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows().find((window) => window.isVisible());
    const reloaded = new Promise((resolve) => webContents.once('did-finish-load', resolve));
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await reloaded;
    for (;;) {
      const shown = await webContents.executeJavaScript('document.body.innerText');
      if (shown.includes('Cancel')) return shown;
    }
  });
  expect(text).toContain('Reconstruct Blobs');
  await electron.evaluate(({ Menu }) => {
    const entries = Menu.getApplicationMenu().items.flatMap((menu) => menu.submenu.items);
    entries.find(({ label }) => label === 'Open the Log').click();
  });
  const log = path.join(app.home, 'tomodesk.log');
  await expect.poll(() => seen.jsonValue()).toEqual(['The window stopped working.', log]);
  expect(readFileSync(log, 'utf8')).toContain("The window's process ended");
});

test('the window is sandboxed, and opens no other page', async ({ app }) => {
  const { page, electron } = app.running;
  const preferences = await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    ...{ sandbox: true, contextIsolation: true, webSecurity: true },
    ...{ nodeIntegration: false, webviewTag: false, allowRunningInsecureContent: false, experimentalFeatures: false },
  });
  expect(await page.evaluate(() => window.open('app://tomodesk/'))).toBeNull();
  expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');
});
