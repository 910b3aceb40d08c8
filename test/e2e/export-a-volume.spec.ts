import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app/fixture';

test('a volume of another program opens for inspection, and is exported binned with 8 bits', async ({ app }) => {
  const { page } = app;
  const [file, out] = ['ramp.nrrd', 'ramp.mha'].map((name) => path.join(app.folder, name));
  const header = 'NRRD0004\ntype: float\ndimension: 3\nsizes: 16 12 8\nspacings: 0.5 0.5 2\nencoding: raw\n\n';
  const values = Float32Array.from({ length: 16 * 12 * 8 }, (_, i) => i % 16);
  writeFileSync(file, Buffer.concat([Buffer.from(header), Buffer.from(values.buffer)]));
  await app.open(file);

  await page.getByRole('button', { name: 'Export', exact: true }).click({ timeout: 60_000 });
  await page.getByLabel('Format').selectOption({ label: 'MetaImage (.mha)' });
  await page.getByLabel('Values', { exact: true }).selectOption({ label: '8-bit' });
  await page.getByRole('button', { name: '2×' }).click();
  await expect(page.getByText('8 × 6 × 4 voxels')).toBeVisible();
  await app.screenshot('export');
  await app.choosingPath(out, () => page.getByRole('button', { name: 'Export…' }).click());

  await expect.poll(() => existsSync(out), { timeout: 60_000 }).toBe(true);
  const written = readFileSync(out);
  expect(written.toString('latin1')).toContain('ElementSpacing = 1 1 4');
  expect([...written.subarray(-8)]).toEqual([0, 36, 73, 109, 146, 182, 219, 255]);
});
