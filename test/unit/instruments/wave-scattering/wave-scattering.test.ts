import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openNpyArray, writeNpy } from '../../../../src/formats/npy/array';
import { openScan } from '../../../../src/formats/open-scan';
import { poseProblem } from '../../../../src/instruments/problem';
import { waveScattering } from '../../../../src/instruments/wave-scattering/instrument';
import { laplaceField } from '../../../../src/instruments/wave-scattering/layers/laplace-field';
import { scatteringMisfit } from '../../../../src/instruments/wave-scattering/least-squares/misfit';
import { readTraces } from '../../../../src/instruments/wave-scattering/traces';
import { seededRandom } from '../../../../src/math/random';
import { dot } from '../../../../src/math/vectors';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf } from '../../../support/views';
import { testWork } from '../../../support/work';

const small = {
  object: 'empty',
  side: 2.5,
  cells: 20,
  tank: [-1.25, 1.5, -1.5, 1.5],
  duration: 8,
  timeStep: 0.08,
  recordsTail: true,
};
const scanOf = (c) =>
  simulatedBy(waveScattering, { ...small, inclusions: [{ shape: 'bump', x: 0.3, y: -0.2, size: 1.4, c }] });
const contrastError = (values, truth) => relativeError(...[values, truth].map((map) => map.map((c) => c - 1)));
const rates = { fitMin: 2, fitMax: 6, fitLayers: 4, fitSteps: 7 };

async function tracesOf(folder) {
  const { problem } = poseProblem(await openScan({ path: folder }), { format: 1, settings: {} });
  return { data: await readTraces(problem, testWork()), setup: problem.setup };
}

describe('the models', () => {
  test('the pulse leaves the step 2π/10ω, halved by the absorbing top, and no sooner than it can arrive', async () => {
    const { folder } = await simulatedBy(waveScattering, { ...small, noise: 0 });
    const [trace] = (await rawViewsOf(folder, {}, 3)).Trace.series;
    expect(trace.values.at(-1)).toBeCloseTo(Math.PI / 74.5, 4);
    expect(Math.abs(trace.values[Math.floor(2.5 / 0.08)])).toBeLessThan(1e-5);
  });

  test('the Laplace field is the transform of the simulated wave, and its slopes are its derivatives', async () => {
    const { folder, truth } = await scanOf(2.5);
    const { tank, tail, receivers } = (await tracesOf(folder)).data;
    const { logs, slopes } = laplaceField(tank, truth, 7.45, [receivers[13]]);
    expect(relativeError(logs, tail)).toBeLessThan(0.08);
    const nudged = laplaceField(
      tank,
      truth.map((c, node) => c + (node === 180 ? 1e-5 : 0)),
      7.45,
    ).logs;
    expect((nudged[receivers[13]] - logs[receivers[13]]) / 1e-5 / slopes.values[180]).toBeCloseTo(1, 3);
  });

  test('the adjoint wave gives the gradient of the misfit', async () => {
    const { data, setup } = await tracesOf((await scanOf(2)).folder);
    const misfit = scatteringMisfit(data, setup, 2, () => {});
    const move = new Float64Array(441).map(seededRandom(1).uniform);
    const gradient = move.slice();
    const costAt = (share) =>
      misfit(
        move.map((value) => 1.2 + share * value),
        gradient,
      );
    const slope = (costAt(1e-4) - costAt(-1e-4)) / 2e-4;
    costAt(0);
    expect(dot(gradient, move) / slope).toBeCloseTo(1, 4);
  });
});

describe('the methods', () => {
  test('a fitted or a given tail gives the body, and the printed form does not', async () => {
    const { folder, truth } = await scanOf(3);
    const fitted = await reconstructed(folder, rates);
    expect(contrastError(fitted.values, truth)).toBeLessThan(0.35);
    expect(fitted.warnings).toEqual([expect.stringMatching(/not in the paper/)]);
    expect((await analysisOf(fitted.plan)).Misfit.series[0].values.at(-1)).toBeLessThan(10);
    expect(contrastError((await reconstructed(folder, { tail: 'given' })).values, truth)).toBeLessThan(0.15);
    const printed = await reconstructed(folder, { tail: 'paper', schedule: 'paper' });
    expect(contrastError(printed.values, truth)).toBeGreaterThan(0.8);
  });

  test('the layers carry the field to a lower rate', async () => {
    const { folder, truth } = await scanOf(2);
    const { values } = await reconstructed(folder, { tail: 'given', output: 'logField', sMin: 4, layers: 70 });
    expect(relativeError(values, laplaceField((await tracesOf(folder)).data.tank, truth, 4).logs)).toBeLessThan(0.1);
  });

  test('least squares finds a weak body', async () => {
    const { folder, truth } = await scanOf(1.4);
    const { values } = await reconstructed(folder, { iterations: 15 }, { method: 'wave-least-squares' });
    expect(contrastError(values, truth)).toBeLessThan(0.35);
  });

  test('refuses a tank or receivers off the grid, and noise before the arrival', async () => {
    const { folder } = await scanOf(2);
    await expect(reconstructed(folder, { setup: { tank: [-1.3, 1.5, -1.5, 1.5] } })).rejects.toThrow(
      /whole number of cells/,
    );
    await expect(reconstructed(folder, { grid: { size: [21, 21], centre: [0.125, 0] } })).rejects.toThrow(/receiver 0/);
    const { shape, read } = await openNpyArray(path.join(folder, 'traces.npy'));
    const traces = await read();
    const offset = (by) =>
      writeNpy(
        path.join(folder, 'traces.npy'),
        shape,
        traces.map((value) => value + by),
      );
    await offset(1e-6);
    expect((await reconstructed(folder, { tail: 'given', layers: 11 })).warnings.join()).toMatch(/not silent/);
    await offset(-1e-6);
    await expect(reconstructed(folder, rates)).rejects.toThrow(/not positive/);
  });
});
