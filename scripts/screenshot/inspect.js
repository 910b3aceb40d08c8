import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium, test } from '@playwright/test';
import { dragIn, press, type } from '../../test/support/app/inspecting';
import { softwareGraphics, startServe } from '../../test/support/app/launch';
import { findChromium } from '../runtimes.js';

async function arrange(page) {
  await press(page, 'Try a sample');
  await page.getByRole('application', { name: 'XY slice' }).waitFor();
  await press(page, 'Measure');
  await press(page, 'Porosity…');
  await press(page, 'Find pores');
  await page.getByRole('table', { name: 'Pores' }).waitFor();
  await press(page, 'Close the plot');

  for (const [slice, number] of Object.entries({ XY: 101, XZ: 97, YZ: 88 }))
    await type(page, `${slice} slice number`, number);
  await press(page, 'Distance');
  await dragIn(page, 'XZ slice', [-6.6, 8.9], [6.6, 8.9]);
  await press(page, 'Move the crosshair');
  await page.getByRole('listitem', { name: 'Distance 1' }).getByRole('button', { expanded: true }).click();
  await press(page, '3D');
  await page.getByLabel('Preset').selectOption('Surfaces and pores');
}

test('the Inspect workspace with the sample casting', async () => {
  const home = mkdtempSync(path.join(os.tmpdir(), 'tomodesk-screenshot-'));
  const server = await startServe(home);
  const browser = await chromium.launch({ executablePath: findChromium(), args: softwareGraphics });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 }, deviceScaleFactor: 1.5 });
    await page.goto(server.address);
    await arrange(page);
    await page.mouse.move(0, 0);
    await page.locator('[aria-label="3D view"][aria-busy=false]').waitFor();
    await page.screenshot({ path: 'docs/inspect.png' });
  } finally {
    await browser.close();
    await server.stop();
    rmSync(home, { recursive: true, force: true });
  }
});
