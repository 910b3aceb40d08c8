import { expect, test } from '../support/app/fixture';
import { openBlobs, runAndRead, settled } from '../support/app/reconstructing';
import { evenAngles } from '../support/blobs';

test('half a turn of a cone shows where it is exact, in the preview and on the result', async ({ app }) => {
  const { page } = app;
  const setup = { beam: 'cone', sourceToAxis: 60, sourceToDetector: 120, pixel: [1, 1] };
  await openBlobs(app, { setup, angles: evenAngles(126, 189, 20) });
  const method = page.getByRole('combobox', { name: 'Method' });
  await method.selectOption({ label: await method.getByRole('option', { name: /^Arc-weighted/ }).textContent() });
  await settled(app);
  await expect(page.getByRole('region', { name: 'Preview' }).locator('.exact-region')).toBeVisible();
  await app.screenshot('exact-region-preview');

  const { header } = await runAndRead(app);
  expect(header.exactRegion.length).toBeGreaterThan(3);
  await expect(page.getByRole('tabpanel', { name: 'Inspect' }).locator('.exact-region')).toHaveCount(3);
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  await app.screenshot('exact-region-result');
});
