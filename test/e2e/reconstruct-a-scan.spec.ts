import path from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from '../support/app/fixture';
import {
  drag,
  dragOnPreview,
  openBlobs,
  previewValueAt,
  runAndRead,
  settled,
  type,
} from '../support/app/reconstructing';
import { attenuationAt, relativeError, sampleGrid } from '../support/blobs';

test('a scan is opened, previewed, reconstructed, and drawn as a volume', async ({ app }) => {
  const { page } = app;
  await openBlobs(app);
  const slice = page.getByRole('textbox', { name: 'Slice', exact: true });
  await expect(slice).toHaveValue('20');

  // Forty rows of 1 mm fill the projection's height in the ratio of its 72 columns. Two rows up is z = 1.25 mm.
  const box = await page.getByRole('application', { name: 'Projection image' }).boundingBox();
  const rowHeight = (0.96 * box.width) / 72;
  const [x, middle] = [box.x + box.width / 3, box.y + box.height / 2];
  await drag(app, [x, middle - 0.5 * rowHeight], [x, middle - 2.5 * rowHeight]);
  await expect(slice).toHaveValue('22');
  await expect(page.getByRole('region', { name: 'Sinogram' })).toContainText('Row 22');
  expect(await previewValueAt(app, [5.25, -3.25])).toBeCloseTo(attenuationAt([5.25, -3.25, 1.25]), 2);
  expect(await previewValueAt(app, [5.25, 9.25])).toBeCloseTo(0, 2);

  await page.getByRole('button', { name: 'Play the projections' }).click();
  await expect(page.getByRole('slider', { name: 'View' })).not.toHaveValue('0');
  await page.getByRole('button', { name: 'Pause' }).click();
  await expect(page.getByRole('region', { name: 'Recipe' })).toContainText(
    /Time≈ \d+ s.*Memory[\d.]+ .B.*Disk[\d.]+ .B/,
  );
  await app.screenshot('reconstruct');

  const { header, values } = await runAndRead(app);
  expect(relativeError(values, sampleGrid(header.grid))).toBeLessThan(0.05);
  await expect.poll(() => brightShareOf(page, page.getByRole('application', { name: /3D/ }))).toBeGreaterThan(0.002);
  await app.screenshot('volume');
});

/** The share of the pixels in the middle of an element that are far brighter than the background. */
async function brightShareOf(page, element) {
  const { x, y, width, height } = await element.boundingBox();
  const clip = { x: x + width / 4, y: y + height / 4, width: width / 2, height: height / 2 };
  const { data, channels } = decode(await page.screenshot({ clip }));
  return data.filter((level, i) => i % channels === 0 && level > 90).length / (data.length / channels);
}

test('a drawn and turned region, in Hounsfield units, is what gets reconstructed', async ({ app }) => {
  const { page } = app;
  await openBlobs(app);
  await page.getByRole('button', { name: 'Result', exact: true }).click();
  await page.getByRole('button', { name: 'Pick water on the preview' }).click();
  await dragOnPreview(app, [5, -3], [5.6, -3]);
  const picked = Number(await page.getByRole('textbox', { name: 'Water' }).inputValue());
  expect(picked / attenuationAt([5, -3, 0.25])).toBeCloseTo(1, 1);
  await settled(app);
  await page.getByRole('button', { name: 'Pick air on the preview' }).click();
  await dragOnPreview(app, [10, 9], [12, 9]);
  expect(Math.abs(await previewValueAt(app, [5.25, -3.25]))).toBeLessThan(50);
  expect(await previewValueAt(app, [10, 9])).toBeCloseTo(-1000, -1.5);

  await page.getByRole('button', { name: 'Draw the region' }).click();
  await dragOnPreview(app, [0, 1], [10, -7]);
  const grip = await page.locator('circle', { hasText: 'Turn the region' }).boundingBox();
  const middle = await page.locator('circle', { hasText: 'Move the region' }).boundingBox();
  await drag(app, [grip.x + 5, grip.y + 5], [middle.x + middle.width / 2 - 100, middle.y + middle.height / 2 - 100]);
  await type(app, 'First slice', 16);
  await type(app, 'Last slice', 27);
  await app.screenshot('region');

  const { header, values } = await runAndRead(app);
  expect(header).toMatchObject({ valueUnit: 'HU', grid: { size: [20, 16, 12], centre: [5, -3, 1] } });
  expect(header.grid.rotation).toBeCloseTo(45, -0.5);
  const { water, airAttenuation: air } = header.provenance.recipe.settings;
  const attenuation = values.map((hounsfield) => water + (hounsfield / 1000) * (water - air));
  expect(relativeError(attenuation, sampleGrid(header.grid))).toBeLessThan(0.03);
});

test('a setting that cannot work is explained once, and undo brings the preview back', async ({ app }) => {
  const { page } = app;
  await openBlobs(app);
  let plans = 0;
  page.on('request', (request) => {
    if (request.url().endsWith('/plan')) plans++;
  });
  await page.getByRole('button', { name: 'Geometry' }).click();
  await type(app, 'Source to detector', 100);
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText(/cannot be made.*sourceToDetector/);
  await expect(page.getByRole('button', { name: 'Reconstruct', exact: true })).toBeDisabled();
  await settled(app);
  await app.screenshot('refused');
  expect(plans).toBe(1);
  await page.keyboard.press('ControlOrMeta+z');
  expect(await previewValueAt(app, [5.25, -3.25])).toBeCloseTo(attenuationAt([5.25, -3.25, 0.25]), 2);
});

test('a change is compared with what was before, and a recipe is saved and loaded', async ({ app }) => {
  const { page } = app;
  await openBlobs(app);
  const before = await previewValueAt(app, [5.25, -3.25]);
  const white = await page.getByRole('textbox', { name: 'White at' }).inputValue();
  await page.getByLabel('Beam hardening mode').selectOption('Manual');
  await type(app, 'Beam hardening', 0.8);
  const after = await previewValueAt(app, [5.25, -3.25]);
  expect(after).toBeGreaterThan(1.15 * before);
  await page.getByRole('button', { name: 'Difference' }).click();
  expect(await previewValueAt(app, [5.25, -3.25])).toBeCloseTo(after - before, 4);
  await expect(page.getByRole('textbox', { name: 'White at' })).toHaveValue(white);

  await page.getByRole('button', { name: 'Draw a line profile' }).click();
  await dragOnPreview(app, [-12, -3], [12, -3]);
  await expect(page.getByRole('region', { name: 'Line profile' })).toContainText(/After.*Before.*Difference/);
  await page.getByRole('button', { name: 'All', exact: true }).click();
  await app.screenshot('compare');

  const choose = async (item) => {
    await page.getByRole('button', { name: 'Save or load a recipe' }).click();
    await page.getByRole('menuitem', { name: item }).click();
  };
  const file = path.join(app.folder, 'hard.json');
  await app.choosingPath(file, () => choose('Save recipe…'));
  await expect(page.getByText('Saved the recipe')).toBeVisible();
  await choose('Reset all settings');
  await expect(page.getByRole('textbox', { name: 'Beam hardening' })).toBeHidden();
  await app.choosingPath(file, () => choose('Load recipe…'));
  await expect(page.getByRole('textbox', { name: 'Beam hardening' })).toHaveValue('0.8');
});
