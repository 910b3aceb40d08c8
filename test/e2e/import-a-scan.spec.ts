import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app/fixture';
import { darkFrame, flatFrame, forViews, lineIntegrals, numbered, rawCounts, tiff } from '../support/exports/bench';
import { writeFiles, writeHdf5 } from '../support/exports/containers';
import { bruker } from '../support/exports/vendors';

function storedScan(app) {
  const folder = path.join(app.home, 'datasets');
  return JSON.parse(readFileSync(path.join(folder, readdirSync(folder)[0]), 'utf8'));
}

async function type(dialog, label, text) {
  await dialog.getByLabel(label, { exact: true }).fill(text);
  await dialog.getByLabel(label, { exact: true }).press('Enter');
}

test('bare images get their geometry and direction, and a profile gives them to the next scan', async ({ app }) => {
  const files = {
    ...numbered(
      'view_#.tif',
      0,
      forViews((view) => tiff(rawCounts(lineIntegrals(-6 * view)))),
    ),
    'flat.tif': tiff(flatFrame()),
    'dark.tif': tiff(darkFrame()),
  };
  const [first, second] = ['walnut', 'almond'].map((name) => writeFiles(path.join(app.folder, name), files));
  await app.open(path.join(first, 'view_3.tif'));
  const dialog = app.page.getByRole('dialog', { name: /^Import/ });
  await expect(dialog.getByRole('figure')).toHaveText(['First view', 'Sinogram', 'Flat', 'Dark']);
  await expect(dialog.getByRole('button', { name: 'Import' })).toBeDisabled();

  await dialog.getByLabel('Beam', { exact: true }).selectOption({ label: 'Cone' });
  await type(dialog, 'Source to axis', '40');
  await type(dialog, 'Source to detector', '100');
  await type(dialog, 'Pixel 1', '0,8');
  await expect(dialog.getByRole('img', { name: 'The scanner from above' })).toContainText('Voxel 320 µm');
  await dialog.getByLabel('Flip rows', { exact: true }).check();
  await dialog.getByRole('button', { name: '360°' }).click();
  await expect(dialog.getByRole('button', { name: 'As given' }).locator('canvas')).toBeVisible();
  await dialog.getByRole('button', { name: 'Reversed' }).locator('canvas').click();
  await dialog.getByRole('button', { name: 'Save as a profile…' }).click();
  await type(dialog, 'Profile name', 'Bench');
  await expect(dialog.getByRole('button', { name: 'Delete this profile' })).toBeVisible();
  await app.screenshot('import-bare');
  await dialog.getByRole('button', { name: 'Import' }).click();
  await expect(dialog).toBeHidden();
  const setup = { beam: 'cone', sourceToAxis: 40, sourceToDetector: 100, pixel: [0.8, 0.8] };
  expect(storedScan(app).recipe.settings).toEqual({
    setup,
    flipRows: true,
    reverse: true,
    angles: { first: 0, step: 6 },
  });

  await app.open(path.join(second, 'flat.tif'));
  await dialog.getByLabel('Scanner profile').selectOption({ label: 'Bench' });
  await expect(dialog.getByLabel('Source to detector', { exact: true })).toHaveValue('100');
  await expect(dialog.getByRole('button', { name: 'Reversed' })).toHaveAttribute('aria-pressed', 'true');
});

test("a vendor's export shows its geometry and its faults, and a part of it is picked", async ({ app }) => {
  const files = { ...bruker({ positions: [45, 46] }), 'Zahn01~000007.tif': 'II*\0' };
  await app.open(path.join(writeFiles(path.join(app.folder, 'tooth'), files), 'Zahn01.log'));
  const dialog = app.page.getByRole('dialog', { name: /^Import/ });
  await expect(dialog.getByLabel('Source to axis', { exact: true })).toHaveValue('40');
  await expect(dialog.getByRole('alert').first()).toContainText('Zahn01~000007.tif is cut short');
  await dialog.getByLabel('Part').selectOption({ label: 'Part 1, at -1 mm' });
  await expect(dialog.getByRole('button', { name: 'Reversed' }).locator('canvas')).toBeVisible();
  await expect(dialog.getByRole('alert')).toHaveCount(0);
  await app.screenshot('import-vendor');
  await dialog.getByRole('button', { name: 'Import' }).click();
  await expect(dialog).toBeHidden();
  expect(storedScan(app)).toMatchObject({ name: 'Zahn01~01', source: { choices: { part: '1' } } });
});

test('the data sets of an HDF5 file are picked', async ({ app }) => {
  const data = Uint16Array.from(
    forViews((view) => [...rawCounts(lineIntegrals(3 * view, undefined, { parallel: true, pixel: 0.3 }))]).flat(),
  );
  const file = await writeHdf5(path.join(app.folder, 'beamline.h5'), {
    // The LZ4 filter is a file of its own, which the packaged app must find.
    frames: { data, shape: [60, 44, 56], chunks: [1, 44, 56], compression: 32004, compression_opts: [0] },
    empty: { data: flatFrame(), shape: [1, 44, 56] },
    motor: { data: Float32Array.from(forViews((view) => 3 * view)) },
  });
  await app.open(file);
  const dialog = app.page.getByRole('dialog', { name: /^Import/ });
  await dialog.getByRole('combobox', { name: 'Flats' }).selectOption({ label: '/empty (1 × 44 × 56)' });
  await dialog.getByRole('combobox', { name: 'Angles' }).selectOption({ label: '/motor (60)' });
  await expect(dialog.getByRole('status', { name: 'Angles' })).toHaveText('0° to 177°');
  await expect(dialog.getByRole('button', { name: 'As given' }).locator('canvas')).toBeVisible();
  await dialog.getByRole('button', { name: 'Import' }).click();
  await expect(dialog).toBeHidden();
  expect(storedScan(app).source.choices).toEqual({ flatSet: '/empty', angleSet: '/motor' });
});
