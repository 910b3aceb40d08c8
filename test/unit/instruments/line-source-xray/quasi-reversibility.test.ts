import { describe, expect, test } from 'vitest';
import { expansionOver, railBasis } from '../../../../src/instruments/line-source-xray/basis';
import { lineSourceXray } from '../../../../src/instruments/line-source-xray/instrument';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { matrixOf, rowOf } from '../../../../src/math/dense/matrix';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const small = { object: 'emitters', topElements: 23, sideElements: 20, sources: 61, noiseLevel: 1 };
const quick = { terms: 17, tolerance: 1e-4, smoothing: 1 };
const baseline = [{ smoothing: 1 }, { method: 'zero-filled-fbp' }] as const;

describe('the basis', () => {
  const basis = railBasis(24);
  const { values, slopes, weights } = basis;
  const integral = (left, right) => weights.reduce((sum, weight, node) => sum + weight * left[node] * right[node], 0);

  test('is orthonormal, and its derivative is triangular with ones on the diagonal', () => {
    for (let m = 0; m < 24; m++) {
      for (let n = 0; n <= m; n++) {
        expect(integral(rowOf(values, m), rowOf(values, n))).toBeCloseTo(Number(m === n), 9);
        expect(integral(rowOf(values, m), rowOf(slopes, n))).toBeCloseTo(Number(m === n), 8);
      }
    }
  });

  test('expands readings that are linear along the rail so that they come back', () => {
    const coefficients = expansionOver(basis, 71)(matrixOf(71, 1, (source) => 2 + (source / 10 - 3.5))).values;
    const atOne = basis.at(Float64Array.of(1)).values;
    expect(coefficients.reduce((sum, value, term) => sum + value * atOne[term], 0)).toBeCloseTo(3, 4);
  });
});

describe('the simulator', () => {
  const upright = async (controls) => {
    const simulation = await prepareSimulation(lineSourceXray, { ...small, noiseLevel: 0, ...controls }, testWork());
    return (await simulation.expose(30, testWork())).top.values[11];
  };

  test('a ray through the middle of a bump gives its known integral', async () => {
    expect(await upright({ object: 'bump' })).toBeCloseTo(0.2 * Math.E * 0.443994, 4);
  });

  test('a drum dims an emitter in its middle by half its depth', async () => {
    const dimming = (await upright({ object: 'bump', absorber: 1 })) / (await upright({ object: 'bump' }));
    expect(dimming).toBeCloseTo(Math.exp(-0.5), 2);
  });
});

describe('quasi-reversibility', () => {
  test('finds an asymmetric object better than backprojection, and lists its peaks', async () => {
    const { folder, truth } = await simulatedBy(lineSourceXray, small);
    const { values, warnings, plan } = await reconstructed(folder, quick);
    const fromBaseline = relativeError((await reconstructed(folder, ...baseline)).values, truth);
    expect(warnings).toEqual([]);
    expect(relativeError(values, truth)).toBeLessThan(Math.min(0.3, fromBaseline));
    expect(fromBaseline).toBeLessThan(0.6);
    const [, x, y] = (await analysisOf(plan)).Peaks.rows[0];
    expect(Math.hypot(x - 0.4 * 360, y - 760 - 0.22 * 360)).toBeLessThan(45);
  });

  test('does not depend on the unit of length', async () => {
    const sized = (scale) => ({
      ...small,
      topElements: 9,
      sideElements: 8,
      railLength: 7 * scale,
      width: 2 * scale,
      height: 2 * scale,
      distance: scale,
    });
    const [one, other] = await Promise.all(
      [1, 300].map(
        async (scale) =>
          (await reconstructed((await simulatedBy(lineSourceXray, sized(scale))).folder, { terms: 8 })).values,
      ),
    );
    expect(
      relativeError(
        other.map((value) => 300 * value),
        one,
      ),
    ).toBeLessThan(1e-3);
  });

  test('allows for a known absorber, which the baseline says that it ignores', async () => {
    const { folder, truth } = await simulatedBy(lineSourceXray, { ...small, absorber: 2, noise: 'poisson' });
    expect(relativeError((await reconstructed(folder, quick)).values, truth)).toBeLessThan(0.3);
    const { values, warnings } = await reconstructed(folder, ...baseline);
    expect(relativeError(values, truth)).toBeGreaterThan(0.6);
    expect(warnings.join()).toMatch(/ignores data.attenuation/);
  });

  test('the paper’s forward differences give the object too, and an early stop is reported', async () => {
    const { folder, truth } = await simulatedBy(lineSourceXray, small);
    const { values, warnings } = await reconstructed(folder, { ...quick, scheme: 'forward', iterations: 60 });
    expect(relativeError(values, truth)).toBeLessThan(0.7);
    expect(warnings.join()).toMatch(/stopped after 60 iterations/);
  });
});

describe('a lab’s own scan', () => {
  const tiny = { topElements: 9, sideElements: 8, sources: 11 };

  test.each([
    [{ setup: { sourceHalfLength: 1.4 } }, /data.sources .* from -1.4 to 1.4 mm/],
    [{ setup: { far: 100 } }, /must be above setup.near/],
    [{ grid: { size: [64, 64] } }, /grid.size must be \[9,8\]/],
    [{ smoothing: 4 }, /odd number/],
  ])('%j is refused', async (settings, message) => {
    await expect(reconstructed((await simulatedBy(lineSourceXray, tiny)).folder, settings)).rejects.toThrow(message);
  });

  test('too few sources and too long a rail are warned of', async () => {
    const { folder } = await simulatedBy(lineSourceXray, { ...tiny, railLength: 12_000 });
    expect((await reconstructed(folder, { terms: 12 })).warnings.join()).toMatch(
      /14 tunnel widths.*11 sources are too few/,
    );
  });

  test('a side array of the wrong length is named', async () => {
    const { folder } = await simulatedBy(lineSourceXray, tiny);
    await saveAsSpreadsheet(folder, 'right', (rows) => rows.map((row) => row.slice(1)));
    await expect(reconstructed(folder)).rejects.toThrow(/data.right .* must be \[source: 11\]\[row: 8\]/);
  });

  test('the parallel sinogram is blank at the angles that meet no source', async () => {
    const { x, y, values } = (await rawViewsOf((await simulatedBy(lineSourceXray, tiny)).folder))[
      'As a parallel sinogram'
    ];
    const measured = values.filter((value, index) => index % x.count === (x.count - 1) / 2 && !Number.isNaN(value));
    expect(Math.abs(measured.length * y.step - (360 / Math.PI) * Math.atan(1400 / 760))).toBeLessThan(2);
  });
});
