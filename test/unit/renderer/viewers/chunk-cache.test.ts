import { expect, test } from 'vitest';
import { ChunkCache, priorities } from '../../../../renderer/viewers/volume/data/chunk-cache';
import { loadTexture } from '../../../../renderer/viewers/volume/data/texture-data';
import { splitBox } from '../../../../src/analysis/blocks';

const source = { id: 'a', revision: 0, layer: 0, levels: [[100, 20, 12]] };
const ramp = (box) => Float32Array.from(splitBox(box, [1, 1, 1]), ({ start: [x, y, z] }) => x + 100 * y + 10_000 * z);
const needOf = (priority, signal = new AbortController().signal) => ({ priority, signal, chunkSize: [8, 8, 8] });
const voxelAt = (x) => ({ start: [x, 0, 0], size: [1, 1, 1] });

function recordingCache(capacity) {
  const fetched = [];
  const cache = new ChunkCache(capacity, async (_source, _level, box) => {
    fetched.push(box.start[0]);
    await new Promise((resolve) => setTimeout(resolve));
    return ramp(box);
  });
  return { cache, fetched };
}

test('a box is put together from chunks, even when they do not all fit in the cache', async () => {
  const { cache } = recordingCache(5000);
  const box = { start: [5, 7, 3], size: [95, 13, 9] };
  expect(await cache.voxelsOf(source, needOf(priorities.visible)).read(box)).toEqual(ramp(box));
  expect(cache.bytes).toBeLessThanOrEqual(5000);
});

test('the least recently used chunk goes first, and a new revision is fetched anew', async () => {
  const { cache, fetched } = recordingCache(2 * 4 * 8 ** 3);
  for (const x of [0, 8, 0, 16, 0, 8]) await cache.voxelsOf(source, needOf(priorities.visible)).read(voxelAt(x));
  await cache.voxelsOf({ ...source, revision: 1 }, needOf(priorities.visible)).read(voxelAt(8));
  expect(fetched).toEqual([0, 8, 16, 8, 8]);
});

test('what is visible overtakes what is fetched ahead, and what is no longer needed is never fetched', async () => {
  const { cache, fetched } = recordingCache(1e6);
  const stale = new AbortController();
  const read = (x, ...need) => cache.voxelsOf(source, needOf(...need)).read(voxelAt(x));
  const reads = [0, 8, 16, 24, 32].map((x) => read(x, priorities.ahead));
  reads.push(read(40, priorities.visible, stale.signal), read(48, priorities.visible), read(48, priorities.ahead));
  stale.abort();
  await Promise.allSettled(reads);
  expect(fetched).toEqual([0, 8, 16, 24, 48, 32]);
});

test('a texture fits the graphics card, and each cell’s peak covers its neighbours', async () => {
  const levels = [
    [2049, 32, 32],
    [1025, 16, 16],
  ];
  const request = {
    source: { ...source, levels },
    box: { start: [0, 0, 0], size: levels[0] },
    mostVoxels: 1e9,
    longestSide: 2048,
    range: [2, 4],
  };
  const spot = (box) =>
    Float32Array.from(splitBox(box, [1, 1, 1]), ({ start }) => (start.join() === '8,3,12' ? 3 : Number.NaN));
  const { level, peaks, cells } = await loadTexture(request, async (_level, box) => spot(box));
  const half = 0x3800;
  expect([level, cells]).toEqual([1, [129, 2, 2]]);
  expect([...peaks.entries()].filter(([, peak]) => peak > 0)).toEqual([
    [258, half],
    [259, half],
  ]);
});
