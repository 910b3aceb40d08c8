import { createThreadPool } from '../../../src/compute/thread-pool';
import { writeVolume } from '../volumes';
import { expect } from './fixture';

/** Writes an analytic object as a result in the test's folder, and gives its path. */
export async function makeVolume(app, description, valueAt) {
  const pool = createThreadPool(1);
  try {
    return (await writeVolume(app.folder, { pool, signal: new AbortController().signal }, description, valueAt)).path;
  } finally {
    await pool.close();
  }
}

export const viewer = (page, name) => page.getByRole('application', { name, exact: true });
export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

export async function type(page, label, value) {
  await page.getByLabel(label, { exact: true }).fill(String(value));
  await page.getByLabel(label, { exact: true }).press('Enter');
}

export async function settled(page) {
  await expect(page.locator('.inspect-views canvas').first()).toBeVisible();
  await expect(page.locator('.inspect-views [aria-busy=true]:visible')).toHaveCount(0);
}

/** The pixels of a view whose red is at least `least`: their share, and their bounds and middle from 0 to 1, y up. */
export function brightIn(page, name, least = 128) {
  return viewer(page, name).evaluate((element, least) => {
    const canvas = element.querySelector('canvas');
    if (!canvas) return { share: 0 };
    const { width, height } = canvas;
    const context = new OffscreenCanvas(width, height).getContext('2d');
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const found = { count: 0, x: 0, y: 0, left: 1, right: 0 };
    for (let i = 0; i < width * height; i++) {
      if (data[4 * i] < least || data[4 * i + 3] < 128) continue;
      const x = ((i % width) + 0.5) / width;
      found.count++;
      found.x += x;
      found.y += 1 - (Math.floor(i / width) + 0.5) / height;
      found.left = Math.min(found.left, x);
      found.right = Math.max(found.right, x + 0.5 / width);
    }
    return { ...found, share: found.count / (width * height), x: found.x / found.count, y: found.y / found.count };
  }, least);
}

/** Where true lengths from the middle of a slice lie in the window, going by the slice's own scale bar. */
export async function placeIn(page, name, across, upward) {
  const bar = viewer(page, name).locator('.scale-bar');
  const [length, unit] = (await bar.innerText()).split(' ');
  const pixelsPerMm = (await bar.boundingBox()).width / (length * { mm: 1, µm: 1e-3 }[unit]);
  const { x, y, width, height } = await viewer(page, name).boundingBox();
  return [x + Math.floor(width) / 2 + across * pixelsPerMm, y + Math.floor(height) / 2 - upward * pixelsPerMm];
}

export async function dragIn(page, name, from, to) {
  const [start, end] = [await placeIn(page, name, ...from), await placeIn(page, name, ...to)];
  await page.mouse.move(...start);
  await page.mouse.down();
  await page.mouse.move(...end, { steps: 2 });
  await page.mouse.up();
}

export async function share(app, item, file) {
  await press(app.page, 'Share');
  await app.choosingPath(file, () => app.page.getByRole('menuitem', { name: item }).click());
  await expect(app.page.getByText(`Saved ${file}`)).toBeVisible();
  await app.page.getByRole('button', { name: 'Dismiss' }).last().click();
}
