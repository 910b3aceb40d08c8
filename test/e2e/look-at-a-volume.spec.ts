import { expect, test } from '../support/app/fixture';
import { brightIn, makeVolume, placeIn, press, settled, type, viewer } from '../support/app/inspecting';

/** Three arms from the middle, each of its own length, which no turn or mirror maps onto itself: +x, −y and +z. */
const reaches = [9, -6, 4];
const arms = (...point) =>
  +reaches.some((reach, arm) =>
    point.every((at, axis) => (axis === arm ? at / reach > -0.1 && at / reach < 1 : Math.abs(at) < 1)),
  );
const armsGrid = { size: [80, 50, 40], spacing: [0.25, 0.4, 0.5] };

test('sees an asymmetric object the right way round in all four views, also after the graphics are lost', async ({
  app,
}) => {
  const { page } = app;
  await app.open(await makeVolume(app, armsGrid, arms));
  /** The side of the view's middle on which most of the object lies, as signs to the right and up. */
  const expectLeaning = async (name, signs) => {
    const leaning = async () => {
      const { x, y } = await brightIn(page, name, name === '3D view' ? 40 : 128);
      return [x, y].map((at) => (Math.abs(at - 0.5) < 0.01 ? 0 : Math.sign(at - 0.5)));
    };
    await expect.poll(leaning, { message: name }).toEqual(signs);
  };
  await expectLeaning('XY slice', [1, -1]);
  await expectLeaning('XZ slice', [1, 1]);
  await expectLeaning('YZ slice', [-1, 1]);

  // The 3D view is centred on the object's bounds, so the place where the arms meet lies opposite to their tips.
  for (const [view, signs] of Object.entries({ Top: [-1, 1], Front: [-1, -1], Right: [1, -1], Back: [1, -1] })) {
    await press(page, 'Standard views');
    await page.getByRole('menuitem', { name: view }).click();
    await expectLeaning('3D view', signs);
  }
  await settled(page);
  const before = await brightIn(page, '3D view', 40);

  const lost = await viewer(page, '3D view').locator('canvas').elementHandle();
  await lost.evaluate((canvas) => canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext());
  await page.waitForFunction((canvas) => !canvas.isConnected, lost);
  await settled(page);
  await expect.poll(async () => (await brightIn(page, '3D view', 40)).share).toBeCloseTo(before.share, 2);
  await expectLeaning('XY slice', [1, -1]);

  await page.evaluate(() => {
    const { drawElements } = WebGL2RenderingContext.prototype;
    window.drawn = [];
    WebGL2RenderingContext.prototype.drawElements = function (...given) {
      window.drawn.push(this.canvas.width);
      drawElements.apply(this, given);
    };
  });
  await viewer(page, '3D view').hover();
  await page.mouse.down();
  await page.mouse.move(900, 600);
  await page.waitForFunction(() => window.drawn.length > 0);
  await page.mouse.up();
  await settled(page);
  const widths = await page.evaluate(() => window.drawn.splice(0));
  expect(widths[0], 'rays are coarser while dragging').toBeLessThan(widths.at(-1));
  await type(page, 'XY slice number', 3);
  await expect.poll(async () => (await brightIn(page, 'XY slice')).share).toBe(0);
  expect(await page.evaluate(() => window.drawn), 'no rays while the view is unchanged').toEqual([]);
});

test('draws a 2049 × 100 × 100 volume, and reaches its single voxels on zoom', async ({ app }) => {
  const { page } = app;
  const rod = (x, y, z) => (y * y + z * z > 1600 ? 0 : Math.abs(x) < 40 ? 1 + (-1) ** x : 1);
  await app.open(await makeVolume(app, { size: [2049, 100, 100] }, rod));
  await settled(page);
  for (const name of ['XY slice', '3D view']) {
    const length = async () => brightIn(page, name, 40).then(({ left, right }) => right - left);
    await expect.poll(length, { message: name }).toBeGreaterThan(0.5);
  }
  await type(page, 'Window minimum', 1.2);
  await type(page, 'Window maximum', 1.8);
  await expect(viewer(page, 'XY slice')).toContainText('binned');
  await expect.poll(async () => (await brightIn(page, 'XY slice')).share).toBeLessThan(0.001);
  for (let step = 0; step < 15; step++) await viewer(page, 'XY slice').press('+');
  await expect(viewer(page, 'XY slice')).not.toContainText('binned');
  // Between voxels of 0 and 2, a quarter of the way lies above 1.5.
  await expect.poll(async () => (await brightIn(page, 'XY slice')).share).toBeCloseTo(0.25, 1);
});

test('pages, reads values, turns, thickens and compares slices, without WebGL', async ({ app }) => {
  const { page } = app;
  await page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind === '2d' ? getContext.call(this, kind, ...rest) : null;
    };
  });
  const provenance = (filter) => ({
    ...{ version: '0.1.0', source: { path: 'scan' }, found: {}, warnings: [] },
    recipe: { format: 1, settings: { filter } },
  });
  const finer = { name: 'finer', size: [80, 100, 80], spacing: [0.25, 0.2, 0.25], provenance: provenance('ramp') };
  await app.open(await makeVolume(app, finer, (x, y, z) => (y < -3 ? 0 : arms(x, y, z))));
  await settled(page);
  await app.open(await makeVolume(app, { ...armsGrid, name: 'arms', provenance: provenance('hann') }, arms));
  await expect(page.locator('.inspect-title')).toContainText('arms');
  await expect(page.getByText('No 3D view')).toBeVisible();
  const slice = (least?) => brightIn(page, 'XY slice', least);

  await page.mouse.click(...(await placeIn(page, 'XY slice', 5.125, 0.2)));
  await expect(page.locator('.voxel-readout')).toHaveText(/^1 1\/mm5\.1[23], 0\.20, 0\.25 mm \[60, 25, 20\]$/);
  await expect(page.getByLabel('YZ slice number')).toHaveValue('60');
  const window = await page.getByLabel('Window maximum').inputValue();
  await page.keyboard.press('End');
  await page.mouse.wheel(0, 100);
  await expect(page.getByLabel('XY slice number')).toHaveValue('38');
  await expect.poll(async () => (await slice()).share).toBe(0);
  await expect(page.getByLabel('Window maximum')).toHaveValue(window);

  await page.getByLabel('Slab', { exact: true }).selectOption('Maximum');
  await type(page, 'Slab thickness', 41);
  await expect.poll(async () => (await slice()).share).toBeGreaterThan(0.03);
  await page.getByLabel('Slab', { exact: true }).selectOption('One slice');
  await type(page, 'XY slice number', 20);
  await type(page, 'YZ slice number', 40);
  await type(page, 'Turn about z', 90);
  await expect.poll(async () => (await slice()).y).toBeLessThan(0.42);
  expect((await slice()).x).toBeLessThan(0.49);
  await press(page, 'Upright');

  await page.getByLabel('Compare with').selectOption('finer.zarr');
  await expect(page.getByRole('table', { name: /Differences/ })).toContainText('filterhannramp');
  await press(page, 'Subtract');
  // Only the missing end of the −y arm differs, although the grids do too.
  await expect.poll(async () => (await slice(250)).y).toBeCloseTo(0.5 - (0.96 * 4.5) / 20, 1);
  await press(page, 'Side by side');
  const armEnd = async (name) => 20 * (((await brightIn(page, name)).left - 0.5) / 0.96);
  await expect.poll(() => armEnd('YZ slice')).toBeCloseTo(-6, 0);
  await expect.poll(() => armEnd('YZ slice of the other volume')).toBeCloseTo(-3, 0);

  await page.keyboard.press('?');
  await expect(page.getByRole('dialog')).toContainText('Turn the slices');
});

test('plays the frames of an image’s channels, and plots a profile', async ({ app }) => {
  const { page } = app;
  const image = { size: [40, 40], frames: 3, channels: ['Water', 'Bone'] };
  await app.open(
    await makeVolume(
      app,
      image,
      (x, y, _z, layer) => +(Math.hypot(x - 10 * (layer >> 1) + 10, y - (layer % 2 ? 9 : -9)) < 4),
    ),
  );
  await expect.poll(async () => (await brightIn(page, 'XY slice')).y).toBeLessThan(0.4);
  await expect(page.getByRole('application')).toHaveCount(1);
  await page.getByLabel('Channel').selectOption('Bone');
  await type(page, 'Frame number', 2);
  await expect.poll(async () => brightIn(page, 'XY slice').then(({ x, y }) => x > 0.6 && y > 0.6)).toBe(true);
  await press(page, 'Play');
  await page.waitForFunction(() => document.querySelector('[aria-label="Frame number"]').value === '1');

  await app.open(
    await makeVolume(app, { size: [200], quantity: 'Speed', valueUnit: 'm/s', lengthUnit: 'cm' }, (x) => x * x),
  );
  await expect(page.getByRole('region', { name: 'Profile' })).toContainText('Position (cm)');
  await page.locator('.u-over').hover({ position: { x: 0, y: 20 } });
  await expect(page.getByRole('region', { name: 'Profile' })).toContainText('9900.3');
});
