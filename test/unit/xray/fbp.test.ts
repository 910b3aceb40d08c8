import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src/math/random';
import { previewSlice } from '../../../src/workbench/preview';
import { coneSetup, evenAngles, parallelSetup, relativeError, sampleGrid, writeScan } from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { scratchFolder, testWork } from '../../support/work';

const grid = { size: [45, 42, 19], spacing: [0.5, 0.5, 0.6], centre: [-0.7, 0.4, 0.3] };
const cone = { setup: coneSetup, angles: evenAngles(90), rows: 40, columns: 70, grid };
const random = seededRandom(5);
const shifts = cone.angles.map(() => [4 * random.uniform() - 2, 4 * random.uniform() - 2]);
const wideFan = { beam: 'fan', sourceToAxis: 35, sourceToDetector: 70, pixel: [1, 1] };
const flatGrid = { size: [45, 42], spacing: [0.5, 0.5], centre: [-0.7, 0.4] };

const scans = {
  'a cone': cone,
  'a parallel half turn': { ...cone, setup: parallelSetup, angles: evenAngles(60, 180, 33) },
  'a parallel three-quarter turn': { ...cone, setup: parallelSetup, angles: evenAngles(90, 270) },
  'a short scan that runs backward': { ...cone, angles: evenAngles(70, -200, 10) },
  'golden angles': { ...cone, angles: evenAngles(89, 89 * 111.246) },
  'a turn with its closing repeat': { ...cone, angles: evenAngles(91, 364) },
  'an offset detector': { ...cone, columns: 48, angles: evenAngles(140), setup: { ...coneSetup, offset: [-13, 2] } },
  'a rolled, shifting detector': { ...cone, shifts, setup: { ...coneSetup, roll: -5, offset: [1.3, -0.8] } },
  'a rolled, shifting parallel beam': { ...cone, rows: 46, shifts, columns: 80, setup: { ...parallelSetup, roll: 3 } },
  'a curved detector': { ...cone, setup: { ...coneSetup, detector: 'curved', offset: [0.25, 0] } },
  'oblong pixels': { ...cone, rows: 60, setup: { ...coneSetup, pixel: [1, 0.7] } },
  'a raised source': { ...cone, rows: 56, setup: { ...coneSetup, startZ: 3 } },
  'a wide fan': { ...cone, rows: 1, columns: 84, setup: wideFan, grid: flatGrid },
  'a wide curved short scan': {
    rows: 1,
    columns: 76,
    angles: evenAngles(120, 250),
    setup: { ...wideFan, detector: 'curved' },
    grid: flatGrid,
  },
  'a turned grid': { ...cone, grid: { ...grid, rotation: 30 } },
};

// Linear interpolation between pixels of a third of the smallest blob's sigma blurs it by about 2 %.
test.each(Object.keys(scans))('the object keeps its attenuation and its place with %s', async (name) => {
  const result = await reconstructed(await writeScan(scratchFolder(), scans[name]), { filter: 'ramp' });
  expect(relativeError(result.values, sampleGrid(scans[name].grid))).toBeLessThan(0.026);
  expect(result.header.valueUnit).toBe('1/mm');
});

test.each([
  [{ bin: 3 }, 0.02],
  [{ grid: { size: [20, 20, 9], spacing: [1.1, 1.1, 1.3] } }, 0.1],
  [{ grid: { size: [40, 40, 30], spacing: [0.07, 0.07, 0.07], centre: [5, -3, 1] } }, 0.01],
])('values do not depend on binning or voxel size: %j', async (settings, limit) => {
  const fine = {
    ...cone,
    rows: 101,
    columns: 200,
    angles: evenAngles(60),
    setup: { ...coneSetup, pixel: [1 / 3, 1 / 3] },
  };
  const result = await reconstructed(await writeScan(scratchFolder(), fine), { filter: 'ramp', ...settings });
  expect(relativeError(result.values, sampleGrid(result.grid))).toBeLessThan(limit);
});

test('each filter is smoother than the one before, and so is a cut-off, but all keep the total', async () => {
  const folder = await writeScan(scratchFolder(), scans['a wide fan']);
  const filters = ['ramp', 'shepp-logan', 'cosine', 'hamming', 'hann'].map((filter) => ({ filter }));
  const total = (values) => values.reduce((sum, value) => sum + value);
  let peak = Number.POSITIVE_INFINITY;
  for (const settings of [...filters, { filter: 'hann', cutoff: 0.5 }]) {
    const { values } = await reconstructed(folder, settings);
    expect(Math.max(...values)).toBeLessThan(peak);
    expect(total(values) / total(sampleGrid(flatGrid))).toBeCloseTo(1, 1.7);
    peak = Math.max(...values);
  }
});

test('the default grid covers the field of view, and what lies beyond is 0 and said to be', async () => {
  const folder = await writeScan(scratchFolder(), { ...cone, grid: undefined });
  const whole = await reconstructed(folder);
  expect(whole.grid).toEqual({ size: [70, 70, 40], spacing: [0.5, 0.5, 0.5], centre: [0, 0, 0] });
  expect(whole.values[20 * 70 * 70]).toBe(0);
  const beside = await reconstructed(folder, { grid: { size: [8, 8, 8], centre: [40, 0, 0] } });
  expect(beside.warnings.join()).toMatch(/outside the field of view/);
  const tall = await reconstructed(folder, { grid: { size: [8, 8, 50] } });
  expect(tall.warnings.join()).toMatch(/10 of the 50 slices lie beyond/);
  expect([...tall.values.subarray(0, 5 * 64), ...tall.values.subarray(45 * 64)].every((value) => value === 0)).toBe(
    true,
  );
});

describe.each(['a rolled, shifting detector', 'a curved detector', 'a rolled, shifting parallel beam'])(
  'with %s',
  (name) => {
    const noisy = (scan) => {
      const projections = Float32Array.from({ length: scan.angles.length * scan.rows * scan.columns }, () =>
        random.uniform(),
      );
      return writeScan(scratchFolder(), {
        ...scan,
        grid: { ...grid, size: [70, 66, 37], spacing: [0.5, 0.5, 0.5] },
        images: { projections },
      });
    };

    test('no bit depends on the threads or the slabs', async () => {
      const folder = await noisy(scans[name]);
      const roomy = await reconstructed(folder, {}, { work: testWork({ threads: 5 }) });
      const tight = await reconstructed(folder, {}, { work: testWork({ threads: 1, memoryBytes: 1_150_000 }) });
      expect(tight.slabs).toBeGreaterThan(roomy.slabs);
      expect(relativeError(tight.values, roomy.values)).toBe(0);
    });

    test('a region of one slice is that part of the whole', async () => {
      const work = testWork();
      const whole = await reconstructed(await noisy(scans[name]), {}, { work });
      const part = await previewSlice(
        whole.plan,
        { slice: 35, columns: { first: 3, end: 40 }, rows: { first: 30, end: 66 } },
        work,
      );
      const expected = part.values.map((_, i) => whole.values[(35 * 66 + 30 + Math.floor(i / 37)) * 70 + 3 + (i % 37)]);
      expect(relativeError(part.values, expected)).toBeLessThan(1e-4);
    });
  },
);

test('too little memory is refused with the amount needed', async () => {
  const work = testWork({ memoryBytes: 20_000 });
  await expect(reconstructed(await writeScan(scratchFolder(), cone), {}, { work })).rejects.toThrow(
    /needs \d+ KB, with 20 KB allowed/,
  );
});
