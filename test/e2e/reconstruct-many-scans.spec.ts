import { rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app/fixture';
import { blobScan, settled, type } from '../support/app/reconstructing';
import { coneSetup, writeScan } from '../support/blobs';

test('one recipe serves many scans, each with its own centre, and a broken one stops none', async ({ app }) => {
  const { page } = app;
  for (const [name, offset] of Object.entries({ Broken: 0, Second: -3, First: 2 })) {
    const scan = {
      ...blobScan,
      name,
      rows: 8,
      setup: { ...coneSetup, offset: [offset, 0] },
      stated: { offset: [0, 0] },
    };
    await app.open(path.join(await writeScan(path.join(app.folder, name), scan), 'scan.json'));
    await expect(page.getByRole('region', { name: 'Library' })).toContainText(name);
    await settled(app);
  }
  await type(app, 'Centre', 33.5);
  await page.getByRole('button', { name: 'Many scans…' }).click();
  const row = (name) => page.getByRole('dialog').getByRole('row', { name });
  await page.getByRole('button', { name: 'Dry run' }).click();
  await expect(row('Second')).toContainText('Ready');
  await expect(row('First').getByRole('textbox')).toHaveValue('33.5');
  expect(Number(await row('Second').getByRole('textbox').getAttribute('placeholder'))).toBeCloseTo(38.5, 0);
  await app.screenshot('batch-dry-run');

  rmSync(path.join(app.folder, 'Broken', 'projections.npy'));
  await page.getByRole('button', { name: 'Reconstruct 3 scans' }).click();
  await page.getByRole('button', { name: 'Hide', exact: true }).click();
  await page.getByRole('button', { name: 'Batch summary' }).click();
  await expect(row('Second')).toContainText(/38\.\d+ px.*Done/);
  await expect(row('First')).toContainText('Done');
  await expect(row('Broken')).toContainText('projections.npy');
  await app.screenshot('batch-summary');
});
