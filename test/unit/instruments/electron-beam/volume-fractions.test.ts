import { describe, expect, test } from 'vitest';
import { electronBeam } from '../../../../src/instruments/electron-beam/instrument';
import { gaussianLikelihood, poissonLikelihood } from '../../../../src/instruments/electron-beam/likelihoods';
import { momentsOf } from '../../../../src/instruments/electron-beam/moments';
import { beamControls } from '../../../../src/instruments/electron-beam/simulator/controls';
import { contentsOf } from '../../../../src/instruments/electron-beam/simulator/flows';
import { setupOf, tablesOf } from '../../../../src/instruments/electron-beam/simulator/machine';
import { segmentsAlong } from '../../../../src/instruments/electron-beam/simulator/section';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { matrixFromRows, zeroMatrix } from '../../../../src/math/dense/matrix';
import { seededRandom } from '../../../../src/math/random';
import { mean } from '../../../../src/math/summaries';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const small = { sources: 32, detectors: 40, rods: 1 };
const quick = { iterations: 250 };

describe('the physics', () => {
  test('the moments are those of a photopeak over an even tail', () => {
    const random = seededRandom(4);
    const left = Float64Array.from({ length: 100_000 }, () =>
      random.uniform() < 0.7 ? 60 + 2 * Math.sqrt(60) * random.normal() : 60 * random.uniform(),
    );
    const moments = momentsOf({ energies: Float64Array.of(60), photopeak: Float64Array.of(0.7), peakWidth: 2 });
    for (const [index, [moment]] of moments.entries())
      expect(Math.abs(mean(left.map((energy) => energy ** (index + 1))) / moment - 1)).toBeLessThan(0.01);
  });

  test.each([
    ['Gaussian', (measured) => gaussianLikelihood(measured, 0), [0, 1]],
    ['Poisson', poissonLikelihood, [1]],
  ])('the %s likelihood’s slopes are those of its cost', (_, likelihoodOf, materials) => {
    const tables = tablesOf(beamControls.parse({}), 5);
    const likelihood = likelihoodOf({
      signals: Float64Array.of(2e5),
      gains: Float64Array.of(0.7),
      tables,
      readoutSigma: 90,
    });
    const [slopes, spare] = [zeroMatrix(2, 1), zeroMatrix(2, 1)];
    const lengths = (material, step) =>
      matrixFromRows([7, 60].map((length, index) => [length + (index === material ? step : 0)]));
    likelihood(lengths(0, 0), slopes, spare);
    for (const material of materials) {
      const rise =
        likelihood(lengths(material, 1e-4), spare, spare) - likelihood(lengths(material, -1e-4), spare, spare);
      expect(rise / 2e-4 / slopes.values[material]).toBeCloseTo(1, 5);
    }
  });

  test.each(['bubbly', 'slug', 'stratified', 'annular'])('a %s flow holds its share of gas over time', (flow) => {
    const controls = beamControls.parse({ flow, gasShare: 30, rods: 0, speed: 13, innerRadius: 20 });
    const liquid = Array.from({ length: 150 }, (_, frame) => contentsOf(controls, frame, 1)).flatMap((contents) =>
      Array.from({ length: 20 }, (_, line) =>
        segmentsAlong(setupOf(controls).pipe, contents, [2 * line - 19, 0], [0, 1]).reduce(
          (sum, { from, to, shares }) => sum + shares[1] * (to - from),
          0,
        ),
      ),
    );
    expect(Math.abs(1 - (40 * mean(liquid)) / (Math.PI * 400) - 0.3)).toBeLessThan(0.03);
  });

  test('arcs that overlap give finite signals', async () => {
    const rings = { sources: 8, detectors: 8, sourceSpan: 360, detectorSpan: 360 };
    const { signals } = await (await prepareSimulation(electronBeam, rings, testWork())).expose(0, testWork());
    expect(signals.values.every(Number.isFinite)).toBe(true);
  });

  test('a faint beam is warned of, and a pipe that does not fit is refused', async () => {
    expect((await prepareSimulation(electronBeam, { power: 0.05 }, testWork())).warnings.join()).toMatch(
      /Under 20 photons/,
    );
    await expect(prepareSimulation(electronBeam, { innerRadius: 90 }, testWork())).rejects.toThrow(/does not fit/);
  });
});

describe('volume-fractions', () => {
  test('finds an unknown rod and a bubble, and only the box lets a pixel overfill', async () => {
    const { folder, truth } = await simulatedBy(electronBeam, small);
    for (const projection of ['twoDirection', 'closest', 'box']) {
      const { values, warnings } = await reconstructed(folder, { ...quick, projection });
      const fullest = Math.max(...values.subarray(0, 1600).map((metal, pixel) => metal + values[1600 + pixel]));
      expect(warnings).toEqual([]);
      expect(fullest > 1.001).toBe(projection === 'box');
      expect(relativeError(values, truth)).toBeLessThan(projection === 'box' ? 0.5 : 0.35);
    }
  });

  test('a series is a film, whose gas share follows the flow', async () => {
    const controls = {
      ...small,
      flow: 'slug',
      gasShare: 25,
      speed: 30,
      frames: 3,

      sourceMiddle: 30,
      detectorMiddle: 210,
    };
    const { folder, truth } = await simulatedBy(electronBeam, controls);
    const { values, header, plan } = await reconstructed(folder, quick);
    expect(header).toMatchObject({ frames: 3, time: { step: 1, unit: 'ms' } });
    expect(relativeError(values, truth)).toBeLessThan(0.4);
    const { views } = await plan.analyse({ dials: {}, slice: 0, frame: 1 }, testWork());
    const shares = views.find(({ title }) => title === 'Gas in the bore').series[0].values;
    for (const [frame, share] of shares.entries()) {
      const filled = 2 * mean(truth.subarray(3200 * frame, 3200 * (frame + 1))) * (40 * header.grid.spacing[0]) ** 2;
      expect(Math.abs(share - (100 * (Math.PI * 44.45 ** 2 - filled)) / (Math.PI * 41.4 ** 2))).toBeLessThan(4);
    }
  });

  test('the baseline shows the rod as denser than the liquid, here and beside the main method', async () => {
    const { folder } = await simulatedBy(electronBeam, small);
    const { values, header } = await reconstructed(folder, quick, { method: 'simple-poisson' });
    const at = (x, y) => values[Math.round(y / 2.25 + 19.5) * 40 + Math.round(x / 2.25 + 19.5)];
    expect(header.channels).toBeUndefined();
    expect(at(-22, -5)).toBeGreaterThan(4);
    expect(at(4, 4)).toBeLessThan(0.5);
    const { plan } = await reconstructed(folder, quick);
    expect((await analysisOf(plan, { dials: { shown: 1 } }))['simple-poisson'].values).toEqual(values);
  });
});

describe('a lab’s own scan', () => {
  test.each([
    [{ setup: { sourceRadius: 8 } }, /reaches the target/],
    [{ grid: { size: [20, 20], spacing: [1, 1] } }, /must hold the whole pipe/],
    [{ setup: { pipe: { innerRadius: 50, outerRadius: 40 } } }, /two rising radii/],
  ])('%j is refused', async (settings, message) => {
    await expect(reconstructed((await simulatedBy(electronBeam, small)).folder, settings)).rejects.toThrow(message);
  });

  test('swapped materials are named', async () => {
    const { folder } = await simulatedBy(electronBeam, small);
    await saveAsSpreadsheet(folder, 'attenuation', (rows) => rows.reverse());
    await expect(reconstructed(folder)).rejects.toThrow(/weaker absorber first/);
  });

  test('a starved scan is warned of, and rays that miss the pipe show as 0', async () => {
    const { folder } = await simulatedBy(electronBeam, { ...small, power: 0.05, noise: false });
    expect((await reconstructed(folder, { iterations: 1 })).warnings.join()).toMatch(/under 20 photons/);
    expect((await rawViewsOf(folder)).Sinogram.values[39]).toBeCloseTo(0, 3);
  });
});
