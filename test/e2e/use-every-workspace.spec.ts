import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from '../support/app/fixture';
import { settled as inspected } from '../support/app/inspecting';
import { openBlobs, runAndRead } from '../support/app/reconstructing';

const axeSource = readFileSync(createRequire(import.meta.url).resolve('axe-core'), 'utf8');

async function expectAccessible({ page }) {
  await page.evaluate(axeSource);
  const { violations } = await page.evaluate(() => axe.run());
  expect
    .soft(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 150)}`)))
    .toEqual([]);
}

test('each workspace passes axe, and none asks anything of another address', async ({ app }) => {
  const { page } = app;
  const asked = new Set();
  page.on('request', (request) => /^(data|blob):/.test(request.url()) || asked.add(new URL(request.url()).host));
  await expectAccessible(app);
  await page.getByRole('tab', { name: 'Acquire' }).click();
  await expect(page.getByRole('button', { name: 'Folding detector' })).toBeVisible();
  await expectAccessible(app);
  await page.getByRole('button', { name: 'Folding detector' }).click();
  await expect(page.getByText('Scan time')).toBeVisible();
  await expectAccessible(app);
  await openBlobs(app);
  await expectAccessible(app);
  await runAndRead(app);
  await inspected(page);
  for (const panel of ['Display', '3D', 'Measure']) {
    await page.getByRole('group', { name: 'Panel' }).getByRole('button', { name: panel }).click();
    await expectAccessible(app);
  }
  expect([...asked]).toEqual([new URL(page.url()).host]);
});
