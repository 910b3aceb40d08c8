import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeNpy } from '../../../../src/formats/npy/array';
import { acousticBoundary } from '../../../../src/instruments/acoustic-boundary/instrument';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { mean } from '../../../../src/math/summaries';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const small = { alongWidth: 8, alongHeight: 6, timeStep: 8, recordSteps: 38, noise: 0, refine: 4 };
const tiny = { ...small, alongWidth: 3, alongHeight: 3, timeStep: 20, recordSteps: 14, noise: 2 };
const contrastError = (values, truth) =>
  relativeError(...[values, truth].map((map) => map.map((speed) => speed - 1.5)));

describe('the simulator', () => {
  test('is reciprocal, and silent before sound can arrive', async () => {
    const simulation = await prepareSimulation(acousticBoundary, small, testWork());
    const heard = async (time, receiver, source) =>
      (await simulation.expose(time, testWork())).response.values[28 * receiver + source];
    expect((await heard(20, 3, 11)) / (await heard(20, 11, 3))).toBeCloseTo(1, 4);
    // Faces 3 and 18 face each other across 120 mm, which takes about ten steps.
    expect(Math.abs(await heard(7, 18, 3))).toBeLessThan(1e-3 * (await heard(11, 18, 3)));
    expect((await simulation.scene(0, testWork())).time.count).toBeGreaterThan(20);
  });

  test('refuses a tank in which no wall fires', () => {
    const silent = { leftFires: false, rightFires: false, topFires: false, bottomFires: false };
    return expect(prepareSimulation(acousticBoundary, silent, testWork())).rejects.toThrow(/No wall/);
  });
});

describe('boundary-control', () => {
  test('places a fast and a slow region', async () => {
    const { folder, truth } = await simulatedBy(acousticBoundary, small);
    const { values, warnings, plan } = await reconstructed(folder, { beta: 3e-3 });
    expect(contrastError(values, truth)).toBeLessThan(0.4);
    expect(warnings).toEqual([]);
    const spectrum = (await analysisOf(plan))['Spectrum of K'];
    expect(spectrum.x.values.at(-1) / (19 * 28)).toBeCloseTo(1, 0);
    expect((await rawViewsOf(folder, {}, 3)).Tank.overlays.at(-1).points).toEqual([[-10, -60]]);
  });

  test('two firing walls give a uniform speed, and a short record is warned of', async () => {
    const partial = { ...small, object: 'uniform', speed: 1.3, topFires: false, rightFires: false };
    const resultOf = async (recordSteps) =>
      reconstructed((await simulatedBy(acousticBoundary, { ...partial, recordSteps })).folder, { harmonics: 'paper' });
    expect(mean((await resultOf(70)).values)).toBeCloseTo(1.3, 1);
    expect((await resultOf(20)).warnings.join()).toMatch(/Record for longer/);
  });

  test('both solvers agree on noisy data, and a region is a part of the whole', async () => {
    const { folder } = await simulatedBy(acousticBoundary, tiny);
    for (const name of ['response', 'sources']) await saveAsSpreadsheet(folder, name);
    const settings = { alpha: 1e-4, poleCount: 3 };
    const { values } = await reconstructed(folder, settings);
    expect(
      relativeError((await reconstructed(folder, { ...settings, solver: 'iterative' })).values, values),
    ).toBeLessThan(1e-4);
    const corner = await reconstructed(folder, { ...settings, grid: { size: [1, 1], centre: [80, -60] } });
    expect(corner.values[0]).toBeCloseTo(values[40], 5);
  });

  test('refuses a grid in another unit, unknown sources, and a wall with gaps', async () => {
    const { folder } = await simulatedBy(acousticBoundary, tiny);
    await expect(reconstructed(folder, { grid: { spacing: [40, 40] } })).rejects.toThrow(/beyond the tank/);
    await writeNpy(path.join(folder, 'lengths.npy'), [12], new Float32Array(12).fill(30));
    await expect(reconstructed(folder)).rejects.toThrow(/closed rectangle/);
    await writeNpy(
      path.join(folder, 'sources.npy'),
      [12],
      Float32Array.from({ length: 12 }, (_, face) => face + 1),
    );
    await expect(reconstructed(folder)).rejects.toThrow(/from 0 to 11/);
  });
});
