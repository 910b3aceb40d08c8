import { expect, test } from '../support/app/fixture';

test('one press scans the sample, reconstructs it and shows the volume', async ({ app }) => {
  test.slow();
  const { page } = app;
  await page.getByRole('button', { name: 'Try a sample' }).click();
  await expect(page.getByRole('tabpanel', { name: 'Inspect' })).toContainText('Sample casting #1', {
    timeout: 400_000,
  });
  await expect(page.getByRole('region', { name: 'Library' }).locator('canvas')).toHaveCount(2);
  await app.screenshot('sample');
});
