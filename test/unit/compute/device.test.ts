import { expect, test } from 'vitest';
import { withChosenGpu } from '../../../src/compute/gpu/choice';
import { Gpu, succeeds } from '../../../src/compute/gpu/gpu';
import { hostGpu } from '../../../src/compute/gpu/host';
import { testWork } from '../../support/work';

const demand = { updates: 1e13, movedBytes: 1e9, leastBufferLength: 1, trial: () => expect.unreachable() };
const connectGpu = (listener) => ({ send: () => listener({ fault: 'there is no adapter' }), close: () => {} });
const run = async (gpu) => [gpu ? 'GPU' : 'CPU'];

test('without an adapter, auto takes the CPU in silence, and gpu is refused', async () => {
  expect(await withChosenGpu(demand, { ...testWork(), device: 'auto', connectGpu }, run)).toEqual(['CPU']);
  await expect(withChosenGpu(demand, { ...testWork(), device: 'gpu', connectGpu }, run)).rejects.toThrow(
    'The GPU cannot be used: there is no adapter. Choose the device auto or cpu.',
  );
});

test('auto does not even look for a GPU for a short job', async () => {
  const work = { ...testWork(), device: 'auto', connectGpu: () => expect.unreachable() };
  expect(await withChosenGpu({ ...demand, updates: 1e9 }, work, run)).toEqual(['CPU']);
});

test('a device that is lost during a call fails that call and all later ones', async () => {
  let lose = (_info) => {};
  const device = {
    lost: new Promise((resolve) => {
      lose = resolve;
    }),
    pushErrorScope: () => {},
    createBuffer: () => lose({ message: 'reset' }),
    popErrorScope: () => new Promise(() => {}),
  };
  const webGpu = { requestAdapter: async () => ({ limits: {}, requestDevice: async () => device }) };
  const gpu = await Gpu.open(
    (listener) => ({ send: hostGpu(async () => webGpu, listener), close: () => {} }),
    testWork().signal,
  );
  await expect(gpu.allocate('sums', 1)).rejects.toThrow('the device was lost: reset');
  expect(await succeeds(gpu.allocate('sums', 1))).toBe(false);
});
