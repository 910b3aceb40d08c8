import { expect, test } from 'vitest';
import { backprojectTile } from '../../../src/compute/backprojector';
import { weightedKernels } from '../../../src/compute/weighted-backprojector';
import { withSlices } from '../../../src/model/grid';
import { wholeRange } from '../../../src/model/range';
import { evenAngles, relativeError, sampleGrid, writeScan } from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { scratchFolder, testWork } from '../../support/work';

const fan = { beam: 'fan', sourceToAxis: 40, sourceToDetector: 80, pixel: [0.5, 0.5], offset: [0.7, 0] };
const plane = { size: [40, 38], spacing: [0.6, 0.6], centre: [0.3, 0.5] };
const fanScan = (angles, changes = {}) =>
  writeScan(scratchFolder(), { setup: { ...fan, ...changes }, angles, rows: 1, columns: 150, grid: plane });
const arcFbp = async (scan, settings = {}, work = testWork()) =>
  reconstructed(await scan, settings, { method: 'arc-fbp', work });

test.each(['flat', 'curved'])('every weighting recovers a short scan on a %s detector', async (detector) => {
  const scan = fanScan(evenAngles(240, 240, 290), { detector });
  for (const settings of [
    {},
    { derivative: 'midpoint' },
    { weighting: 'noo' },
    { weighting: 'noo', derivative: 'midpoint' },
    { weighting: 'parker' },
  ]) {
    const { values, header } = await arcFbp(scan, settings);
    expect(relativeError(values, sampleGrid(plane))).toBeLessThan(0.02);
    expect(header.exactRegion).toBeUndefined();
  }
});

test.each([
  ['rising', evenAngles(171, 171, 200)],
  ['falling', evenAngles(171, -171, 10)],
  [
    'uneven, wrapped and repeated',
    [...evenAngles(171, 171, 200), 250].map((angle, i) => (angle + (i % 170 ? 0.3 * Math.sin(angle) : 0)) % 360),
  ],
])('170° of %s angles are exact on the arc’s side of the chord, which the result outlines', async (_, angles) => {
  const height = ([x, y]) => x * Math.cos((285 * Math.PI) / 180) + y * Math.sin((285 * Math.PI) / 180);
  const chord = 40 * Math.cos((85 * Math.PI) / 180);
  const inside = sampleGrid(plane, (point) => Number(height(point) > chord));
  const errorInside = (values) =>
    relativeError(...[values, sampleGrid(plane)].map((all) => all.filter((_, i) => inside[i])));
  const scan = fanScan(angles);
  const { values, header, warnings } = await arcFbp(scan);
  expect(errorInside(values)).toBeLessThan(0.02);
  expect(errorInside((await arcFbp(scan, { weighting: 'parker' })).values)).toBeGreaterThan(0.1);
  expect(Math.min(...header.exactRegion.map(height))).toBeCloseTo(chord, 3);
  expect(warnings.join()).toContain('exact only in the outlined region');
});

test('the views from 18.66° to 194.25° of 220° count fully for (100, −50), and the others half', () => {
  const radians = (angle) => (angle * Math.PI) / 180;
  const space = {
    kernel: 'addSlice',
    size: [1, 1, 1],
    origin: [100, -50, 0],
    perColumn: [1, 0],
    perRow: [0, 1],
    perSlice: 1,
    radius: 200,
    inverseSourceDistance: 1 / 500,
    columnsPerLength: 0.01,
    linesPerLength: 1,
  };
  const kernels = weightedKernels({ weighting: 'chords', curved: false, firstAngle: 0, lastAngle: radians(220) });
  const weightOf = (from) => {
    // Seen from 0°, the point's R / L is 1.25.
    const poses = Float32Array.of(1, 0, 4, 0, radians(from), radians(from + 1), 0);
    const slab = { values: new Float32Array(1), slices: wholeRange(1), isEmpty: true };
    const views = { values: new Float32Array(8).fill(1), poses, columns: 8, lines: wholeRange(1) };
    backprojectTile(space, views, { columns: wholeRange(1), rows: wholeRange(1) }, slab, kernels);
    return slab.values[0] / 1.25 / radians(1);
  };
  for (const [from, weight] of [
    [5, 0.5],
    [18, 0.67],
    [100, 1],
    [194, 0.625],
    [210, 0.5],
  ])
    expect(weightOf(from)).toBeCloseTo(weight, 2);
});

test.each(['flat', 'curved'])(
  'a cone on a rolled %s detector gives the object, whatever the slabs',
  async (detector) => {
    const grid = { size: [26, 25, 20], spacing: [0.9, 0.9, 0.8], centre: [0.3, 0.5, 0.4], rotation: 20 };
    const setup = {
      beam: 'cone',
      detector,
      sourceToAxis: 200,
      sourceToDetector: 400,
      pixel: [1, 1],
      offset: [0.4, 1],
      roll: 1.5,
      startZ: 0.5,
    };
    const scan = writeScan(scratchFolder(), { setup, angles: evenAngles(100, 200, 30), rows: 44, columns: 64, grid });
    const whole = await arcFbp(scan, { derivative: 'midpoint' });
    expect(relativeError(whole.values, sampleGrid(grid))).toBeLessThan(0.04);
    const streamed = await arcFbp(scan, { derivative: 'midpoint' }, testWork({ threads: 1, memoryBytes: 900_000 }));
    expect(streamed.slabs).toBeGreaterThan(whole.slabs);
    expect(relativeError(streamed.values, whole.values)).toBeLessThan(1e-5);
    const slice = await arcFbp(scan, { derivative: 'midpoint', grid: withSlices(grid, { first: 13, end: 14 }) });
    expect(relativeError(slice.values, whole.values.subarray(13 * 650, 14 * 650))).toBeLessThan(1e-4);
  },
);

test('it says when nothing is exact, and refuses a parallel beam', async () => {
  expect((await arcFbp(fanScan(evenAngles(60, 60)))).warnings.join()).toContain('too little for any part');
  await expect(arcFbp(fanScan(evenAngles(60), { beam: 'parallel' }))).rejects.toThrow('Use fbp');
});
