import { describe, expect, test } from 'vitest';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { freeze, functionalOf, shakingOf } from '../../../../src/instruments/stochastic-wave/functional';
import { stochasticWave } from '../../../../src/instruments/stochastic-wave/instrument';
import { carlemanParameters } from '../../../../src/instruments/stochastic-wave/parameters';
import { seededRandom } from '../../../../src/math/random';
import { dot } from '../../../../src/math/vectors';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const small = {
  columns: 15,
  rows: 19,
  steps: 26,
  shots: 2,
  noise: 2,
  hills: [{ x: 0.52, y: 0.56, radius: 0.47, height: 2 }],
  object: 'flat',
};
const prepared = (controls) => prepareSimulation(stochasticWave, controls, testWork());

describe('the simulator', () => {
  test('far from its clamp, a flat membrane rises as F t²/2', async () => {
    const controls = { ...small, hills: [], root: 9, cap: 3, noiseCoupling: [], noise: 0, margin: 16, refine: 1 };
    const { value, slope } = await (await prepared(controls)).expose(0, testWork());
    expect(value.values.at(-5)).toBeCloseTo(1.5, 2);
    expect(slope.values[13 * 53 + 5]).toBeCloseTo(0, 6);
  });

  test('the kicks have the variance of the time step, and an unstable step is refused', async () => {
    const long = await prepared({ columns: 5, rows: 5, steps: 1000, refine: 2, recordsKicks: true });
    const { values } = (await long.expose(0, testWork())).kicks;
    expect(dot(values, values)).toBeCloseTo(1, 0.5);
    await expect(prepared({ steps: 20 })).rejects.toThrow(/Raise steps to 29/);
  });
});

describe('carleman-source', () => {
  test('the functional is symmetric, and a travelling parabola costs only its force', () => {
    const noise = (length, seed) => new Float64Array(length).map(seededRandom(seed).normal);
    const setup = { timeStep: 0.1, slopeSides: ['top'], noiseCoupling: [[2, 1, 0, 1]] };
    const grid = { size: [5, 7], spacing: [0.2, 0.3], centre: [1, 0] };
    const functionalWith = (kappa) =>
      functionalOf(grid, 4, setup, carlemanParameters.parse({ kappa, carlemanLambda: 0 }));
    const [one, other] = [noise(140, 1), noise(140, 2)];
    const { normalTimes } = freeze(functionalWith(0.5), shakingOf(functionalWith(0.5), setup, noise(3, 3)), one);
    expect(dot(one, normalTimes(other)) / dot(other, normalTimes(one))).toBeCloseTo(1, 10);

    const parabola = one.map((_, at) => (0.2 * (at % 5)) ** 2 + (0.1 * Math.floor(at / 35)) ** 2);
    const { valueAt } = freeze(functionalWith(1e-12), new Float64Array(140), new Float64Array(140).fill(2));
    expect(valueAt(parabola)).toBeCloseTo(2 ** 2 * 3 * 5 * 2.5, 6);
  });

  test('finds the shape under unknown shaking, and needs the force for it', async () => {
    const { folder, truth } = await simulatedBy(stochasticWave, { ...small, root: 5 });
    await saveAsSpreadsheet(folder, 'value');
    const settings = { paths: 2, steps: 25, iterations: 4 };
    const { values, warnings, plan } = await reconstructed(folder, settings);
    expect(relativeError(values, truth)).toBeLessThan(0.1);
    expect(warnings).toEqual([]);
    const linear = await reconstructed(folder, { paths: 0, iterations: 1, setup: { nonlinearity: {} } });
    expect(relativeError(linear.values, truth)).toBeGreaterThan(0.15);
    const [cg, adam] = (await analysisOf(plan))['Adam against CG'].series.map((curve) => curve.values);
    expect(cg.at(-1)).toBeLessThan(adam.at(-1));
    expect(adam.at(-1)).toBeLessThan(adam[0] / 2);
    await expect(reconstructed(folder, { grid: { size: [15, 20] } })).rejects.toThrow(/data.value.*15 × 20/);
    await expect(reconstructed(folder, { setup: { slopeSides: ['left'] } })).rejects.toThrow(/data.slope/);
  });

  test('uses recorded kicks, with any side blind', async () => {
    const shaken = { ...small, shots: 1, noiseCoupling: [[14, 0, 0, 0]], bottomSlopes: true, topSlopes: false };
    const errorOf = async (recordsKicks) => {
      const { folder, truth } = await simulatedBy(stochasticWave, { ...shaken, recordsKicks });
      expect('Shaking' in (await rawViewsOf(folder))).toBe(recordsKicks);
      return relativeError((await reconstructed(folder, { paths: 0, steps: 40 })).values, truth);
    };
    const recorded = await errorOf(true);
    expect(recorded).toBeLessThan(0.1);
    expect(await errorOf(false)).toBeGreaterThan(2 * recorded);
  });
});
