import { expect, test } from 'vitest';
import { sharedFloats } from '../../../src/compute/task';
import { openScan } from '../../../src/formats/open-scan';
import { seededRandom } from '../../../src/math/random';
import { previewSlice } from '../../../src/workbench/preview';
import { planReconstruction } from '../../../src/workbench/reconstruct';
import { Projector, raySystemOf } from '../../../src/xray/iterative/projector';
import {
  blobs,
  coneSetup,
  evenAngles,
  parallelSetup,
  project,
  relativeError,
  sampleGrid,
  writeScan,
} from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { scratchFolder, testWork } from '../../support/work';

const grid = { size: [66, 60, 40], spacing: [0.5, 0.55, 0.6], centre: [-0.7, 0.4, 0.3] };
const plane = { size: [150, 140], spacing: [0.22, 0.24], centre: [-0.7, 0.4] };
const cone = {
  setup: { ...coneSetup, sourceToAxis: 60, sourceToDetector: 120 },
  angles: evenAngles(7, 360, 45),
  rows: 37,
  columns: 70,
  grid,
};
const helix = { ...cone.setup, pitch: 12, startZ: -12 };
const geometries = {
  cone,
  parallel: { ...cone, setup: parallelSetup },
  'curved, offset and shifting': {
    ...cone,
    setup: { ...cone.setup, detector: 'curved', offset: [3.3, -2] },
    shifts: cone.angles.map((_, view) => [view / 3, -view / 5]),
  },
  helical: { ...cone, setup: helix, rows: 14, angles: evenAngles(9, 720) },
  'fine rows': { ...cone, rows: 90, setup: { ...cone.setup, pixel: [1, 0.3] } },
  'coarse rows': { ...cone, rows: 9, setup: { ...cone.setup, pixel: [1, 4] } },
  'turned grid': { ...cone, grid: { ...grid, rotation: 25 } },
  fan: { ...cone, rows: 1, grid: plane },
  'parallel plane': { ...cone, setup: parallelSetup, rows: 1, grid: plane },
};

function projectorFor({ setup, angles, rows, columns, shifts, grid: solved }) {
  const { pixel, offset = [0, 0], pitch = 0, startZ = 0 } = setup;
  const source =
    setup.beam === 'parallel' ? undefined : { toAxis: setup.sourceToAxis, toDetector: setup.sourceToDetector };
  const geometry = {
    source,
    curved: setup.detector === 'curved',
    rows,
    columns,
    pixel,
    offset,
    roll: 0,
    shifts,
    pitch,
    startZ,
  };
  return new Projector(
    raySystemOf({ ...geometry, angles: angles.map((angle) => (angle * Math.PI) / 180) }, solved),
    testWork(),
  );
}

/** Swaps the last two axes of [outer][rows][columns]. */
const transposed = (values, rows, columns) =>
  values.map((_, i) => values[i - (i % (rows * columns)) + (i % rows) * columns + (Math.floor(i / rows) % columns)]);

test.each(Object.keys(geometries))(
  'the projector gives the analytic line integrals, and its transpose is its adjoint: %s',
  async (name) => {
    const scan = geometries[name];
    const projector = projectorFor(scan);
    const [width, height, depth = 1] = scan.grid.size;
    const [volume, back] = [0, 1].map(() => sharedFloats(projector.voxelCount));
    const [rays, other] = [0, 1].map(() => sharedFloats(scan.angles.length * projector.raysPerView));
    volume.set(transposed(sampleGrid(scan.grid), depth, width * height));
    await projector.forward(volume, rays);
    expect(relativeError(rays, transposed(project(scan), scan.rows, scan.columns))).toBeLessThan(0.015);

    const random = seededRandom(2);
    for (const values of [volume, other]) values.set(values.map(() => random.normal()));
    const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
    await projector.forward(volume, rays);
    const [forward, scale] = [dot(rays, other), Math.sqrt((dot(rays, rays) * dot(other, other)) / rays.length)];
    await projector.backward(other, back);
    expect(Math.abs(dot(volume, back) - forward) / scale).toBeLessThan(1e-4);
  },
);

const small = { size: [30, 30, 18], spacing: [1, 1, 1], centre: [0, 0, 0] };
const coarse = { setup: { ...coneSetup, pixel: [2, 2] }, angles: evenAngles(21), rows: 20, columns: 34, grid: small };

test.each([
  ['sirt', {}, coarse],
  ['cgls', {}, coarse],
  ['os-sart', {}, { ...coarse, setup: { ...coarse.setup, roll: 3, offset: [1.4, 0] } }],
  ['tv', { iterations: 80, weight: 1e-4 }, { ...coarse, setup: { beam: 'parallel', pixel: [1, 1] } }],
  [
    'os-sart',
    {},
    {
      ...coarse,
      rows: 8,
      angles: evenAngles(90, 1080),
      setup: { ...coarse.setup, detector: 'curved', pitch: -8, startZ: 12 },
    },
  ],
])('%s finds the object (%#)', async (method, settings, scan) => {
  const { values } = await reconstructed(await writeScan(scratchFolder(), scan), settings, { method });
  expect(relativeError(values, sampleGrid(small))).toBeLessThan(0.1);
});

const fan = {
  setup: { ...coneSetup, beam: 'fan' },
  angles: evenAngles(11),
  rows: 1,
  columns: 64,
  grid: { size: [60, 60], spacing: [0.5, 0.5], centre: [0, 0] },
};

test.each(['sirt', 'cgls', 'os-sart', 'tv'])(
  '%s beats fbp on few views, whatever the unit of length, the scale or the threads',
  async (method) => {
    const folder = await writeScan(scratchFolder(), fan);
    const { values } = await reconstructed(folder, { iterations: 40 }, { method });
    expect(relativeError(values, sampleGrid(fan.grid))).toBeLessThan(
      0.85 * relativeError((await reconstructed(folder)).values, sampleGrid(fan.grid)),
    );

    const tiny = 1 / 1024;
    const setup = { beam: 'fan', sourceToAxis: 200 * tiny, sourceToDetector: 400 * tiny, pixel: [tiny, tiny] };
    const scaled = {
      ...fan,
      setup,
      grid: { ...fan.grid, spacing: [tiny / 2, tiny / 2] },
      images: { projections: project(fan).map((value) => 8 * value) },
    };
    const other = await reconstructed(
      await writeScan(scratchFolder(), scaled),
      { iterations: 40 },
      { method, work: testWork({ threads: 3 }) },
    );
    expect(
      relativeError(
        other.values.map((value) => (value * tiny) / 8),
        values,
      ),
    ).toBeLessThan(1e-5);
  },
);

test('a region that cuts the object has the right values, and a preview says what it is', async () => {
  const folder = await writeScan(scratchFolder(), coarse);
  const region = { size: [10, 9, 3], spacing: [1, 1, 1], centre: [4, -2.5, 1] };
  const work = testWork();
  const { values, plan } = await reconstructed(folder, { grid: region }, { method: 'os-sart', work });
  expect(relativeError(values, sampleGrid(region))).toBeLessThan(0.06);
  const preview = await previewSlice(plan, { slice: 1 }, work);
  expect(relativeError(preview.values, values.subarray(90, 180))).toBeLessThan(0.07);
  expect(preview.warnings[0]).toMatch(/^This preview/);
});

test('a watcher sees the residual fall, and stopping keeps the current image', async () => {
  const folder = await writeScan(scratchFolder(), { ...fan, object: blobs });
  const work = testWork();
  const plan = await planReconstruction(
    await openScan({ path: folder }),
    { format: 1, method: 'sirt', settings: {} },
    work,
  );
  let [shown, kept] = [undefined, undefined];
  const watcher = {
    show: (iteration) => {
      shown = iteration;
    },
    wantsStop: () => shown.residuals.length === 7,
  };
  const warnings = await plan.run(fan.grid, {
    signal: work.signal,
    watcher,
    write: async (slab) => {
      kept = slab.values.slice();
    },
  });
  expect(shown.residuals).toEqual([...shown.residuals].sort((a, b) => b - a));
  expect(warnings).toEqual(['Stopped by hand after 7 of 100 iterations.']);
  expect(relativeError(kept, (await reconstructed(folder, { iterations: 7 }, { method: 'sirt' })).values)).toBe(0);
});

test('beyond the memory allowed, it says what binning would fit', async () => {
  const work = testWork({ memoryBytes: 200_000 });
  await expect(reconstructed(await writeScan(scratchFolder(), coarse), {}, { method: 'sirt', work })).rejects.toThrow(
    /needs \d+ KB.*bin=2/,
  );
});
