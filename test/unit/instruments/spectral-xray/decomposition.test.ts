import { describe, expect, test } from 'vitest';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { spectralXray } from '../../../../src/instruments/spectral-xray/instrument';
import { spectralControls } from '../../../../src/instruments/spectral-xray/simulator/controls';
import { projectedMasses } from '../../../../src/instruments/spectral-xray/simulator/exposure';
import { partsOf } from '../../../../src/instruments/spectral-xray/simulator/objects';
import { rowsOf } from '../../../../src/math/dense/matrix';
import { mean } from '../../../../src/math/summaries';
import { withSlices } from '../../../../src/model/grid';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const small = { columns: 33, rows: 13, pixel: 9, views: 1, photons: 1e7 };
const pixelwise = [{ alpha: 1e-6 }, { method: 'gauss-newton-materials' }] as const;
const third = (values, material) =>
  values.subarray((material * values.length) / 3, ((material + 1) * values.length) / 3);

describe('the simulator', () => {
  test('every view sees the whole mass of each material', () => {
    const controls = spectralControls.parse({ object: 'vials', diameter: 40, columns: 90, rows: 250, pixel: 0.5 });
    for (const [material, masses] of rowsOf(projectedMasses(controls, 1)).entries()) {
      const grams = partsOf(controls).reduce(
        (sum, { size: [a, b, c], densities }) => sum + (densities[material] * Math.PI * a * b * c) / 6000,
        0,
      );
      expect((masses.reduce((sum, mass) => sum + mass) * 0.05 ** 2) / grams).toBeCloseTo(1, 2);
    }
  });

  test('refuses thresholds out of order or out of reach, and warns of one that misses the K edge', async () => {
    const prepared = (controls) => prepareSimulation(spectralXray, controls, testWork());
    await expect(prepared({ thresholds: [40, 30, 60] })).rejects.toThrow(/must rise/);
    await expect(prepared({ kilovolts: 60 })).rejects.toThrow(/No photon/);
    expect((await prepared({ agent: 'Au' })).warnings.join()).toMatch(/K edge at 80.7 keV/);
  });
});

describe('the decomposition', () => {
  test.each([
    ['Gd', [20, 38, 51, 70]],
    ['Au', [25, 50, 81]],
  ])('with many photons, a pixelwise fit gives the masses of tissue, bone and %s', async (agent, thresholds) => {
    const { folder, truth } = await simulatedBy(spectralXray, { ...small, agent, thresholds, photons: 1e10 });
    const { values } = await reconstructed(folder, ...pixelwise);
    for (const material of [0, 1, 2])
      expect(relativeError(third(values, material), third(truth, material))).toBeLessThan(0.05);
  });

  test('Bregman’s rounds end at the noise whatever the weight, and beat the pixelwise fit', async () => {
    const { folder, truth } = await simulatedBy(spectralXray, { ...small, object: 'vials', photons: 3e5 });
    const noisy = relativeError((await reconstructed(folder, ...pixelwise)).values, truth);
    for (const settings of [
      { alpha: 0.5 },
      { alpha: 2 },
      { alpha: 1, regularizers: ['laplacian', 'gradient', 'splitTv'] },
    ]) {
      const { values, warnings, plan } = await reconstructed(folder, settings);
      expect(warnings).toEqual([]);
      expect((await analysisOf(plan)).Misfit).toBeLessThanOrEqual(0.625);
      expect(relativeError(values, truth)).toBeLessThan(0.8 * noisy);
    }
  });

  test('from a far start Bregman recovers, while Gauss-Newton stalls and says so', async () => {
    const { folder, truth } = await simulatedBy(spectralXray, small);
    expect(relativeError((await reconstructed(folder, { initial: 10 })).values, truth)).toBeLessThan(0.02);
    const stalled = await reconstructed(folder, { initial: 10 }, { method: 'gauss-newton-materials' });
    expect(relativeError(stalled.values, truth)).toBeGreaterThan(0.5);
    expect(stalled.warnings.join()).toMatch(/misfit is up to/);
  });

  test.each([{ update: 'linearised' }, { nonNegative: true }])(
    '%o converges, with readout noise too',
    async (settings) => {
      const { folder, truth } = await simulatedBy(spectralXray, { ...small, readoutSigma: 50 });
      const { values } = await reconstructed(folder, settings);
      expect(relativeError(values, truth)).toBeLessThan(0.03);
      expect(Math.min(...values) >= 0).toBe('nonNegative' in settings);
    },
  );

  test('says when the rounds run out', async () => {
    const { folder } = await simulatedBy(spectralXray, small);
    expect((await reconstructed(folder, { alpha: 1000, iterations: 2 })).warnings.join()).toMatch(/rounds ran out/);
  });

  test('a preview of one view is that view of the result', async () => {
    const { folder } = await simulatedBy(spectralXray, { ...small, rows: 3, views: 3 });
    const { values, plan, grid } = await reconstructed(folder);
    const layers = [];
    const write = async (slab) => void layers.push(slab.values);
    await plan.run(withSlices(grid, { first: 2, end: 3 }), { signal: testWork().signal, write });
    expect(layers[1]).toEqual(third(third(values, 1), 2));
  });

  test('slices give each vial’s density at its place', async () => {
    const controls = { preset: 'micro-ct', columns: 40, rows: 1, pixel: 0.85, views: 36, photons: 1e8 };
    const { folder } = await simulatedBy(spectralXray, controls);
    const work = testWork();
    for (const { centre, densities } of partsOf({ object: 'vials', diameter: 30, concentration: 0.05 }).filter(
      (_, part) => part % 3 === 1,
    )) {
      const grid = { size: [3, 3], spacing: [0.5, 0.5], centre: centre.slice(0, 2) };
      const { values, header } = await reconstructed(folder, { output: 'slices', grid }, { work });
      expect(header.valueUnit).toBe('g/cm³');
      expect(mean(third(values, 1))).toBeCloseTo(densities[1], 1);
      expect(mean(third(values, 2))).toBeCloseTo(densities[2], 2);
    }
  });
});

describe('a lab’s own scan', () => {
  test.each([
    [{ setup: { materials: ['water', 'I'] } }, /names 2, but data.attenuation has 3/],
    [{ setup: { thresholds: [20, 40] } }, /lists 2 bins, but data.counts has 4/],
    [{ weights: [1, 1] }, /weights lists 2 for 3 materials/],
    [{ output: 'slices' }, /needs a full set of views/],
    [{ grid: { size: [8, 8] } }, /take no grid/],
  ])('%j is refused', async (settings, message) => {
    await expect(reconstructed((await simulatedBy(spectralXray, small)).folder, settings)).rejects.toThrow(message);
  });

  test('fewer bins than materials are refused', async () => {
    const { folder } = await simulatedBy(spectralXray, { ...small, thresholds: [20, 51] });
    await expect(reconstructed(folder)).rejects.toThrow(/2 bins cannot separate 3 materials/);
  });

  test('a table in the wrong unit is named', async () => {
    const { folder } = await simulatedBy(spectralXray, small);
    const times = (factor) => (rows) => rows.map((row) => row.map((value) => value * factor));
    await saveAsSpreadsheet(folder, 'spectrum', times(0.5));
    expect((await reconstructed(folder, ...pixelwise)).warnings.join()).toMatch(/more than the open beam/);
    await saveAsSpreadsheet(folder, 'response', times(100));
    await expect(reconstructed(folder)).rejects.toThrow(/data.response .* per cent/);
  });

  test('the raw views show air as 0, and the K edge at its energy', async () => {
    const views = await rawViewsOf((await simulatedBy(spectralXray, small)).folder);
    expect(views['38 to 51 keV'].values[0]).toBeCloseTo(0, 2);
    const { x, series } = views['Spectrum, and what each bin counts of it'];
    const edge = series.find(({ label }) => label === 'Gd K edge');
    expect(x.values[edge.values.findIndex((value) => value > 0)]).toBeCloseTo(50.5, 0);
  });
});
