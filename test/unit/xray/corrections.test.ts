import { expect, test } from 'vitest';
import { openScan } from '../../../src/formats/open-scan';
import { seededRandom } from '../../../src/math/random';
import { emptyRecipe } from '../../../src/model/recipe';
import { chooseAutomatically } from '../../../src/workbench/auto';
import { previewSlice } from '../../../src/workbench/preview';
import { normalise } from '../../../src/xray/corrections/normalise';
import { retrievePhase } from '../../../src/xray/corrections/paganin';
import { removeAllStripes } from '../../../src/xray/corrections/stripes';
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
import { countsOf, openBeam } from '../../support/scan-faults';
import { scratchFolder, testWork } from '../../support/work';

const grid = { size: [44, 44, 5], spacing: [0.5, 0.5, 0.5], centre: [0, 0, 1] };
const cone = { setup: coneSetup, angles: evenAngles(120), rows: 20, columns: 90, grid };
const truth = sampleGrid(grid);
const spoiled = (spoil, scan = cone, noise = 0) =>
  writeScan(scratchFolder(), { ...scan, images: countsOf(scan, { spoil, noise }) });
const errorOf = async (folder, settings = {}) => relativeError((await reconstructed(folder, settings)).values, truth);

const random = seededRandom(3);
const columnGains = Array.from({ length: 200 }, (_, column) => (column % 7 === 3 ? 1 + 0.06 * random.normal() : 1));
const faults = {
  stripes: (value, { column }) => value * columnGains[column],
  zingers: (value) => (random.uniform() < 0.002 ? 3 : value),
  fadingSource: (value, { view }) => value * (1 - 0.002 * view - 0.05 * (view % 3)),
  stuckPixels: (value, { row, column }) => (row === 11 && column % 13 === 5 ? 0.4 : value),
  // The measured integral q and the true p obey p = q + 0.5 q².
  hardening: (value) => Math.exp(1 - Math.sqrt(1 - 2 * Math.log(value))),
};

test.each([
  ['zingers', { zingers: true }, 0.03],
  ['fadingSource', { airPatch: 'auto' }, 0.03],
  ['fadingSource', { airPatch: [0, 8] }, 0.03],
  ['stuckPixels', { defects: true }, 0.03],
  ['hardening', { hardening: [1, 0.5] }, 0.03],
  ['hardening', { hardening: 0.5 }, 0.03],
  ['stripes', { rings: 'all' }, 0.11],
])('%s are undone by %j', async (fault, settings, limit) => {
  const folder = await spoiled(faults[fault]);
  expect(await errorOf(folder)).toBeGreaterThan(2 * limit);
  expect(await errorOf(folder, settings)).toBeLessThan(limit);
});

test.each(['sorting', 'all', 'wavelet'])(
  'rings=%s takes out most of the rings, and spares a noise-free scan',
  async (rings) => {
    const fine = {
      rows: 1,
      columns: 400,
      angles: evenAngles(180),
      setup: { beam: 'parallel', pixel: [0.1, 0.1] },
      grid: { size: [220, 220], spacing: [0.1, 0.1], centre: [0, 0] },
    };
    const [clean, ringed] = [
      await spoiled(undefined, fine),
      await spoiled((value, { column }) => value * columnGains[column >> 1] ** (column % 2), fine),
    ];
    const error = async (folder, settings) =>
      relativeError((await reconstructed(folder, settings)).values, sampleGrid(fine.grid));
    expect(await error(ringed, { rings })).toBeLessThan(0.25 * (await error(ringed, {})));
    // A median across the columns flattens the peak of the blob that lies near the axis.
    expect(await error(clean, { rings })).toBeLessThan(0.06);
  },
);

test('rings=all also mends a stuck column and a stripe wider than its narrow window', () => {
  const scan = { rows: 1, columns: 600, angles: evenAngles(200), setup: { beam: 'parallel', pixel: [0.1, 0.1] } };
  const clean = project(scan).map((value) => value + 0.003 * random.normal());
  const sinogram = clean.map((value, i) =>
    i % 600 === 330 ? 0.2 : i % 600 >= 100 && i % 600 < 115 ? value + 0.08 : value,
  );
  removeAllStripes(sinogram, 600);
  const worstIn = (column) =>
    Math.max(...scan.angles.map((_, view) => Math.abs(sinogram[view * 600 + column] - clean[view * 600 + column])));
  expect(worstIn(330)).toBeLessThan(0.025);
  expect(worstIn(107)).toBeLessThan(0.015);
});

test('dead, negative and non-finite pixels are repaired and counted once, however the slabs fall', async () => {
  const bad = [Number.NaN, Number.POSITIVE_INFINITY, -1];
  const folder = await spoiled((value, { row, column }) =>
    row >= 10 && row < 13 && column >= 40 && column < 44 ? bad[row % 3] : value,
  );
  for (const memoryBytes of [2 ** 30, 250_000]) {
    const { values, warnings } = await reconstructed(folder, {}, { work: testWork({ threads: 1, memoryBytes }) });
    expect(relativeError(values, truth)).toBeLessThan(0.09);
    expect(warnings).toEqual([expect.stringMatching(/^1440 dead/)]);
  }
});

test('flats from before and after are blended over the scan', () => {
  const band = { values: Float32Array.of(60, 85), columns: 2, rows: { first: 1, end: 2 } };
  const flatField = {
    dark: Float32Array.of(0, 0, 10, 10),
    gain: Float32Array.of(1, 1, 110, 80),
    gainAfter: Float32Array.of(1, 1, 70, 160),
  };
  normalise(band, flatField, 0.25);
  expect([...band.values]).toEqual([0.5, 0.75]);
});

test('without flats the open beam is found, and that is said', async () => {
  const projections = project(cone).map((integral) => openBeam * Math.exp(-integral));
  const result = await reconstructed(
    await writeScan(scratchFolder(), { ...cone, stated: { values: 'counts' }, images: { projections } }),
  );
  expect(result.found.air / openBeam).toBeCloseTo(1, 2);
  expect(result.warnings.join()).toMatch(/no flats/);
});

test('phase retrieval damps a wave by 1 + α k²', () => {
  const [columns, rows, width] = [300, 200, [3, 2]];
  const wave = (i) => Math.cos(0.4 * (i % columns) + 0.3 * Math.floor(i / columns));
  const band = {
    values: Float32Array.from({ length: rows * columns }, (_, i) => 1 + wave(i)),
    columns,
    rows: { first: 0, end: rows },
  };
  const { values } = retrievePhase(band, { first: 90, end: 110 }, width);
  for (const column of [60, 127, 200]) {
    expect(values[5 * columns + column]).toBeCloseTo(1 + wave(95 * columns + column) / (1 + 1.2 ** 2 + 0.6 ** 2), 2.7);
  }
});

test('water becomes 0 HU and air −1000', async () => {
  const result = await reconstructed(await writeScan(scratchFolder(), cone), { water: 0.02, airAttenuation: 0.001 });
  expect(result.header.valueUnit).toBe('HU');
  expect(
    relativeError(
      result.values,
      truth.map((value) => (1000 * (value - 0.02)) / 0.019),
    ),
  ).toBeLessThan(0.02);
});

/** A uniform cylinder of radius 9 about (2, −1), under a beam that hardens. */
function hardenedCylinder() {
  const integrate = (point, way) => {
    const miss = (point[0] - 2) * way[1] - (point[1] + 1) * way[0];
    return 0.08 * 2 * Math.sqrt(Math.max(0, 81 - miss ** 2));
  };
  return spoiled(faults.hardening, {
    ...cone,
    rows: 1,
    columns: 120,
    setup: { ...parallelSetup, pixel: [0.25, 0.25] },
    integrate,
  });
}

test('hardening=auto finds the polynomial of one material', async () => {
  const { found } = await reconstructed(await hardenedCylinder(), { hardening: 'auto' });
  expect(found.hardening).toEqual([1, expect.closeTo(0.5, 1)]);
});

test.each(['all', 'wavelet'])(
  'high in a wide cone, with every correction and rings=%s, a preview is that slice of the result',
  async (rings) => {
    const setup = {
      beam: 'cone',
      sourceToAxis: 40,
      sourceToDetector: 80,
      pixel: [1, 1],
      offset: [1.5, 0],
      roll: 2,
      energy: 20,
    };
    const wide = {
      setup,
      angles: evenAngles(61, 366),
      rows: 60,
      columns: 84,
      grid: { size: [40, 40, 44], spacing: [0.5, 0.5, 0.5], centre: [0, 0, 0] },
    };
    const everything = (value, place) =>
      Object.values(faults).reduce((spoilt, fault) => fault(Math.min(spoilt, 1), place) || 1, value) *
      (random.uniform() < 0.001 ? -1 : 1);
    const settings = {
      centre: 'auto',
      roll: 'auto',
      drift: [0.8, -0.5],
      zingers: true,
      defects: true,
      airPatch: 'auto',
      deltaBeta: 1e6,
      hardening: [1, 0.2],
      rings,
      water: 0.02,
    };
    const work = testWork();
    const whole = await reconstructed(await spoiled(everything, wide, 0.005), settings, { work });
    const preview = await previewSlice(whole.plan, { slice: 39 }, work);
    const above = (values) => values.map((value) => value + 1000);
    expect(relativeError(above(preview.values), above(whole.values.subarray(39 * 1600, 40 * 1600)))).toBeLessThan(1e-3);
  },
);

async function automatic(folder) {
  const { recipe, choices } = await chooseAutomatically(await openScan({ path: folder }), emptyRecipe, testWork());
  expect(choices.every((choice) => choice.reason.endsWith('.'))).toBe(true);
  const { centre, roll, ...corrections } = recipe.settings;
  expect([centre, roll].map(Number.isFinite)).toEqual([true, true]);
  return Object.keys(corrections);
}

test.each([
  ['a noise-free scan', undefined, 0, []],
  ['a noisy scan', undefined, 0.01, []],
  ['zingers', faults.zingers, 0.01, ['zingers']],
  ['a fading source', (value, { view }) => value * (1 - 0.001 * view), 0.01, ['airPatch']],
  ['stripes', (value, { column }) => value * columnGains[column] ** 0.12, 0.01, ['rings']],
])('Auto corrects only what %s calls for', async (_name, spoil, noise, expected) => {
  expect(await automatic(await spoiled(spoil, cone, noise))).toEqual(expected);
});

test('Auto corrects the cupping of one material', async () => {
  expect(await automatic(await hardenedCylinder())).toEqual(['hardening']);
});

test('Auto does not take a part that crosses the air for a drifting source', async () => {
  const object = [0, 120, 240].map((angle) => ({
    centre: [22 * Math.cos(angle / 57.3), 22 * Math.sin(angle / 57.3), 0],
    sigma: 2.5,
    peak: 0.05,
  }));
  expect(await automatic(await spoiled(undefined, { ...cone, object }, 0.005))).not.toContain('airPatch');
});
