import { expect, test } from '../support/app/fixture';
import { blobScan, openBlobs, runAndRead, settled } from '../support/app/reconstructing';
import { coneSetup, project, relativeError, sampleGrid } from '../support/blobs';

/** Sharp edges, which a sweep's score needs. Lengths are mm, and attenuations 1/mm. */
const balls = [
  { centre: [6, -4, 1], radius: 5, attenuation: 0.05 },
  { centre: [-7, 5, -1], radius: 3.5, attenuation: 0.08 },
];

const offsetOf = ({ centre }, point) => centre.map((position, axis) => position - point[axis]);

function integrate(point, way) {
  return balls.reduce((sum, ball) => {
    const [x, y, z] = offsetOf(ball, point);
    const missSquared = x * x + y * y + z * z - (x * way[0] + y * way[1] + z * way[2]) ** 2;
    return sum + 2 * ball.attenuation * Math.sqrt(Math.max(0, ball.radius ** 2 - missSquared));
  }, 0);
}

/** The attenuation at a point, or NaN within 0.75 mm of an edge, which any reconstruction blurs. */
function truthAt(point) {
  const depths = balls.map((ball) => ball.radius - Math.hypot(...offsetOf(ball, point)));
  if (depths.some((depth) => Math.abs(depth) < 0.75)) return Number.NaN;
  return balls.find((_, index) => depths[index] > 0)?.attenuation ?? 0;
}

/** The axis is 3 columns from where the scan says, and some columns of the detector read wrong. */
function faultyScan() {
  const setup = { ...coneSetup, offset: [-3, 0] };
  const stripes = { 22: 0.03, 30: -0.025, 47: 0.04, 55: 0.03 };
  const projections = project({ ...blobScan, setup, integrate }).map(
    (value, i) => value + (stripes[i % blobScan.columns] ?? 0),
  );
  return { setup, stated: { offset: [0, 0] }, images: { projections } };
}

test('Auto mends a misaligned, ringed scan, and a swept centre can be undone', async ({ app }) => {
  const { page } = app;
  await openBlobs(app, faultyScan());
  await app.screenshot('before-auto');
  await page.getByRole('button', { name: 'Auto', exact: true }).click();
  await expect(page.getByRole('list', { name: 'What Auto chose' })).toContainText(
    /Centre: 38\.\d.*Rings: (sorting|all)/,
  );
  const centre = page.getByRole('textbox', { name: 'Centre', exact: true });
  const found = await centre.inputValue();
  expect(Number(found)).toBeCloseTo(38.5, 0.5);

  await page.getByRole('button', { name: 'Sweep Centre' }).click();
  await expect(page.getByRole('button', { name: /the sharpest/ })).toHaveAccessibleName(`Use ${found}, the sharpest`);
  await settled(app);
  await app.screenshot('sweep');
  await page.getByRole('button', { name: /^Use 41/ }).click();
  await expect(centre).toHaveValue(/^41/);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(centre).toHaveValue(found);
  await page.getByRole('button', { name: 'Redo' }).click();
  await expect(centre).toHaveValue(/^41/);
  await page.getByRole('button', { name: 'Undo' }).click();

  const { header, values } = await runAndRead(app);
  const truth = sampleGrid(header.grid, truthAt);
  const isJudged = (_, i) => !Number.isNaN(truth[i]);
  expect(relativeError(values.filter(isJudged), truth.filter(isJudged))).toBeLessThan(0.16);

  await page.getByRole('tab', { name: 'Reconstruct' }).click();
  for (const item of ['Reset all settings', 'Take from a result…']) {
    await page.getByRole('button', { name: 'Save or load a recipe' }).click();
    await page.getByRole('menuitem', { name: item }).click();
  }
  await expect(page.locator('[aria-label=Centre]')).toHaveValue('');
  await page.getByRole('dialog').getByRole('button', { name: 'Blobs #1' }).click();
  await expect(centre).toHaveValue(found);
});

test('one entry of a pair is swept, and the other is kept', async ({ app }) => {
  const { page } = app;
  await openBlobs(app, { setup: { ...coneSetup, offset: [-2, 1] }, stated: { offset: [0, 1] }, integrate });
  await page.getByRole('button', { name: 'Geometry' }).click();
  await page.getByRole('button', { name: /more/ }).first().click();
  await page.getByRole('button', { name: 'Sweep Detector offset' }).click();
  await page.getByRole('button', { name: 'Use -2, the sharpest' }).click();
  await app.screenshot('sweep-a-pair');
  const { header } = await runAndRead(app);
  expect(header.provenance.recipe.settings.setup).toEqual({ offset: [-2, 1] });
});
