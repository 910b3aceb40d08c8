import { expect, test } from '../support/app/fixture';

test('a path that holds no scan is refused by name', async ({ app }) => {
  await expect(app.page.getByRole('button', { name: 'Open a scan' })).toBeVisible();
  await app.screenshot('welcome');
  await app.open(`${app.folder}/nothing.tif`);
  await expect(app.page.getByRole('alert')).toContainText('nothing.tif');
});
