import { readdirSync } from 'node:fs';
import path from 'node:path';
import { openVolume } from '../../src/formats/open-volume';
import { instruments } from '../../src/instruments/instruments';
import { layerCount, wholeBox } from '../../src/model/volume';
import { expect, test } from '../support/app/fixture';
import { settled } from '../support/app/reconstructing';
import { correlation } from '../support/correlation';

/** The values of the library's two volumes, in any order. */
function truthAndResult(home) {
  const folder = path.join(home, 'results');
  const valuesOf = async (name) => {
    const { header, read } = await openVolume(path.join(folder, name));
    const layers = Array.from({ length: layerCount(header) }, (_, layer) => read(wholeBox(header.grid), { layer }));
    return Float32Array.from((await Promise.all(layers)).flatMap((values) => [...values]));
  };
  return Promise.all(readdirSync(folder).map(valuesOf));
}

for (const { id, simulator, rawData } of instruments) {
  test(`${id} goes from Acquire to its result`, { tag: '@instruments' }, async ({ app }) => {
    test.slow();
    const { page } = app;
    const press = (name) => page.getByRole('tabpanel').getByRole('button', { name, exact: true }).click();
    await page.getByRole('tab', { name: 'Acquire' }).click();
    await page.getByRole('button', { name: simulator.presets[0].title }).click();
    await press('Fast');
    await press('Warm up');
    await expect(page.getByLabel('State', { exact: true })).toHaveText('Ready');
    await press('Start');
    await expect(page.getByText('The scan is complete')).toBeVisible({ timeout: 300_000 });
    await expect(page.getByRole('region', { name: 'Slice', exact: true }).locator('canvas')).toBeVisible();
    await app.screenshot(`${id}-acquire`);

    await press('Open the scan');
    await expect(page.getByLabel('Preview slice')).toBeVisible();
    await settled(app);
    if (rawData) {
      const pane = page.getByRole('region', { name: 'Raw data' });
      await expect(pane.locator('.view-card').first()).toBeVisible();
      for (const slider of await pane.getByRole('slider').all()) await slider.press('End');
    }
    await expect(page.getByText('cannot be made')).toHaveCount(0);
    await app.screenshot(`${id}-reconstruct`);

    await expect(page.getByRole('region', { name: 'Library' })).toContainText('Truth');
    await press('Reconstruct');
    const inspect = page.getByRole('tabpanel', { name: 'Inspect' });
    await expect(inspect.locator('.view-pane canvas').first()).toBeVisible({ timeout: 300_000 });
    const [one, other] = await truthAndResult(app.home);
    expect(one.length).toBe(other.length);
    expect(correlation(one, other)).toBeGreaterThan(0.7);
    await expect(inspect.locator('[aria-busy=true]:visible')).toHaveCount(0);
    await app.screenshot(`${id}-result`);
  });
}
