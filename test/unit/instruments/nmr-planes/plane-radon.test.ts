import { describe, expect, test } from 'vitest';
import { openScan } from '../../../../src/formats/open-scan';
import { normalOf } from '../../../../src/instruments/nmr-planes/directions';
import { nmrPlanes } from '../../../../src/instruments/nmr-planes/instrument';
import { partsOf } from '../../../../src/instruments/nmr-planes/simulator/objects';
import { spectrumOf } from '../../../../src/instruments/nmr-planes/simulator/signal';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { standardDeviation } from '../../../../src/math/summaries';
import { withSlices } from '../../../../src/model/grid';
import { rawDataOf } from '../../../../src/workbench/raw-data';
import { simulatedBy, tableScan } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { blurredBall, writeVolume } from '../../../support/volumes';
import { scratchFolder, testWork } from '../../../support/work';

const beads = { preset: 'sample', directions: 300, planes: 35, planeSpacing: 0.7, slabWidth: 0.7, noise: 0 };
const voxelAt = (centre) => ({ grid: { size: [1, 1, 1], centre } });

describe('the simulator', () => {
  const positions = Float64Array.from({ length: 301 }, (_, plane) => plane - 150);

  test('every spectrum adds up to the same number of spins', () => {
    const parts = partsOf({ object: 'head', scale: 100 });
    const spins = parts.reduce((sum, { size: [a, b, c], density }) => sum + (density * Math.PI * a * b * c) / 6, 0);
    for (const normal of [normalOf(0, 0), normalOf(70, 200)]) {
      const total = spectrumOf(parts, normal, { positions, slabWidth: 3 }).reduce((sum, value) => sum + value);
      expect(total / spins).toBeCloseTo(1, 9);
    }
  });

  test('a curved field tends to a flat one', () => {
    const [parts, normal] = [partsOf({ object: 'beads', scale: 100 }), normalOf(40, 110)];
    const spectrum = (curvatureRadius) => spectrumOf(parts, normal, { positions, slabWidth: 4, curvatureRadius });
    expect(relativeError(spectrum(1e6), spectrum(undefined))).toBeLessThan(1e-3);
    expect(relativeError(spectrum(200), spectrum(undefined))).toBeGreaterThan(0.05);
  });

  test('refuses a curved field around ellipsoids', () => {
    return expect(prepareSimulation(nmrPlanes, { curvatureRadius: 900 }, testWork())).rejects.toThrow(/beads/);
  });
});

describe('plane-radon', () => {
  test.each(['filtered', 'laplacian'])('%s gives the density of an asymmetric object', async (variant) => {
    const { folder, truth } = await simulatedBy(nmrPlanes, beads);
    const { values, warnings } = await reconstructed(folder, { variant });
    expect(relativeError(values, truth)).toBeLessThan(0.15);
    expect(warnings).toEqual([]);
    expect((await reconstructed(folder, { variant, ...voxelAt([4.5, 2, 0.5]) })).values[0]).toBeCloseTo(0, 1);
  });

  test('a turned grid, and the number of threads, change no value', async () => {
    const { folder } = await simulatedBy(nmrPlanes, beads);
    const grid = { size: [9, 9, 1], spacing: [2, 2, 2], centre: [1, -2, 0.3] };
    const plain = await reconstructed(folder, { grid });
    const turned = await reconstructed(folder, { grid: { ...grid, rotation: 90 } }, { work: testWork({ threads: 1 }) });
    const expected = plain.values.map((_, i) => plain.values[(i % 9) * 9 + 8 - Math.floor(i / 9)]);
    expect(relativeError(turned.values, expected)).toBeLessThan(1e-4);
  });

  test('an object that reaches beyond the planes is right inside them, and is warned of', async () => {
    const { folder } = await simulatedBy(nmrPlanes, { ...beads, planes: 19 });
    expect((await reconstructed(folder, voxelAt([0, -1, -2]))).values[0]).toBeCloseTo(1, 1);
    expect((await reconstructed(folder)).warnings.join()).toMatch(/within 5.6 mm/);
  });

  test('the noise is as predicted, before the scan and from its data', async () => {
    const noisy = { ...beads, noise: 2 };
    const [clean, rough] = [await simulatedBy(nmrPlanes, beads), await simulatedBy(nmrPlanes, noisy)];
    const grid = { size: [16, 16, 16], spacing: [0.8, 0.8, 0.8] };
    const scan = await openScan({ path: rough.folder });
    const noiseWith = async (smoothing) => {
      const [a, b] = await Promise.all([clean, rough].map(({ folder }) => reconstructed(folder, { grid, smoothing })));
      return standardDeviation(a.values.map((value, i) => value - b.values[i]));
    };
    const { figures } = await prepareSimulation(nmrPlanes, noisy, testWork());
    expect(figures.at(-1).value / (await noiseWith(0))).toBeCloseTo(1, 1);
    const after = await rawDataOf(scan, { format: 1, settings: { smoothing: 1 } }, testWork()).overview();
    expect(Math.abs(after.figures[0].value / (await noiseWith(1)) - 1)).toBeLessThan(0.25);
  });
});

describe('a lab’s own scan folder', () => {
  const row = [0, 3, 4, 3, 0].map((area) => Math.PI * area);
  const directions = ['0,0', '90,0', '90,90'];
  const open = (tables, settings = {}) =>
    reconstructed(tableScan('nmr-planes', { planeSpacing: 1 }, { projections: [row, row, row], ...tables }), settings);

  test('gives a ball its density, from CSV tables', async () => {
    const { values, warnings } = await open({ directions, weights: [2, 2, 2] }, voxelAt([0, 0, 0]));
    expect(values[0]).toBeCloseTo(1, 5);
    expect(warnings).toEqual([]);
  });

  test.each([
    [{ direction: directions }, /has no data.directions.*data.direction is not used. Did you mean data.directions/],
    [{ directions: directions.slice(1) }, /directions.csv\) has the shape \(2, 2\), but must be \[direction: 3\]\[2\]/],
    [{ directions: ['0,0', '1.57,0', '1.57,1.57'] }, /radians/],
    [{ directions, weights: [1, -1, 1] }, /data.weights/],
  ])('names what is wrong: %#', (tables, message) => expect(open(tables)).rejects.toThrow(message));

  test('warns of directions that leave a gap', async () => {
    expect((await open({ directions: ['90,0', '90,60', '90,120'] })).warnings.join()).toMatch(/evenly/);
  });
});

test('shared azimuths give the slices of the direct sum, on any part of the grid, in less time', async () => {
  const { folder } = await simulatedBy(nmrPlanes, { ...beads, scheme: 'polar', polarAngles: 31, azimuths: 15 });
  const grid = { size: [48, 48, 3], spacing: [0.4, 0.4, 2], centre: [1, -2, 0.3], rotation: 20 };
  const work = testWork();
  const [quick, direct] = [
    await reconstructed(folder, { grid }, { work }),
    await reconstructed(folder, { grid, factorise: false }, { work }),
  ];
  expect(relativeError(quick.values, direct.values)).toBeLessThan(0.01);
  expect((await quick.plan.estimate(grid, work)).seconds).toBeLessThan(
    (await direct.plan.estimate(grid, work)).seconds / 2,
  );
  const write = async ({ values }) =>
    expect(relativeError(values, quick.values.subarray(2 * 48 * 48))).toBeLessThan(1e-4);
  await quick.plan.run(withSlices(grid, { first: 2, end: 3 }), { signal: work.signal, write });
});

test.each([undefined, 60])(
  'a stored ball gives the spectra of the ideal one, in a field of radius %s',
  async (curvatureRadius) => {
    const [work, centre] = [testWork(), [3, -2, 4]];
    const ball = (point) => blurredBall(Math.hypot(...point.map((place, axis) => place - centre[axis])), 6, 0.2);
    const stored = await writeVolume(
      scratchFolder(),
      work,
      { size: [44, 40, 36], spacing: [0.5, 0.5, 0.6] },
      (x, y, z) => ball([x, y, z]),
    );
    const controls = { ...beads, objectFile: stored.path, curvatureRadius };
    const { projections, directions } = await (await prepareSimulation(nmrPlanes, controls, work)).expose(100, work);
    const positions = Float64Array.from({ length: 35 }, (_, plane) => 0.7 * (plane - 17));
    const ideal = [{ shape: 'ellipsoid', centre, size: [12, 12, 12], density: 1 }];
    const expected = spectrumOf(ideal, normalOf(...directions.values), { positions, slabWidth: 0.7, curvatureRadius });
    expect(relativeError(projections.values, expected)).toBeLessThan(0.02);
  },
);
