import { readFileSync } from 'node:fs';
import path from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from '../support/app/fixture';
import { brightIn, dragIn, makeVolume, press, settled, share, type } from '../support/app/inspecting';
import { blurredBall, normalBelow } from '../support/volumes';

/** A cylinder 6 mm across, with one pore of 1.2 mm. */
const part = (x, y, z) =>
  normalBelow((3 - Math.hypot(x, y)) / 0.08) * (1 - blurredBall(Math.hypot(x - 1.25, y + 0.95, z - 1.575), 0.6, 0.08));
const grid = { size: [80, 80, 40], spacing: [0.1, 0.1, 0.15] };

const figureOf = async (page, name) => {
  const headline = page.getByRole('listitem', { name, exact: true }).locator('strong');
  return Number(/[\d.]+(?=\D*$)/.exec(await headline.innerText())[0]);
};

test('measures a part, corrects its voxel size, and finds the measurements again', async ({ app }) => {
  const { page } = app;
  await app.open(await makeVolume(app, { ...grid, name: 'part' }, part));
  await settled(page);
  await page.keyboard.press('1');
  await press(page, 'Distance');
  await dragIn(page, 'XY slice', [-1.8, -2.4], [1.8, 2.4]);
  expect(await figureOf(page, 'Distance 1')).toBeCloseTo(6, 1);
  await page.keyboard.press('p');
  await dragIn(page, 'XY slice', [-3.8, 0], [3.8, 0]);
  expect(await figureOf(page, 'Profile 1')).toBeCloseTo(6, 2);
  await press(page, 'MTF');
  expect(await figureOf(page, 'MTF 1')).toBeCloseTo(0.1874 / 0.08, 1);

  await press(page, 'Porosity…');
  await press(page, 'Find pores');
  await page
    .getByRole('table', { name: 'Pores' })
    .getByRole('row', { name: /^1 1\.(2|19)/ })
    .click();
  await expect(page.getByLabel('XY slice number')).toHaveValue('30');
  await expect.poll(async () => (await brightIn(page, 'XY slice')).share).toBeGreaterThan(0.2);

  await press(page, 'Surface…');
  await type(page, 'Threshold', 0.5);
  const stl = path.join(app.folder, 'part.stl');
  await app.choosingPath(stl, () => press(page, 'Save…'));
  await expect(page.getByText(/Wrote [\d,]+ triangles/)).toBeVisible();
  expect(readFileSync(stl).length).toBe(84 + 50 * readFileSync(stl).readUInt32LE(80));

  await page.getByRole('listitem', { name: 'Profile 1' }).getByRole('button').click();
  await press(page, 'Set the voxel size from this length…');
  await type(page, 'True length', 9);
  await press(page, 'Apply');
  await expect.poll(() => figureOf(page, 'Distance 1')).toBeCloseTo(9, 1);
  await expect.poll(() => figureOf(page, 'Profile 1')).toBeCloseTo(9, 2);

  await page.reload();
  await press(page, 'Measure');
  expect(await figureOf(page, 'Distance 1')).toBeCloseTo(9, 1);
  await press(page, 'Denoise…');
  await press(page, 'Make a new result');
  await press(page, 'Show it');
  await expect(page.getByRole('complementary')).toContainText(
    /150 × 150 × 225 µm, corrected from 100 × 100 × 150 µm.*Gaussian/,
  );
});

test('shares pictures, values, a table and a report, in which names stay text', async ({ app }) => {
  const { page } = app;
  const [markup, formula] = ['<img src=x onerror=alert(1)>', '=1+1'];
  const file = (name) => path.join(app.folder, name);
  const rename = async (name) => {
    await page.getByRole('button', { name: /Actions for|More/ }).click();
    await page.getByRole('menuitem', { name: /Rename/ }).click();
    await page.getByRole('dialog').getByRole('textbox').fill(name);
    await page.keyboard.press('Enter');
    await expect(page.locator('.inspect-title strong')).toHaveText(name);
  };
  await app.open(await makeVolume(app, grid, part));
  await settled(page);
  await rename(formula);
  await press(page, 'Ellipse statistics');
  await dragIn(page, 'XY slice', [-2, -1], [0, 1]);
  await expect(page.getByRole('listitem', { name: 'Region 1' })).toContainText('Mean 1 1/mm');
  await type(page, 'Name of the measurement', markup);
  await expect(page.getByRole('listitem', { name: markup })).toBeVisible();
  await share(app, 'Measurements as CSV…', file('table.csv'));
  expect(readFileSync(file('table.csv'), 'utf8')).toContain(`"'=1+1",,"${markup}","Region","Mean",1,"1/mm"`);

  await rename(markup);
  await expect(page.locator('img[src=x]')).toHaveCount(0);
  await share(app, 'Report…', file('report.html'));
  const report = await page.evaluate(
    (text) => {
      const { images, body } = new DOMParser().parseFromString(text, 'text/html');
      return {
        sources: [...images].map((image) => image.getAttribute('src').slice(0, 14)),
        headings: [...body.querySelectorAll('h1, h3')].map((heading) => heading.textContent),
      };
    },
    readFileSync(file('report.html'), 'utf8'),
  );
  expect(report).toEqual({ sources: Array(4).fill('data:image/png'), headings: [markup, markup] });

  await share(app, 'Picture of the XY view…', file('picture.png'));
  const { data, width, height, channels } = decode(readFileSync(file('picture.png')));
  const whiteIn = (row) =>
    Array.from({ length: width }, (_, x) => data[channels * (row * width + x) + 1]).filter((green) => green > 150)
      .length;
  const bar = await page.locator('.scale-bar').first().innerText();
  // The cylinder's 6 mm, measured with the picture's own scale bar.
  expect((whiteIn(Math.round(height * 0.52)) / whiteIn(height - 23)) * Number.parseFloat(bar)).toBeCloseTo(6, 0);

  await share(app, 'Values of the XY slice…', file('slice.npy'));
  const npy = readFileSync(file('slice.npy'));
  expect(npy.toString('latin1', 0, 128)).toContain('(80, 80)');
  expect(npy.readFloatLE(npy.length - 4 * 80 * 80 + 4 * (40 * 80 + 69))).toBeCloseTo(part(2.95, 0.05, 0.075), 6);
});
