import { expect, test } from '../support/app/fixture';

async function type(page, label, value) {
  const input = page.getByRole('region', { name: 'Controls' }).getByLabel(label, { exact: true });
  await input.fill(String(value));
  await input.press('Enter');
}

test('warms up, calibrates, starts, pauses, trips the interlock, resumes, and opens the result', async ({ app }) => {
  const { page } = app;
  const press = (name) => page.getByRole('tabpanel').getByRole('button', { name, exact: true }).click();
  const state = page.getByLabel('State', { exact: true });
  const controls = page.getByRole('region', { name: 'Controls' });
  const viewsTaken = async () => Number(/\d+/.exec(await page.getByText(/View \d+ of 120/).innerText())[0]);

  await page.getByRole('tab', { name: 'Acquire' }).click();
  await expect(page.locator('.gallery-card canvas').nth(3)).toBeVisible();
  await app.screenshot('acquire-gallery');
  await page.getByRole('button', { name: /Lab micro-CT/ }).click();
  await expect(controls).toContainText('100 s');
  await type(page, 'Views', 120);
  await type(page, 'Exposure', 2);
  await type(page, 'Current', 0.025);
  await expect(controls).toContainText('240 s');
  await app.screenshot('acquire-off');

  await page.getByRole('button', { name: 'Start', exact: true }).click({ force: true });
  await expect(page.getByRole('alert')).toContainText('Cannot start: the instrument is off');
  await page.getByRole('button', { name: 'Dismiss' }).click();

  await press('Warm up');
  await expect(state).toHaveText('Ready');
  await press('Calibrate');
  await expect(page.getByText('Calibrated.')).toBeVisible();
  await press('Start');
  await expect(page.getByRole('application', { name: 'Sinogram' })).toBeVisible();
  await expect.poll(viewsTaken).toBeGreaterThan(1);
  await app.screenshot('acquire-running');

  await press('Pause');
  await expect(state).toHaveText('Paused');
  const atPause = await viewsTaken();
  await press('Open door');
  await expect(state).toHaveText('Fault');
  await expect(page.getByRole('button', { name: 'Reset', exact: true })).toBeDisabled();
  await app.screenshot('acquire-fault');
  await press('Close door');
  await press('Reset');
  await expect(state).toHaveText('Paused');
  expect(await viewsTaken()).toBe(atPause);

  await press('Resume');
  await press('Fast');
  await expect(page.getByText('The scan is complete')).toBeVisible();
  await expect(page.getByRole('application', { name: 'Slice' })).toContainText('120 of 120');
  const library = page.getByRole('region', { name: 'Library' });
  await expect(library).toContainText('120 views');
  await expect(library).toContainText('Truth');
  await app.screenshot('acquire-complete');

  await press('Open the scan');
  await expect(page.getByRole('tabpanel', { name: 'Reconstruct' })).toBeVisible();
});

test('warns of an exposure that saturates the detector, before the scan and during it', async ({ app }) => {
  const { page } = app;
  await page.getByRole('tab', { name: 'Acquire' }).click();
  await page.getByRole('button', { name: /C-arm/ }).click();
  await type(page, 'Exposure', 0.8);
  await type(page, 'Current', 1);
  await expect(page.getByText('The open beam saturates')).toBeVisible();
  await page.getByRole('button', { name: 'Warm up' }).click();
  await page.getByRole('button', { name: 'Start', exact: true }).click();
  await expect(page.getByText(/Saturated: \d+ % of the pixels/)).toBeVisible();
  await app.screenshot('acquire-saturated');
  await page.getByRole('button', { name: 'Abort' }).click();
  await expect(page.getByText(/Aborted at view \d+ of 300/)).toBeVisible();
});
