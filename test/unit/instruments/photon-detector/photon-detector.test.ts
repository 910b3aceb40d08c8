import { describe, expect, test } from 'vitest';
import { arrayShares, loopShares, responseToPhotons } from '../../../../src/instruments/photon-detector/counter';
import { photonDetector } from '../../../../src/instruments/photon-detector/instrument';
import { wigner } from '../../../../src/instruments/photon-detector/measures';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const loop = { bins: 10, probes: 15, largestMean: 196, reflectivity: 0.8, efficiency: 0.6, loopEfficiency: 0.85 };
const quick = { iterations: 20 };

describe('the physics', () => {
  test('one photon never clicks twice', () => {
    const shares = loopShares(loop, 10);
    const [none, one, two] = responseToPhotons({ shares, dark: 0 }, 1);
    expect([none + one, one, two]).toEqual(
      [1, shares.reduce((a, b) => a + b), 0].map((chance) => expect.closeTo(chance, 12)),
    );
  });

  test('in a pixel array, each further photon hits a dark pixel by their share', () => {
    const [pixels, efficiency] = [12, 0.7];
    const counter = { shares: arrayShares(efficiency, pixels), dark: 0 };
    const fresh = (clicks) => efficiency * (1 - clicks / pixels);
    for (const photons of [3, 40]) {
      const before = responseToPhotons(counter, photons);
      const after = before.map((chance, n) => chance * (1 - fresh(n)) + (before[n - 1] ?? 0) * fresh(n - 1));
      expect(relativeError(responseToPhotons(counter, photons + 1), after)).toBeLessThan(1e-9);
    }
  });

  test.each([0, 3, 60])('the Wigner function of tⁱ is a Gaussian, at the radius %i too', (radius) => {
    const t = 0.999;
    const exact = Math.exp((-radius * radius * (1 - t)) / (1 + t)) / (Math.PI * (1 + t));
    expect(
      wigner(
        new Float64Array(30_000).map((_, photon) => t ** photon),
        radius,
      ) / exact,
    ).toBeCloseTo(1, 7);
  });
});

describe('povm-newton', () => {
  test('finds a loop’s POVM, its parameters, and the negative Wigner function of one click', async () => {
    const { folder, truth } = await simulatedBy(photonDetector, loop);
    const { values, grid, plan, warnings } = await reconstructed(folder, quick);
    const [photons] = grid.size;
    const probed = (povm) => povm.filter((_, index) => index % photons <= loop.largestMean);
    expect(relativeError(probed(values), probed(truth))).toBeLessThan(0.02);
    expect([Math.min(...values), warnings]).toEqual([0, []]);
    for (const photon of [0, 7, photons - 1])
      expect(values.filter((_, index) => index % photons === photon).reduce((a, b) => a + b)).toBeCloseTo(1, 6);
    const analysis = await analysisOf(plan);
    expect([analysis.Reflectivity, analysis.Efficiency, analysis['Loop efficiency']]).toEqual(
      [80, 60, 85].map((share) => expect.closeTo(share, 0)),
    );
    expect(analysis['Mean infidelity']).toBeLessThan(0.003);
    expect(analysis['Wigner function'].series[0].values[0]).toBeLessThan(-0.02);
    expect(Math.max(...analysis.Residuals.values.map(Math.abs))).toBeLessThan(6);
  });

  test('knows a pixel array from its mean clicks', async () => {
    const { folder } = await simulatedBy(photonDetector, { preset: 'array', pixels: 8, probes: 30, largestMean: 50 });
    const analysis = await analysisOf((await reconstructed(folder, { ...quick, gamma: 1e-3 })).plan);
    expect([analysis.Efficiency, analysis.Reflectivity]).toEqual([expect.closeTo(70, 0), undefined]);
    expect(analysis['Mean infidelity']).toBeLessThan(0.03);
  });

  test.each(['both', 'second'])('with stages=%s every step descends, down to the shot noise', async (stages) => {
    const { folder } = await simulatedBy(photonDetector, loop);
    const { plan } = await reconstructed(folder, { stages, smoothing: 0, preconditioner: 'hessian', iterations: 20 });
    const objectives = [...(await analysisOf(plan)).Convergence.series[0].values];
    expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
    expect(objectives.at(-1)).toBeLessThan(loop.probes / 500_000);
  });

  test('a large problem is shared among threads, and does not depend on their number', async () => {
    const { folder } = await simulatedBy(photonDetector, {
      bins: 15,
      probes: 185,
      largestMean: 184 ** 2,
      reflectivity: 0.5,
    });
    const settings = { stageOneIterations: 1, iterations: 1, cgIterations: 3 };
    const [one, three] = await Promise.all(
      [1, 3].map((threads) => reconstructed(folder, settings, { work: testWork({ threads }) })),
    );
    expect(relativeError(three.values, one.values)).toBe(0);
    const { memoryBytes, seconds } = await one.plan.estimate(one.grid, testWork());
    expect([memoryBytes > 36 * one.values.length, seconds > 0]).toEqual([true, true]);
    await expect(reconstructed(folder, settings, { work: testWork({ memoryBytes: 2 ** 24 }) })).rejects.toThrow(
      /photonCutoff/,
    );
  });

  test('warns of a cutoff that the brightest probe passes', async () => {
    const { folder } = await simulatedBy(photonDetector, loop);
    const { warnings } = await reconstructed(folder, { iterations: 1, setup: { photonCutoff: 200 } });
    expect(warnings).toEqual([expect.stringMatching(/raise setup.photonCutoff to 280/)]);
  });
});

describe('a lab’s own data', () => {
  test('tables from a spreadsheet give the same histograms', async () => {
    const { folder } = await simulatedBy(photonDetector, { ...loop, largestMean: 150 });
    const views = await rawViewsOf(folder, {}, 5);
    for (const name of ['counts', 'meanPhotons']) await saveAsSpreadsheet(folder, name);
    expect(await rawViewsOf(folder, {}, 5)).toEqual(views);
  });

  test.each([
    [(rows) => rows.map((row, probe) => [probe + 1, ...row]), /first column .* lists the probes/],
    [(rows) => rows.with(2, rows[2].fill(0)), /Probe 3 .* no trials/],
    [(rows) => rows.with(2, rows[2].fill(-1)), /data.counts .* holds -1/],
    [(rows) => rows.slice(1), /must be \[probe: 15\]/],
  ])('a fault in the counts is named (%#)', async (change, message) => {
    const { folder } = await simulatedBy(photonDetector, loop);
    await saveAsSpreadsheet(folder, 'counts', change);
    await expect(reconstructed(folder)).rejects.toThrow(message);
  });
});
