import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app/fixture';
import { openBlobs, settled, type } from '../support/app/reconstructing';

function storedRecords(home) {
  const folder = path.join(home, 'datasets');
  const files = readdirSync(folder).filter((name) => name.endsWith('.json'));
  return files.map((name) => JSON.parse(readFileSync(path.join(folder, name), 'utf8')));
}

test('the library remembers a scan and its settings, finds it when moved, and undoes its removal', async ({ app }) => {
  await expect(app.page.getByRole('button', { name: 'Try a sample' })).toBeVisible();
  await app.screenshot('welcome');
  await app.open(path.join(app.folder, 'nothing.tif'));
  await expect(app.page.getByRole('alert')).toContainText('nothing.tif');

  const folder = await openBlobs(app);
  await type(app, 'Centre', 35.25);
  await expect.poll(() => storedRecords(app.home)).toMatchObject([{ recipe: { settings: { centre: 35.25 } } }]);
  const moved = path.join(app.folder, 'moved');
  renameSync(folder, moved);
  await app.restart();

  const { page } = app;
  const scan = page.getByRole('button', { name: /^Blobs/ });
  await scan.click();
  await expect(page.getByRole('heading', { name: 'Blobs cannot be opened' })).toBeVisible();
  await app.choosingPath(path.join(moved, 'scan.json'), () =>
    page.getByRole('button', { name: 'Locate moved files…' }).click(),
  );
  await settled(app);
  await expect(page.getByRole('textbox', { name: 'Centre', exact: true })).toHaveValue('35.25');

  await page.getByRole('button', { name: 'Actions for Blobs' }).click();
  await page.getByRole('menuitem', { name: 'Remove from library' }).click();
  await expect(scan).toBeHidden();
  expect(existsSync(path.join(moved, 'projections.npy'))).toBe(true);
  await page.getByRole('region', { name: 'Messages' }).getByRole('button', { name: 'Undo' }).click();
  await expect(scan).toBeVisible();
});

test('a run that is cut off by quitting is not listed as a result, and can be resumed and cancelled', async ({
  app,
}) => {
  await openBlobs(app);
  // Some 2 × 10⁹ voxels, which no machine finishes before the next step.
  await type(app, 'Voxel size', 0.025);
  await app.page.getByRole('button', { name: 'Reconstruct', exact: true }).click();
  await expect(app.page.getByRole('region', { name: 'Jobs' })).toContainText('Reconstructing');
  await app.restart();

  const jobs = app.page.getByRole('region', { name: 'Jobs' });
  await expect(jobs).toContainText('Interrupted');
  await jobs.getByRole('button', { name: 'Resume' }).click();
  await expect(jobs).toContainText('Reconstructing');
  await jobs.getByRole('button', { name: 'Cancel' }).click();
  await expect(jobs).toContainText('Cancelled');
  await expect.poll(() => readdirSync(path.join(app.home, 'results'))).toEqual([]);
  expect(storedRecords(app.home)).toMatchObject([{ kind: 'scan' }]);
});
