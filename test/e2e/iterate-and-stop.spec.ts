import { readdirSync } from 'node:fs';
import path from 'node:path';
import { openVolume } from '../../src/formats/open-volume';
import { wholeBox } from '../../src/model/volume';
import { expect, test } from '../support/app/fixture';
import { openBlobs, settled, type } from '../support/app/reconstructing';
import { coneSetup, evenAngles, relativeError, sampleGrid } from '../support/blobs';

test('on few views tv is recommended, and an iterative run can be watched and stopped', async ({ app }) => {
  const { page } = app;
  await openBlobs(app, { setup: { ...coneSetup, pixel: [0.5, 2] }, angles: evenAngles(13), rows: 8, columns: 128 });
  await expect(page.getByText(/Recommended: Total variation\. 13 views/)).toBeVisible();
  await page.getByRole('combobox', { name: 'Method' }).selectOption({ label: 'OS-SART' });
  await settled(app);
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('This preview is solved');
  await app.screenshot('iterative-preview');

  await type(app, 'Iterations', 100_000);
  await page.getByRole('button', { name: 'Reconstruct', exact: true }).click();
  await page.getByRole('button', { name: 'Stop here' }).waitFor();
  await page.getByRole('button', { name: 'Watch' }).click();
  await expect(page.getByRole('dialog')).toContainText(/Iteration \d\d+ of 100000/);
  await app.screenshot('iterating');
  await page.getByRole('dialog').getByRole('button', { name: 'Stop here' }).click();
  await expect(page.getByText(/Done in .*Stopped by hand/)).toBeVisible();

  const [name] = readdirSync(path.join(app.home, 'results'));
  const { header, read } = await openVolume(path.join(app.home, 'results', name));
  expect(header.provenance.warnings.join()).toMatch(/Stopped by hand after \d+ of 100000/);
  expect(relativeError(await read(wholeBox(header.grid)), sampleGrid(header.grid))).toBeLessThan(0.25);
});
