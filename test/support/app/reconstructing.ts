import { readdirSync } from 'node:fs';
import path from 'node:path';
import { openVolume } from '../../../src/formats/open-volume';
import { wholeBox } from '../../../src/model/volume';
import { coneSetup, evenAngles, writeScan } from '../blobs';
import { type App, expect } from './fixture';

export const blobScan = { setup: coneSetup, angles: evenAngles(120), rows: 40, columns: 72 };

/** Writes a scan of the blobs, opens it, and waits for its preview. */
export async function openBlobs(app: App, scan = {}): Promise<string> {
  const folder = await writeScan(path.join(app.folder, 'blobs'), { ...blobScan, ...scan });
  await app.open(path.join(folder, 'scan.json'));
  await settled(app);
  return folder;
}

/** Waits until every picture of the Reconstruct workspace is the answer to the present settings. */
export async function settled({ page }: App): Promise<void> {
  await expect(page.getByRole('region', { name: 'Preview' })).toBeVisible();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
}

export async function type({ page }: App, label: string, text: string | number): Promise<void> {
  await page.getByRole('textbox', { name: label, exact: true }).fill(String(text));
  await page.keyboard.press('Enter');
}

/** Presses Reconstruct, waits until the library's only result is shown, and reads it from the disk. */
export async function runAndRead({ page, home }: App) {
  await page.getByRole('button', { name: 'Reconstruct', exact: true }).click();
  await expect(page.getByRole('tabpanel', { name: 'Inspect' })).toBeVisible();
  const [name] = readdirSync(path.join(home, 'results'));
  const { header, read } = await openVolume(path.join(home, 'results', name));
  return { header, values: await read(wholeBox(header.grid)) };
}

/** Where a point of the slice lies in the window, while the preview fits a field of view of this width. */
export async function placeOnPreview({ page }: App, [x, y], fieldWidth = 36) {
  const box = await page.getByRole('region', { name: 'Preview' }).getByRole('application').first().boundingBox();
  const scale = (0.96 * Math.min(box.width, box.height)) / fieldWidth;
  return [box.x + box.width / 2 + x * scale, box.y + box.height / 2 - y * scale] as const;
}

export async function drag({ page }: App, from, to): Promise<void> {
  await page.mouse.move(from[0], from[1]);
  await page.mouse.down();
  await page.mouse.move(to[0], to[1], { steps: 3 });
  await page.mouse.up();
}

export const dragOnPreview = async (app: App, from, to) =>
  drag(app, await placeOnPreview(app, from), await placeOnPreview(app, to));

/** The value that the preview shows under the pointer at a point of the slice. */
export async function previewValueAt(app: App, point): Promise<number> {
  await settled(app);
  await app.page.mouse.move(...(await placeOnPreview(app, point)));
  return Number.parseFloat(await app.page.locator('.preview .image-readout strong').innerText());
}
