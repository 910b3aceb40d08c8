import { expect, test } from 'vitest';
import { openScan } from '../../../src/formats/open-scan';
import { mean } from '../../../src/math/summaries';
import { previewSlice } from '../../../src/workbench/preview';
import { planReconstruction } from '../../../src/workbench/reconstruct';
import { coneSetup, evenAngles, parallelSetup, relativeError, sampleGrid, writeScan } from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { analysisOf } from '../../support/views';
import { scratchFolder, testWork } from '../../support/work';

const tissue = 0.02;
const body = [0.5, -0.3, 0, 12];
const implants = [
  [-5, 1, 0.5, 1.6],
  [5, -2, 0.5, 1.4],
];

function chord([x, y, z, radius], point, way) {
  const apart = [x - point[0], y - point[1], z - point[2]];
  const along = apart[0] * way[0] + apart[1] * way[1] + apart[2] * way[2];
  return 2 * Math.sqrt(Math.max(0, radius ** 2 + along ** 2 - Math.hypot(...apart) ** 2));
}

/** A ball of tissue, with two balls of metal that absorb one half of the beam more than the other. */
function integrate(point, way) {
  const metal = chord(implants[0], point, way) + chord(implants[1], point, way);
  return tissue * chord(body, point, way) - Math.log((Math.exp(-0.8 * metal) + Math.exp(-0.25 * metal)) / 2);
}

async function implanted(beam, setup = {}) {
  const axes = beam === 'fan' ? 2 : 3;
  const grid = { size: [56, 54, 8].slice(0, axes), spacing: Array(axes).fill(0.5), centre: Array(axes).fill(0) };
  const machine = beam === 'parallel' ? parallelSetup : { ...coneSetup, beam };
  const scan = {
    setup: { ...machine, offset: [0, 0], ...setup },
    angles: evenAngles(72),
    rows: axes === 3 ? 14 : 1,
    columns: 60,
  };
  return { grid, folder: await writeScan(scratchFolder(), { ...scan, grid, integrate }) };
}

function meanNear({ values, grid }, [atX, atY], radius) {
  const near = sampleGrid(grid, ([x, y, z]) => Number(Math.hypot(x - atX, y - atY, z - 0.5) < radius));
  return mean(values.filter((_, i) => near[i]));
}

const bandError = (result) => Math.abs(meanNear(result, [0, -0.5], 1) - tissue);
const planOf = async (folder, method, settings = {}, work = testWork()) =>
  planReconstruction(await openScan({ path: folder }), { format: 1, method, settings }, work);

test.each([
  ['metal-linear', 'cone', 0.3, {}],
  ['metal-nmar', 'cone', 0.3, {}],
  ['metal-hardening', 'fan', 0.8, {}],
  ['metal-tv', 'fan', 0.5, {}],
  ['metal-variational', 'fan', 0.5, {}],
  ['metal-variational', 'fan', 0.5, { solver: 'preconditioned' }],
])('%s lifts the dark band between two implants in a %s beam, to %f: %j', async (method, beam, share, settings) => {
  const { folder } = await implanted(beam);
  const [before, after] = [await reconstructed(folder), await reconstructed(folder, settings, { method })];
  expect(bandError(before)).toBeGreaterThan(0.2 * tissue);
  expect(bandError(after)).toBeLessThan(share * bandError(before));
  expect(meanNear(after, implants[0], 1) > 10 * tissue).toBe(method !== 'metal-tv');
});

test.each(['parallel', 'cone'])('thin slabs give the volume of one thick slab in a %s beam', async (beam) => {
  const { folder } = await implanted(beam);
  const settings = { metalThreshold: 0.15, grid: { size: [56, 54, 12] } };
  const whole = await reconstructed(folder, settings, { method: 'metal-nmar' });
  const work = testWork({ memoryBytes: 1.5e6, threads: 1 });
  const split = await reconstructed(folder, settings, { method: 'metal-nmar', work });
  expect(split.slabs).toBeGreaterThan(whole.slabs);
  expect(relativeError(split.values, whole.values)).toBeLessThan(0.01);
});

test.each([
  ['metal-nmar', 'cone', {}],
  ['metal-hardening', 'fan', {}],
  ['metal-variational', 'fan', { iterations: 40 }],
  ['metal-tv', 'parallel', { iterations: 15 }],
])('the preview of %s in a %s beam is the result’s slice', async (method, beam, settings) => {
  const work = testWork();
  const { values, plan, grid } = await reconstructed((await implanted(beam)).folder, settings, { method, work });
  const slice = grid.size.length > 2 ? 5 : 0;
  const preview = await previewSlice(plan, { slice }, work);
  expect(relativeError(preview.values, values.subarray(slice * 56 * 54, (slice + 1) * 56 * 54))).toBeLessThan(0.01);
  expect(preview.warnings.join()).toMatch(/was taken for metal/);
});

test.each(['metal-nmar', 'metal-hardening', 'metal-variational'])(
  '%s reports progress, and can be cancelled',
  async (method) => {
    const plan = await planOf((await implanted('fan')).folder, method);
    const job = new AbortController();
    const onProgress = (share) => share > 0.1 && job.abort();
    const write = () => expect.unreachable();
    await expect(plan.run(plan.header.grid, { signal: job.signal, onProgress, write })).rejects.toThrow(/abort/i);
  },
);

test('stopping the model by hand keeps the image of that iteration', async () => {
  const { folder } = await implanted('fan');
  const plan = await planOf(folder, 'metal-variational');
  let [asked, kept] = [0, undefined];
  const watcher = { show() {}, wantsStop: () => ++asked === 25 };
  const write = async ({ values }) => {
    kept = values.slice();
  };
  const warnings = await plan.run(plan.header.grid, { signal: testWork().signal, watcher, write });
  expect(warnings.join()).toMatch(/Stopped by hand after 25 of 500/);
  expect(kept).toEqual((await reconstructed(folder, { iterations: 25 }, { method: 'metal-variational' })).values);
});

test('methods that do not fit say why, and a threshold is checked', async () => {
  const { folder } = await implanted('cone');
  await expect(planOf(folder, 'metal-variational')).rejects.toThrow(/its beam is a cone/);
  await expect(planOf(folder, 'metal-nmar', { setup: { pitch: 3 } })).rejects.toThrow(/helix. Use katsevich/);
  const corrected = (metalThreshold) => reconstructed(folder, { metalThreshold }, { method: 'metal-linear' });
  await expect(corrected(0.001)).rejects.toThrow(/most of the object metal/);
  expect((await corrected(9)).warnings.join()).toMatch(/No metal shows/);
});

test('the preview of fbp recommends a metal method, but only near metal', async () => {
  const adviceOn = async (folder) =>
    (await previewSlice(await planOf(folder, 'fbp'), { slice: 0 }, testWork())).warnings.join();
  const { folder, grid } = await implanted('fan');
  expect(await adviceOn(folder)).toMatch(/use metal-nmar/);
  const plain = { setup: { ...coneSetup, beam: 'fan' }, angles: evenAngles(72), rows: 1, columns: 60, grid };
  expect(await adviceOn(await writeScan(scratchFolder(), plain))).not.toMatch(/metal/);
});

test.each(['fan', 'cone'])(
  'the trace in a %s beam is as wide as the implants, which overlap in few views',
  async (beam) => {
    const plan = await planOf((await implanted(beam)).folder, 'metal-nmar');
    const analysis = await analysisOf(plan, { slice: beam === 'cone' ? 4 : 0 });
    const [trace, overlap] = analysis['Its trace'].tints.map(({ values }) => mean(values));
    expect(trace).toBeGreaterThan(5 / 30);
    expect(trace).toBeLessThan(8 / 30);
    expect(overlap).toBeGreaterThan(0);
    expect(overlap).toBeLessThan(trace / 8);
  },
);

test('the model’s energy falls, and its image explains the rays beside the metal', async () => {
  const plan = await planOf((await implanted('fan')).folder, 'metal-variational', { iterations: 200 });
  const [before, after] = [await analysisOf(plan), await analysisOf(plan, { dials: { shown: 1 } })];
  const energies = after.Energy.series[0].values;
  expect(energies.at(-1)).toBeLessThan(energies[0] / 10);
  const { values, tints } = before['Its trace'];
  const beside = (rays) => rays.filter((_, ray) => tints[0].values[ray] === 0);
  expect(relativeError(beside(after['The corrected slice, projected'].values), beside(values))).toBeLessThan(0.1);
  expect(before['Ray weights'].values.filter((weight, ray) => weight > 0 && tints[1].values[ray] > 0)).toHaveLength(0);
});
