import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ScanFolderWriter } from '../../src/formats/scan-folder-writer';
import { expect, test } from '../support/app/fixture';

const [views, columns, rows] = [90, 64, 32];

/** A ball off the axis, in a parallel beam. */
function frameAt(angle) {
  const side = 12 * Math.cos((angle * Math.PI) / 180) + (columns - 1) / 2;
  const values = Uint16Array.from({ length: rows * columns }, (_, i) => {
    const squared = ((i % columns) - side) ** 2 + (Math.floor(i / columns) - rows / 2) ** 2;
    return 40_000 * Math.exp(-0.1 * Math.sqrt(Math.max(0, 100 - squared)));
  });
  return { projections: { shape: [rows, columns], values }, angles: { shape: [], values: Float64Array.of(angle) } };
}

test('shows the views that a scanner writes, and reconstructs the complete scan', async ({ app }) => {
  const { page } = app;
  const folder = path.join(app.folder, 'scanner');
  await mkdir(folder);
  await page.getByRole('tab', { name: 'Acquire' }).click();
  await page.getByRole('button', { name: /Watch a folder/ }).click();
  await app.choosingPath(folder, () => page.getByRole('button', { name: 'Choose the folder' }).click());
  const recipe = path.join(app.folder, 'small.json');
  await writeFile(recipe, JSON.stringify({ format: 1, settings: { grid: { size: [48, 48, 8] } } }));
  await app.choosingPath(recipe, () => page.getByRole('button', { name: 'Load a recipe' }).click());
  await expect(page.getByRole('combobox', { name: 'Recipe' })).toContainText('small.json');
  await page.getByRole('button', { name: 'Start watching' }).click();
  await expect(page.getByText('Waiting for the first file.')).toBeVisible();

  const setup = { beam: 'parallel', pixel: [1, 1], values: 'counts' };
  const writer = await ScanFolderWriter.create(folder, { name: 'Ball', modality: 'xray', setup, frames: views }, {});
  while (writer.frames < 60) await writer.append(frameAt(2 * writer.frames));
  await expect(page.getByText('60 of 90 views.')).toBeVisible();
  await expect(page.getByRole('application', { name: 'Live frame' })).toContainText('View 60');
  await expect(page.getByRole('application', { name: 'Sinogram' }).locator('canvas')).toBeVisible();
  await app.screenshot('acquire-watch');

  while (writer.frames < views) await writer.append(frameAt(2 * writer.frames));
  await writer.close();
  await expect(page.getByLabel('State', { exact: true })).toHaveText('Complete');
  await expect(page.getByRole('region', { name: 'Library' })).toContainText('48 × 48 × 8');
});
