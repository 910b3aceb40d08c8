import { describe, expect, test } from 'vitest';
import { geometryMatrix, lineOf } from '../../../../src/instruments/plasma-camera/chords';
import { plasmaCamera } from '../../../../src/instruments/plasma-camera/instrument';
import { harmonicImage, harmonicSignal } from '../../../../src/instruments/plasma-camera/methods/cormack';
import { radiatedPower, vesselOn } from '../../../../src/instruments/plasma-camera/vessel';
import { mapOver } from '../../../../src/instruments/shared/plane-grid';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { multiplySparse } from '../../../../src/math/sparse';
import { rectangle } from '../../../../src/model/drawing';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const crescent = { frames: 1, channels: [14], asymmetry: 0.3 };
/** Every second node of the simulator's grid. */
const coarse = { grid: { size: [29, 51], spacing: [0.08, 0.08] } };
const thinned = (truth) =>
  truth.filter((_, node) => (node % 57) % 2 === 0 && Math.floor((node % (57 * 101)) / 57) % 2 === 0);

describe('the geometry', () => {
  const grid = { size: [101, 141], spacing: [0.02, 0.02], centre: [3, 0] };
  const integral = (chord, image) => multiplySparse(geometryMatrix([chord], grid), image)[0];

  test('a toroidal chord integrates R along its hyperbola', () => {
    const tangent = [-2, 2].map((y) => [2.5, y, 0.3]);
    expect(
      integral(
        tangent,
        mapOver(grid, (radius) => radius),
      ),
    ).toBeCloseTo(2 * Math.hypot(2, 2.5) + 6.25 * Math.asinh(0.8), 9);
  });

  test('a Cormack function on an ellipse has the signal that its image gives', () => {
    const setup = { centre: [3, 0.1], radius: 0.8, elongation: 1.5 };
    const harmonic = { poloidal: 3, radial: 1, wave: 'sin' };
    const image = harmonicImage(harmonic, vesselOn(grid, setup, rectangle([2, -1.4], [4, 1.4])));
    const chord = [
      [2.1, 0, -1.2],
      [3.6, 0, 1.35],
    ];
    const signal = harmonicSignal(harmonic, lineOf(chord, setup.centre, 1.5), 0.8);
    expect(integral(chord, image) / signal).toBeCloseTo(1, 1);
  });
});

describe('the methods', () => {
  test.each([
    ['smooth-emission', {}, 0.12],
    ['smooth-emission', { smoothness: 'isotropic', coarsen: 2 }, 0.2],
    ['cormack', {}, 0.12],
    ['natural-basis', { offsets: 25, latticeAngles: 8 }, 0.15],
    ['natural-basis', { solver: 'svd' }, 0.3],
    ['projection-space', { offsets: 25 }, 0.15],
  ])('%s with %j shows a crescent, and gives its power', async (method, settings, limit) => {
    const { folder, truth } = await simulatedBy(plasmaCamera, crescent);
    const { values, plan, grid } = await reconstructed(folder, { ...coarse, ...settings }, { method });
    expect(relativeError(values, thinned(truth))).toBeLessThan(limit);
    const power = radiatedPower({ grid }, thinned(truth)) / 1000;
    expect((await analysisOf(plan))['Radiated power'] / power).toBeCloseTo(1, 1);
  });

  test('bounds keep a ring non-negative at the same misfit, and toroidal chords are used or named', async () => {
    const { folder, truth } = await simulatedBy(plasmaCamera, { preset: 'impurity-ring' });
    const [free, bounded] = [
      await reconstructed(folder, { ...coarse, nonNegative: false }),
      await reconstructed(folder, coarse),
    ];
    expect([Math.min(...free.values) < -20, Math.min(...bounded.values)]).toEqual([true, 0]);
    expect((await analysisOf(bounded.plan))['Misfit per chord']).toBeCloseTo(1, 1);
    expect(relativeError(bounded.values, thinned(truth))).toBeLessThan(0.2);
    expect((await reconstructed(folder, coarse, { method: 'cormack' })).warnings[0]).toMatch(/20 toroidal chords/);
  });

  test('a run of frames follows the mode round, on any number of threads', async () => {
    const { folder, truth } = await simulatedBy(plasmaCamera, { ...crescent, frames: 18 });
    const run = (threads) => reconstructed(folder, coarse, { work: testWork({ threads }) });
    const { values, header } = await run(2);
    expect([header.frames, header.time.step]).toEqual([18, 0.0125]);
    expect(relativeError(values, thinned(truth))).toBeLessThan(0.12);
    expect((await run(1)).values).toEqual(values);
  });

  test('a dead channel is pointed out, and a click on it mends the image', async () => {
    const { folder, truth } = await simulatedBy(plasmaCamera, { ...crescent, deadChannels: [21] });
    expect((await reconstructed(folder, coarse, { method: 'cormack' })).warnings).toEqual([
      expect.stringMatching(/bright neighbours: 21\./),
      expect.stringMatching(/does not fit the signals/),
    ]);
    const { settings } = (await rawViewsOf(folder)).Signals.actions[20];
    expect(
      relativeError((await reconstructed(folder, { ...coarse, ...settings })).values, thinned(truth)),
    ).toBeLessThan(0.12);
    expect((await rawViewsOf(folder, settings)).Chords.targets[20].settings).toEqual({ exclude: [] });
  });
});

describe('a lab’s own data', () => {
  test('tables from a spreadsheet give the same image', async () => {
    const { folder } = await simulatedBy(plasmaCamera, crescent);
    const { values } = await reconstructed(folder, coarse);
    for (const name of ['chords', 'signals', 'errors', 'camera', 'wall', 'flux']) await saveAsSpreadsheet(folder, name);
    expect((await reconstructed(folder, coarse)).values).toEqual(values);
  });

  const inMillimetres = (rows) => rows.map((row) => row.map((value) => 1000 * value));
  test.each([
    ['wall', inMillimetres, /data.wall .* metres/],
    ['chords', inMillimetres, /Chord 1 .* misses the vessel/],
    ['signals', (rows) => rows.slice(1), /data.signals .* must be \[chord: 84\]/],
    ['errors', (rows) => [[0], ...rows.slice(1)], /data.errors .* channel 1/],
    ['flux', (rows) => rows.slice(1), /data.flux .* \[Z\]\[R\]/],
  ])('a wrong %s is named', async (name, change, message) => {
    const { folder } = await simulatedBy(plasmaCamera, crescent);
    await saveAsSpreadsheet(folder, name, change);
    await expect(reconstructed(folder)).rejects.toThrow(message);
  });

  test('settings that do not go together are refused', async () => {
    const { folder } = await simulatedBy(plasmaCamera, crescent);
    await expect(reconstructed(folder, { coarsen: 3 })).rejects.toThrow(/take 1 or 2 or 4/);
    await expect(reconstructed(folder, { grid: { size: [20, 20], spacing: [0.04, 0.04] } })).rejects.toThrow(
      /span the wall/,
    );
    await expect(prepareSimulation(plasmaCamera, { aims: [80] }, testWork())).rejects.toThrow(/looks into the wall/);
  });
});
