import { describe, expect, test } from 'vitest';
import { GalerkinModel } from '../../../../src/instruments/diffuse-optical/galerkin-model';
import { diffuseOptical } from '../../../../src/instruments/diffuse-optical/instrument';
import { uniformReadings } from '../../../../src/instruments/diffuse-optical/light';
import { galerkinParameters, withDefaults } from '../../../../src/instruments/diffuse-optical/parameters';
import { slabControls } from '../../../../src/instruments/diffuse-optical/simulator/controls';
import { diffuseLight } from '../../../../src/instruments/diffuse-optical/simulator/finite-volumes';
import { tissueOf } from '../../../../src/instruments/diffuse-optical/simulator/tissue';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { timesVector } from '../../../../src/math/dense/matrix';
import { mean } from '../../../../src/math/summaries';
import { simulatedBy, tableScan } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const setup = { length: 43, diffusion: 0.55, absorption: 0.006, sourcePower: 1, sourceWidth: 0.1, noise: 0.001 };
const modelOf = (parameters, sources) =>
  new GalerkinModel(setup, Float64Array.from(sources), withDefaults(galerkinParameters.parse(parameters)));
const departure = (values) => values.map((value) => value - setup.diffusion);

describe('the models of the light', () => {
  const lamp = { depth: 0.5, width: 0.1, power: 1 };

  test('finite volumes and Galerkin’s method read a uniform slab as its closed form does', () => {
    const uniform = tissueOf(slabControls.parse({ thicknesses: [43], diffusions: [0.55] }));
    const galerkin = modelOf({}, [0.5]).predict(new Float64Array(40)).readings;
    const exact = uniformReadings(setup, 0.5);
    for (const readings of [diffuseLight(uniform, lamp).readings, galerkin])
      for (const face of [0, 1]) expect(readings[face] / exact[face]).toBeCloseTo(1, 4);
  });

  test('what is not absorbed leaves by the faces', () => {
    const { density, readings } = diffuseLight(tissueOf(slabControls.parse({ ramps: [0.1] })), { ...lamp, depth: 12 });
    expect(readings[0] + readings[1] + 0.006 * 43 * mean(density)).toBeCloseTo(1, 6);
  });

  test.each(['discontinuous', 'spline'])('the Jacobian of the %s basis is that of its readings', (basis) => {
    const model = modelOf({ basis, unknowns: 'both', penalty: 1, cells: 7 }, [3, 20, 37]);
    const [point, direction] = [1, 2].map((wave) =>
      new Float64Array(model.unknowns).map((_, k) => 0.1 * Math.sin(wave * k * k)),
    );
    const [ahead, behind] = [1e-4, -1e-4].map(
      (step) => model.predict(point.map((value, k) => value + step * direction[k])).readings,
    );
    const differences = ahead.map((value, index) => (value - behind[index]) / 2e-4);
    expect(relativeError(timesVector(model.predict(point).jacobian, direction), differences)).toBeLessThan(1e-6);
  });
});

describe('galerkin-optical', () => {
  test('the discontinuous basis keeps the steps that the spline rounds', async () => {
    const { folder, truth } = await simulatedBy(diffuseOptical, { stops: 20 });
    const [broken, spline] = [await reconstructed(folder), await reconstructed(folder, { basis: 'spline' })];
    const errors = [broken, spline].map(({ values }) => relativeError(departure(values), departure(truth)));
    expect([errors[0] < 0.2, errors[1] > errors[0], broken.warnings]).toEqual([true, true, []]);
    const { Diffusion, Misfit } = await analysisOf(broken.plan);
    expect(Misfit).toBeCloseTo(0.1, 1);
    const jump = Diffusion.x.values.indexOf(Math.fround(8.6));
    const [own, rival] = Diffusion.series.map(({ values }) => values[jump] - values[jump + 1]);
    expect([own > 0.23 / 2, rival]).toEqual([true, expect.closeTo(0, 5)]);
  });

  test('the spline finds smooth bumps, with the absorption as a second unknown', async () => {
    const { folder, truth } = await simulatedBy(diffuseOptical, { preset: 'bumps' });
    const { values, header } = await reconstructed(folder, { basis: 'spline', unknowns: 'both' });
    expect(header.channels).toHaveLength(2);
    expect(relativeError(departure(values.subarray(0, 200)), departure(truth))).toBeLessThan(0.1);
    expect(mean(values.subarray(200))).toBeCloseTo(0.006, 3);
  });

  test('a profile that cannot explain the readings gets a warning', async () => {
    const { folder } = await simulatedBy(diffuseOptical, { stops: 12 });
    expect((await reconstructed(folder, { cells: 1, cellDegree: 0 })).warnings).toContainEqual(
      expect.stringMatching(/misses the readings/),
    );
  });

  test('the simulator refuses layers that do not go together', async () => {
    await expect(prepareSimulation(diffuseOptical, { ramps: [1, 2] }, testWork())).rejects.toThrow(
      /ramps has 2 values/,
    );
    await expect(prepareSimulation(diffuseOptical, { ramps: [1] }, testWork())).rejects.toThrow(/falls to 0 at 8.6/);
  });
});

describe('a lab’s own data', () => {
  const sources = [30, 5, 18, 40];
  const readings = sources.map((depth) => uniformReadings(setup, depth));
  const scanOf = (changes = {}) => tableScan('diffuse-optical', setup, { sources, readings, ...changes });

  test('a uniform slab, in any order of its sources, comes out uniform', async () => {
    expect(relativeError((await reconstructed(scanOf())).values, new Float32Array(200).fill(0.55))).toBeLessThan(1e-3);
    const { x, series } = (await rawViewsOf(scanOf()))['Over a uniform slab’s'];
    expect([[...x.values], [...series[1].values]]).toEqual([
      [5, 18, 30, 40],
      [1, 1, 1, 1],
    ]);
  });

  test('tables from a spreadsheet give the same views', async () => {
    const { folder } = await simulatedBy(diffuseOptical, { stops: 4 });
    const views = await rawViewsOf(folder);
    for (const name of ['sources', 'readings']) await saveAsSpreadsheet(folder, name);
    expect(await rawViewsOf(folder)).toEqual(views);
  });

  test.each([
    [{ sources: sources.map((depth) => 1000 * depth) }, /Give depths in mm/],
    [{ readings: readings.map((pair) => pair.toReversed()) }, /Swap the two columns/],
    [{ readings: readings.map((pair) => pair.map((reading) => 1000 * reading)) }, /one unit/],
    [{ readings: readings.with(1, [0.5, 0]) }, /holds 0/],
    [{ readings: readings.map(([front]) => front) }, /must be \[source: 4\]\[2\]/],
  ])('a fault is named (%#)', (changes, message) => expect(reconstructed(scanOf(changes))).rejects.toThrow(message));
});
