import { describe, expect, test } from 'vitest';
import { smoothBasis } from '../../../../src/instruments/laser-absorption/basis';
import { beamMatrix } from '../../../../src/instruments/laser-absorption/beams';
import { laserAbsorption } from '../../../../src/instruments/laser-absorption/instrument';
import { mapOver } from '../../../../src/instruments/shared/plane-grid';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { timesVector } from '../../../../src/math/dense/matrix';
import { multiplySparse } from '../../../../src/math/sparse';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const burners = { plume: 'burners', ringRadius: 1.2 };
const tikhonov = { method: 'tikhonov-absorption' };

describe('the model', () => {
  const grid = { size: [40, 30], spacing: [0.03, 0.05], centre: [0.1, -0.2] };
  const beams = [
    [
      [-2, -1],
      [2, 0.9],
    ],
    [
      [0.5, -3],
      [0, 3],
    ],
  ];
  const matrix = beamMatrix(beams, grid);

  test('a beam through the middle of a Gaussian gives √(2π) σ', () => {
    const gaussian = mapOver(grid, (x, y) => Math.exp(-((x - 0.25) ** 2 + y ** 2) / (2 * 0.15 ** 2)));
    expect(multiplySparse(matrix, gaussian)[1]).toBeCloseTo(Math.sqrt(2 * Math.PI) * 0.15, 2);
  });

  test.each(['radial', 'cosine'])('the %s basis is orthonormal, and the beams see it as they see its maps', (kind) => {
    const basis = smoothBasis(grid, { basis: kind, basisSize: 5, basisWidth: 1 });
    const coefficients = new Float64Array(25).map((_, k) => Math.sin(k * k));
    const [map, gains] = [basis.mapOf(coefficients), mapOver(grid, (x, y) => 1 + x * y)];
    expect(relativeError(basis.coefficientsOf(map), coefficients)).toBeLessThan(1e-12);
    const direct = multiplySparse(
      matrix,
      map.map((value, pixel) => value * gains[pixel]),
    );
    expect(relativeError(timesVector(basis.seenBy(matrix, gains), coefficients), direct)).toBeLessThan(1e-12);
  });

  test('every direction of the simulator sees the same amount of gas', async () => {
    const simulation = await prepareSimulation(
      laserAbsorption,
      { ...burners, noise: 0, noiseFloor: 0, ambient: 0 },
      testWork(),
    );
    const { values } = (await simulation.expose(0, testWork())).pathIntegrals;
    // ∫ exp(−q³ / 2) over the plane is π w² ∛2 Γ(4/3).
    const amount = 0.06 * Math.PI * (0.2 ** 2 + 0.14 ** 2) * Math.cbrt(2) * 0.89298;
    for (const first of [0, 42, 105])
      expect((0.075 * values.slice(first, first + 21).reduce((a, b) => a + b)) / amount).toBeCloseTo(1, 1);
  });
});

describe('the methods', () => {
  test.each([
    [{}, 0.2],
    [{ damping: 0.002 }, 0.1],
    [{ constraint: 'logBounded', basis: 'cosine', basisSize: 10 }, 0.15],
    [{ constraint: 'positive' }, 0.35],
  ])('bounded-absorption with %j finds two burners, and stops at the noise', async (settings, limit) => {
    const { folder, truth } = await simulatedBy(laserAbsorption, burners);
    const { values, warnings, plan } = await reconstructed(folder, settings);
    expect(relativeError(values, truth)).toBeLessThan(limit);
    expect(Math.min(...values)).toBeGreaterThanOrEqual(Math.fround(0.0003));
    expect(warnings).toEqual([]);
    const analysis = await analysisOf(plan);
    expect(analysis['Centroid x']).toBeCloseTo((-0.28 * 0.04 + 0.3 * 0.0196) / 0.0596, 1);
    const [misfits, noise] = analysis.Misfit.series.map((curve) => curve.values);
    expect(misfits.at(-2)).toBeGreaterThan(noise[0]);
  });

  test('Tikhonov goes negative and says so, and bounds mend that', async () => {
    const { folder, truth } = await simulatedBy(laserAbsorption, burners);
    const free = await reconstructed(folder, { smoothing: 1 }, tikhonov);
    const boxed = await reconstructed(folder, { smoothing: 1, constraint: 'bounded', iterations: 200 }, tikhonov);
    expect([free.warnings, boxed.warnings]).toEqual([[expect.stringMatching(/pixels are negative/)], []]);
    expect(Math.max(...boxed.values)).toBeCloseTo(0.062, 6);
    expect(relativeError(boxed.values, truth)).toBeLessThan(0.5 * relativeError(free.values, truth));
  });

  test('a run of intensities follows the engine’s power, without its blocked beams', async () => {
    const { folder, truth } = await simulatedBy(laserAbsorption, { preset: 'run-up', frames: 3, ringRadius: 1.2 });
    const { values, warnings } = await reconstructed(folder);
    expect(relativeError(values, truth)).toBeLessThan(0.2);
    expect(warnings).toEqual([expect.stringMatching(/left out: 30, 75/)]);
    const { Profiles } = await rawViewsOf(folder, {}, 2);
    expect(Profiles.series.map(({ label }) => label)).toEqual([
      '0°',
      '30°',
      '60°',
      '90°',
      '120°',
      '150°',
      'Dead or off',
    ]);
  });

  test('bounds that the gas exceeds get a warning', async () => {
    const { folder } = await simulatedBy(laserAbsorption, burners);
    expect((await reconstructed(folder, { upper: 0.02, iterations: 5 })).warnings).toEqual([
      expect.stringMatching(/misses the readings/),
    ]);
  });
});

describe('a lab’s own data', () => {
  test('tables from a spreadsheet give the same map, and a cell without a value is a dead beam', async () => {
    const { folder } = await simulatedBy(laserAbsorption, burners);
    const { values } = await reconstructed(folder, { exclude: [12] });
    await saveAsSpreadsheet(folder, 'beams');
    await saveAsSpreadsheet(folder, 'pathIntegrals', (rows) => rows.with(11, ['#NV']));
    expect((await reconstructed(folder)).values).toEqual(values);
  });

  const times = (factor) => (rows) => rows.map((row) => row.map((value) => factor * value));
  test.each([
    ['beams', times(1000), /Beam 1 .* metres/],
    ['pathIntegrals', times(1e6), /not per cent or ppm/],
    ['pathIntegrals', (rows) => rows.slice(1), /must be \[beam: 126\]/],
  ])('a fault in %s is named', async (name, change, message) => {
    const { folder } = await simulatedBy(laserAbsorption, burners);
    await saveAsSpreadsheet(folder, name, change);
    await expect(reconstructed(folder)).rejects.toThrow(message);
  });

  test('settings that do not go together are refused', async () => {
    const { folder } = await simulatedBy(laserAbsorption, burners);
    await expect(reconstructed(folder, { lower: 0.1 })).rejects.toThrow(/must lie below/);
    await expect(reconstructed(folder, { setup: { values: 'intensities' } })).rejects.toThrow(/absorptionCoefficient/);
    await expect(reconstructed(folder, { exclude: [127] })).rejects.toThrow(/the last is 126/);
  });
});
