import { expect, test } from 'vitest';
import { withChosenGpu } from '../../../src/compute/gpu/choice';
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
