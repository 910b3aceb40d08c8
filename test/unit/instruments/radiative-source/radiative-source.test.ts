import { describe, expect, test } from 'vitest';
import { bukhgeimSummer, cauchySums } from '../../../../src/instruments/radiative-source/bukhgeim/contour-sums';
import {
  angularCalculus,
  tabulateFactor,
} from '../../../../src/instruments/radiative-source/bukhgeim/integrating-factor';
import { readMap } from '../../../../src/instruments/radiative-source/disc-data';
import { contoursOf, hullOf, isInHull } from '../../../../src/instruments/radiative-source/hull';
import { radiativeSource } from '../../../../src/instruments/radiative-source/instrument';
import { discControls } from '../../../../src/instruments/radiative-source/simulator/controls';
import { simulateGlow } from '../../../../src/instruments/radiative-source/simulator/glow';
import { phantomOf, propertyAt } from '../../../../src/instruments/radiative-source/simulator/phantom';
import { mapOver } from '../../../../src/instruments/shared/plane-grid';
import { mean } from '../../../../src/math/summaries';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { correlation } from '../../../support/correlation';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const ring = { arcStart: 0, arcEnd: 360, detectors: 96, directions: 64, noise: 0 };
const quick = { cells: 30, modes: 24, order: 4 };
/** Its cache keeps the ring's light from test to test. */
const work = testWork();
const ringScan = () => simulatedBy(radiativeSource, ring, work);

describe('the pieces', () => {
  test('in a uniform medium the integrating factor is −conj(z) exp(iθ)', async () => {
    const extinction = { side: 2, values: new Float64Array(4).fill(1) };
    const { exponentials } = angularCalculus(
      await work.pool.run(tabulateFactor, { extinction, directions: 4 }, work),
      2,
    );
    const [real, imaginary] = exponentials(0.3, -0.5, 1).subarray(2, 4);
    expect([Math.log(Math.hypot(real, imaginary)), Math.atan2(imaginary, real)]).toEqual(
      [0.5, -0.3].map((part) => expect.closeTo(part, 3)),
    );
  });

  test('the contour of a half disc gives back what is analytic in it', () => {
    const { whole } = contoursOf(hullOf([20, 200]), 301);
    const [x, y] = [-0.2, 0.5];
    const squares = whole.points.map((part, at, all) =>
      at % 2 ? 2 * all[at - 1] * part : part ** 2 - all[at + 1] ** 2,
    );
    expect(
      relativeError(cauchySums(whole, squares, Float64Array.of(x, y), true), [x * x - y * y, 2 * x * y]),
    ).toBeLessThan(1e-3);
    // J₂ = z and J₀ = −conj(z) meet ∂̄ J₀ + ∂ J₂ = 0.
    const modes = [whole.points.map((part, at) => (at % 2 ? part : -part)), whole.points.map(() => 0), whole.points];
    expect(relativeError(bukhgeimSummer(whole, modes, true)(x, y).slice(0, 6), [-x, y, 0, 0, x, y])).toBeLessThan(1e-3);
  });

  test('the simulator’s light is absorbed or leaves the disc', async () => {
    const controls = discControls.parse({ ...ring, detectors: 32, directions: 32, anisotropy: 0.2, scattering: 0.2 });
    const { radiance, mean: light } = await work.pool.run(simulateGlow, controls, work);
    const phantom = phantomOf(controls);
    const grid = { size: [200, 200], spacing: [0.1, 0.1], centre: [0, 0] };
    const integral = (density) => 400 * mean(mapOver(grid, (x, y) => (Math.hypot(x, y) < 10 ? density(x, y) : 0)));
    const emitted = integral((x, y) => propertyAt(phantom, 'source', x, y, 0.1));
    const absorbed = integral((x, y) => propertyAt(phantom, 'absorption', x, y, 0.1) * readMap(light, x / 10, y / 10));
    const outward = radiance.map(
      (value, at) => value * Math.cos((2 * Math.PI * ((at % 32) - Math.floor(at / 32) - 0.5)) / 32),
    );
    expect((absorbed + 20 * Math.PI * mean(outward)) / emitted).toBeCloseTo(1, 1.7);
  });
});

describe('bukhgeim-source', () => {
  test('a ring gives the source, once the scattering is undone', async () => {
    const { folder, truth } = await ringScan();
    const { values, warnings, plan } = await reconstructed(folder, { ...quick, modes: 12, order: 'auto' });
    expect([relativeError(values, truth) < 0.25, warnings]).toEqual([true, []]);
    const unscattered = await reconstructed(folder, { ...quick, order: 0 });
    expect(relativeError(unscattered.values, truth)).toBeGreaterThan(1.5 * relativeError(values, truth));
    const analysis = await analysisOf(plan);
    const { x, series } = analysis['Choice of the order'];
    expect(x.values[series[0].values.indexOf(Math.min(...series[0].values))]).toBe(analysis.Order);
    const profile = analysis['Profile along x'];
    const peak = profile.series[0].values.indexOf(Math.max(...profile.series[0].values));
    expect(profile.x.first + peak * profile.x.step).toBeCloseTo(-3.5, 0);
  });

  test.each(['bukhgeim-source', 'bukhgeim-source-exlog'])(
    '%s maps the hull of an arc, from a spreadsheet',
    async (method) => {
      const { folder, truth } = await ringScan();
      await saveAsSpreadsheet(folder, 'radiance', (rows) => rows.slice(0, 60));
      const { values, warnings, grid } = await reconstructed(
        folder,
        { ...quick, setup: { arc: [0, 225] } },
        { method },
      );
      const within = (gap) => mapOver(grid, (x, y) => Number(isInHull(hullOf([0, 225]), x / 10, y / 10, gap)));
      const [hull, core] = [within(0), within(0.08)];
      expect(values.filter((_, pixel) => !hull[pixel]).some(Boolean)).toBe(false);
      expect(correlation(...[values, truth].map((map) => map.filter((_, pixel) => core[pixel])))).toBeGreaterThan(0.88);
      expect(warnings).toEqual([expect.stringMatching(/roughly quantitative/)]);
    },
  );

  test('a click near a detector picks it', async () => {
    const { Absorption } = await rawViewsOf((await ringScan()).folder);
    expect(Absorption.targets[24]).toEqual({ frame: 24, shape: [[expect.closeTo(-0.33, 2), expect.closeTo(9.99, 2)]] });
  });

  test.each([
    [{ setup: { arc: [0, 2 * Math.PI] } }, /Give degrees/],
    [{ setup: { arc: [180, 540] } }, /travels into the disc/],
    [{ setup: { radius: 10_000 } }, /mean free paths .* 1\/mm/],
    [{ order: 31 }, /below the 31 modes/],
  ])('%j is refused', async (settings, message) => {
    await expect(reconstructed((await ringScan()).folder, settings)).rejects.toThrow(message);
  });
});
