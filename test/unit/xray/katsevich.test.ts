import { describe, expect, test } from 'vitest';
import { withSlices } from '../../../src/model/grid';
import { largestPitch } from '../../../src/xray/katsevich/helix';
import { evenAngles, relativeError, sampleGrid, writeScan } from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { scratchFolder, testWork } from '../../support/work';

/** The pitch is near the helix's radius, and the cone is 40° high. */
const setup = {
  beam: 'cone',
  sourceToAxis: 40,
  sourceToDetector: 80,
  pixel: [1.1, 1.2],
  offset: [0.3, 0],
  pitch: 36,
  startZ: -2,
};
const grid = { size: [26, 25, 18], spacing: [0.9, 0.9, 0.9], centre: [0.3, 0.5, 0.4] };
const angles = evenAngles(200, 600, -280);
const truth = sampleGrid(grid);

const helicalScan = (changes = {}, more = {}) =>
  writeScan(scratchFolder(), { setup: { ...setup, ...changes }, angles, rows: 50, columns: 64, grid, ...more });
const errorOf = async (scan, settings = {}) => relativeError((await reconstructed(await scan, settings)).values, truth);

describe.each(['flat', 'curved'])('on a %s detector', (detector) => {
  test.each([
    ['right', 'rising', 36, angles],
    ['left', 'rising', -36, angles],
    ['right', 'falling', 36, angles.map((angle) => -angle)],
    ['left', 'falling', -36, angles.map((angle) => -angle)],
  ])('a %s-handed helix with %s angles gives the object', async (_hand, _way, pitch, angles) => {
    const { values, header, warnings } = await reconstructed(await helicalScan({ detector, pitch }, { angles }));
    expect(header.provenance.recipe.method).toBe('katsevich');
    expect(warnings).toEqual([]);
    expect(relativeError(values, truth)).toBeLessThan(0.06);
  });

  test('every variant gives the object, and each that smooths does so less sharply', async () => {
    const scan = helicalScan({ detector });
    const sharpest = await errorOf(scan);
    expect(await errorOf(scan, { backprojection: 'window', windowSmoothing: 0.5 })).toBeCloseTo(sharpest, 2);
    for (const settings of [{ derivative: 'direct' }, { apodization: 'hann' }, { kappaLines: 21 }]) {
      const error = await errorOf(scan, settings);
      expect(error).toBeGreaterThan(sharpest);
      expect(error).toBeLessThan(0.15);
    }
    expect(await errorOf(scan, { halfPixelShift: false })).toBeLessThan(0.06);
  });
});

test('it is exact: rays twice as dense leave a quarter of the error', async () => {
  const slice = withSlices(grid, { first: 5, end: 6 });
  const errorAt = async (density) => {
    const more = {
      angles: evenAngles(120 * density, 360, -160),
      rows: 50 * density,
      columns: 64 * density,
      grid: slice,
    };
    const scan = await helicalScan({ pitch: -36, pixel: setup.pixel.map((side) => side / density) }, more);
    return relativeError(
      (await reconstructed(scan, { grid: { spacing: [0.5, 0.5, 0.5] } })).values,
      sampleGrid({ ...slice, spacing: [0.5, 0.5, 0.5] }),
    );
  };
  expect((await errorAt(1)) / (await errorAt(2))).toBeGreaterThan(3.5);
});

test('jittering angles, a lost view, a roll and shifts are all undone', async () => {
  const measured = angles.map((angle, view) => angle + 0.9 * Math.sin(view * view)).filter((_, view) => view !== 90);
  const shifts = measured.map((_, view) => [0.8 * Math.sin(view), 0.6 * Math.cos(3 * view)]);
  expect(await errorOf(helicalScan({ roll: 2 }, { angles: measured, shifts }))).toBeLessThan(0.06);
});

test('thin slabs, other threads and a single slice give the same values', async () => {
  const scan = await helicalScan({ detector: 'curved' });
  const whole = await reconstructed(scan);
  const streamed = await reconstructed(scan, {}, { work: testWork({ threads: 1, memoryBytes: 1_400_000 }) });
  expect(streamed.slabs).toBeGreaterThan(whole.slabs);
  expect(relativeError(streamed.values, whole.values)).toBeLessThan(1e-5);
  const slice = await reconstructed(scan, { grid: withSlices(grid, { first: 7, end: 8 }) });
  expect(relativeError(slice.values, whole.values.subarray(7 * 650, 8 * 650))).toBeLessThan(1e-4);
});

test.each([36, -36])('a voxel is right or 0 where a helix of pitch %d ends inside the object', async (pitch) => {
  const { values, warnings } = await reconstructed(await helicalScan({ pitch }, { angles: angles.slice(70) }));
  expect(warnings.join()).toContain('left at 0');
  const kept = truth.map((value, i) => (values[i] === 0 ? 0 : value));
  expect(relativeError(kept, truth)).toBeGreaterThan(0.3);
  const longer = (await reconstructed(await helicalScan({ pitch }))).values;
  expect(
    relativeError(
      values,
      longer.map((value, i) => (values[i] === 0 ? 0 : value)),
    ),
  ).toBeLessThan(0.002);
});

test('the default grid holds whole slices only', async () => {
  const {
    values,
    grid: chosen,
    warnings,
  } = await reconstructed(await helicalScan({}, { grid: undefined }), { grid: { spacing: [1, 1, 1] } });
  expect(warnings).toEqual([]);
  expect(chosen.size[2]).toBeGreaterThan(20);
  expect(relativeError(values, sampleGrid(chosen))).toBeLessThan(0.06);
});

test('too large a pitch is warned of, and wrapped angles and circles are refused', async () => {
  expect((await reconstructed(await helicalScan({}, { rows: 30 }))).warnings.join()).toContain(
    'The pitch of 36 mm is above',
  );
  await expect(
    reconstructed(await helicalScan({}, { angles: angles.map((angle) => (angle + 360) % 360) })),
  ).rejects.toThrow('count on past 360°');
  await expect(reconstructed(await helicalScan({ pitch: 0 }), {}, { method: 'katsevich' })).rejects.toThrow('Use fbp');
});

test.each([
  [true, 4, 3.1],
  [true, 64, 65.8],
  [false, 64, 59.2],
])('the largest pitch is that of Table 1 (curved: %s, %d rows)', (curved, rows, pitch) => {
  const scanner = { source: { toAxis: 570, toDetector: 1040 }, curved, rows, pixel: [1.4083, 1.3684], offset: [0, 0] };
  expect(Math.abs(largestPitch(scanner, 250) - pitch)).toBeLessThan(0.11);
});
