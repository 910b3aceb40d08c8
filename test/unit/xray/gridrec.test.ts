import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/math/random';
import { previewSlice } from '../../../src/workbench/preview';
import {
  coneSetup,
  evenAngles,
  parallelSetup,
  project,
  relativeError,
  sampleGrid,
  writeScan,
} from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { scratchFolder, testWork } from '../../support/work';

const grid = { size: [45, 42, 19], spacing: [0.5, 0.5, 0.6], centre: [-0.7, 0.4, 0.3] };
const halfTurn = { setup: parallelSetup, angles: evenAngles(60, 180, 33), rows: 40, columns: 70, grid };
const random = seededRandom(5);
const shifts = halfTurn.angles.map(() => [4 * random.uniform() - 2, 4 * random.uniform() - 2]);
const method = 'gridrec';

const scans = {
  'a half turn': halfTurn,
  'a rolled, shifting detector': { ...halfTurn, rows: 46, columns: 80, shifts, setup: { ...parallelSetup, roll: 3 } },
  'an offset axis': { ...halfTurn, columns: 48, angles: evenAngles(140), setup: { ...parallelSetup, offset: [-6, 1] } },
  'a turned grid of oblong voxels': { ...halfTurn, grid: { ...grid, spacing: [0.8, 0.3, 0.6], rotation: 30 } },
  'a magnified region': { ...halfTurn, grid: { size: [70, 40, 3], spacing: [0.07, 0.07, 1], centre: [5, -3, 1] } },
  'one row': { ...halfTurn, rows: 1, grid: { size: [45, 42], spacing: [0.5, 0.5], centre: [-0.7, 0.4] } },
};

test.each(Object.keys(scans))('the image is that of the object, and of fbp, with %s', async (name) => {
  const folder = await writeScan(scratchFolder(), scans[name]);
  const { values } = await reconstructed(folder, { filter: 'ramp' }, { method });
  expect(relativeError(values, sampleGrid(scans[name].grid))).toBeLessThan(0.04);
  expect(relativeError(values, (await reconstructed(folder, { filter: 'ramp' })).values)).toBeLessThan(0.004);
});

const noise = Float32Array.from(project({ ...halfTurn, rows: 3 }), () => random.uniform() - 0.5);
const noisy = { ...halfTurn, rows: 3, grid: undefined, images: { projections: noise } };

test('even pure noise gives nearly the image of fbp, with the same voxels left empty', async () => {
  const folder = await writeScan(scratchFolder(), noisy);
  const [gridded, direct] = [await reconstructed(folder, {}, { method }), await reconstructed(folder)];
  expect(relativeError(gridded.values, direct.values)).toBeLessThan(0.12);
  expect(gridded.values.map((value) => Number(value === 0))).toEqual(direct.values.map((value) => Number(value === 0)));
});

test('a preview of a region, whose tiles lie elsewhere, shows the voxels of the result', async () => {
  const { plan, values } = await reconstructed(await writeScan(scratchFolder(), noisy), {}, { method });
  const region = { slice: 1, columns: { first: 20, end: 50 }, rows: { first: 25, end: 45 } };
  const preview = await previewSlice(plan, region, testWork());
  const wanted = preview.values.map((_, i) => values[(70 + 25 + Math.floor(i / 30)) * 70 + 20 + (i % 30)]);
  expect(relativeError(preview.values, wanted)).toBeLessThan(0.003);
});

test('little memory changes the result by rounding alone', async () => {
  const folder = await writeScan(scratchFolder(), halfTurn);
  const roomy = await reconstructed(folder, {}, { method });
  const tight = await reconstructed(folder, {}, { method, work: testWork({ threads: 1, memoryBytes: 215_000 }) });
  expect(tight.slabs).toBeGreaterThan(roomy.slabs);
  expect(relativeError(tight.values, roomy.values)).toBeLessThan(1e-5);
});

test('a cone beam is refused', async () => {
  const folder = await writeScan(scratchFolder(), { ...halfTurn, rows: 2, setup: coneSetup });
  await expect(reconstructed(folder, {}, { method })).rejects.toThrow('its beam is not parallel');
});
