import { expect, test } from 'vitest';
import { moduloXray } from '../../../../src/instruments/modulo-xray/instrument';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { simulatedBy, tableScan } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf } from '../../../support/views';
import { writeVolume } from '../../../support/volumes';
import { scratchFolder, testWork } from '../../../support/work';

const small = { views: 60, columns: 161, bandwidth: 1.2, converterNoise: 0 };
const rowOf = async (controls) =>
  (await (await prepareSimulation(moduloXray, { ...small, ...controls }, testWork())).expose(7, testWork())).projections
    .values;

test('the simulator gives the chord of a disc, and folds it by whole ranges', async () => {
  // A wide band, so that the filter's ripple is small.
  const discs = { object: 'bulls-eye', bandwidth: 4.8 };
  const plain = await rowOf({ ...discs, converter: 'full-range' });
  expect(plain[80]).toBeCloseTo(0.875 / Math.sqrt(1.25), 2);
  for (const [column, value] of (await rowOf(discs)).entries()) {
    expect(Math.abs(value)).toBeLessThanOrEqual(0.175);
    expect(Math.sin((Math.PI * (plain[column] - value)) / 0.35)).toBeCloseTo(0, 9);
  }
});

test.each([
  ['modulo-fbp', {}],
  ['modulo-fbp', { snap: true }],
  ['modulo-fbp', { unfolding: 'unlimited' }],
  ['modulo-fourier', {}],
])('%s with %o gives what a converter of full range gives', async (method, settings) => {
  const grid = { size: [41, 30], spacing: [2, 2.5], centre: [3, -5], rotation: 25 };
  const plain = await simulatedBy(moduloXray, { ...small, converter: 'full-range' });
  const folded = await simulatedBy(moduloXray, small);
  const { values, warnings } = await reconstructed(folded.folder, { grid, ...settings }, { method });
  expect(relativeError(values, (await reconstructed(plain.folder, { grid, unfolding: 'none' })).values)).toBeLessThan(
    0.03,
  );
  expect(warnings).toEqual([]);
});

test('the slice has the attenuation of the object, which clipping loses', async () => {
  const { folder } = await simulatedBy(moduloXray, small);
  const at = async (centre, clip = false) =>
    (await reconstructed(folder, { clip, grid: { size: [1, 1], centre } })).values[0];
  expect(50 * (await at([0, 18]))).toBeCloseTo(0.3, 1);
  expect(50 * (await at([-16, 13]))).toBeCloseTo(0, 1);
  expect(50 * (await at([0, 18], true))).toBeLessThan(0.15);
});

test('views whose wraps lie too close together are flagged', async () => {
  const { folder } = await simulatedBy(moduloXray, { ...small, columns: 65, threshold: 0.04 });
  expect((await reconstructed(folder)).warnings.join()).toMatch(/\d+ of 60 views seem not to unfold/);
});

test('a lab’s tables are checked', async () => {
  const row = new Array(32).fill(0);
  const open = (setup, settings = {}, angles = [0, 90]) =>
    reconstructed(tableScan('modulo-xray', { pixel: [1, 1], ...setup }, { projections: [row, row], angles }), settings);
  await expect(open({ bandwidth: 4 })).rejects.toThrow(/rad\/mm/);
  await expect(open({ bandwidth: 1 }, { unfolding: 'unlimited' })).rejects.toThrow(/needs setup.threshold/);
  await expect(open({ bandwidth: 1 }, {}, [0, 60, 120])).rejects.toThrow(/must be \[view: 2\]/);
  expect((await open({ bandwidth: 1 }, {}, [0, 1.57])).warnings.join()).toMatch(/degrees/);
});

test('a stored slice and a stored sinogram are folded, and come back', async () => {
  const work = testWork();
  const stored = async (size, valueAt) => (await writeVolume(scratchFolder(), work, { size }, valueAt)).path;
  const blob = (squared) => Math.exp(-squared / 60);
  const files = {
    slice: await stored([48, 40], (x, y) => blob((x - 6) ** 2 + (y + 3) ** 2)),
    sinogram: await stored([101, 30], (u, row) => blob((u - 20 * Math.sin((Math.PI * (row + 14.5)) / 30)) ** 2)),
  };
  for (const [fileHolds, objectFile] of Object.entries(files)) {
    const { folder, truth } = await simulatedBy(moduloXray, { ...small, objectFile, fileHolds });
    const { values, plan } = await reconstructed(folder);
    expect(relativeError(values, truth)).toBeLessThan(0.05);
    expect((await plan.estimate(plan.header.grid, work)).seconds).toBeGreaterThan(0);
    const analysis = await analysisOf(plan);
    expect(analysis['Flagged views']).toBe(0);
    expect(relativeError(analysis['From a clipping converter'].values, truth)).toBeGreaterThan(0.5);
  }
});
