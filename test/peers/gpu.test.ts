import { describe, expect, test } from 'vitest';
import { withChosenGpu } from '../../src/compute/gpu/choice';
import { coneSetup, evenAngles, parallelSetup, relativeError, writeScan } from '../support/blobs';
import { reconstructed } from '../support/reconstruct';
import { alteredGpu, softwareGpuEnvironment } from '../support/software-gpu';
import { scratchFolder, testWork } from '../support/work';

Object.assign(process.env, softwareGpuEnvironment);

const grid = { size: [31, 28, 19], spacing: [1, 1.1, 0.9], centre: [-0.7, 0.4, 0.3], rotation: 20 };
const flatGrid = { size: [31, 28], spacing: [1, 1.1], centre: [-0.7, 0.4] };
const cone = { setup: { ...coneSetup, offset: [0.3, 1] }, angles: evenAngles(30, 360, 3), rows: 40, columns: 70, grid };
const fan = {
  ...cone,
  rows: 1,
  setup: { ...coneSetup, beam: 'fan', sourceToAxis: 40, sourceToDetector: 80 },
  grid: flatGrid,
};
const scans = {
  cone,
  fan,
  parallel: { ...cone, setup: parallelSetup, angles: evenAngles(20, 180, 3) },
  'curved fan': { ...fan, setup: { ...fan.setup, detector: 'curved' } },
  'thin cone': { ...cone, grid: { ...grid, size: [31, 28, 2] } },
};
const helix = { ...cone, rows: 12, setup: { ...coneSetup, pitch: 12, startZ: -6 } };
/** 80 dB. */
const rounding = 1e-4;

async function compare(scan, method, connectGpu = alteredGpu()) {
  const folder = await writeScan(scratchFolder(), scan);
  const settings = method === 'fbp' ? {} : { iterations: 2 };
  const used = [];
  const work = { ...testWork(), device: 'gpu', connectGpu, onGpu: (name) => used.push(name) };
  const onGpu = await reconstructed(folder, settings, { method, work });
  const onCpu = await reconstructed(folder, settings, { method });
  expect(used).toHaveLength(1);
  expect(relativeError(onGpu.values, onCpu.values)).toBeLessThan(rounding);
  return { ...onGpu, added: onGpu.warnings.filter((warning) => !onCpu.warnings.includes(warning)) };
}

describe.each(['fbp', 'sirt'])('%s on the GPU gives the values of the CPU', (method) => {
  test.each(Object.keys(scans))('for a %s beam', async (name) => {
    expect((await compare(scans[name], method)).added).toEqual([]);
  });

  test('in buffers that hold a few slices and views', async () => {
    const lengths = [];
    const onRequest = (request) => {
      if (request.kind === 'allocate') lengths.push(request.length);
      return request;
    };
    const large = { ...cone, grid: { ...grid, size: [50, 50, 19] } };
    expect((await compare(large, method, alteredGpu({ adapter: { bufferBytes: 40_000 }, onRequest }))).added).toEqual(
      [],
    );
    expect(Math.max(...lengths)).toBeLessThanOrEqual(10_000);
  });

  test('when its process dies halfway', async () => {
    let reads = 0;
    const onRequest = (request, link) => {
      if (request.kind === 'read' && ++reads === 3) link.close();
      return request;
    };
    const { added } = await compare(cone, method, alteredGpu({ adapter: { bufferBytes: 40_000 }, onRequest }));
    expect(added).toEqual([expect.stringMatching(/^The GPU failed: .* The CPU did the rest/)]);
  });
});

test('the projector follows a helix', async () => {
  expect((await compare(helix, 'cgls')).added).toEqual([]);
});

test('a GPU that computes wrongly, or not at all, is refused', async () => {
  const edit = (from, to) => (request) =>
    request.kind === 'run' ? { ...request, code: request.code.replaceAll(from, to) } : request;
  await expect(compare(cone, 'fbp', alteredGpu({ onRequest: edit('zoom * zoom', 'zoom') }))).rejects.toThrow('differs');
  await expect(compare(cone, 'fbp', alteredGpu({ onRequest: edit('fract', 'nonsense') }))).rejects.toThrow(
    'cannot be used',
  );
});

describe('auto', () => {
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

  /** The trial's times are stated, not measured. */
  async function takesGpu({ updates = 1e12, movedBytes = 0, gpuSeconds = 1e-4, gpuValue = 1, isSoftware = false }) {
    const run = async (gpu) => {
      if (!gpu) return pause(20).then(() => Float32Array.of(1));
      gpu.spent.computingSeconds += gpuSeconds;
      gpu.spent.movingSeconds += 1;
      gpu.spent.movedBytes += 1e9;
      return Float32Array.of(gpuValue);
    };
    const demand = { updates, movedBytes, leastBufferLength: 1, trial: () => ({ updates: 1e9, run }) };
    const work = { ...testWork(), device: 'auto', connectGpu: alteredGpu({ adapter: { isSoftware } }) };
    return (await withChosenGpu(demand, work, async (gpu) => (gpu ? ['taken'] : []))).length > 0;
  }

  test('takes a GPU that is right and faster', async () => expect(await takesGpu({})).toBe(true));

  test.each([
    { gpuSeconds: 1e3 },
    { movedBytes: 1e16 },
    { gpuValue: 1.01 },
    { gpuValue: Number.NaN },
    { isSoftware: true },
    { updates: 1e9 },
  ])('leaves it with %o', async (change) => expect(await takesGpu(change)).toBe(false));
});
