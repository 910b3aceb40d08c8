import { expect, test } from 'vitest';
import { Pool } from '../../../src/compute/pool';
import { StageCache } from '../../../src/compute/stage-cache';
import { defineTask } from '../../../src/compute/task';
import { createTaskRunner } from '../../../src/compute/task-runner';
import { InputError } from '../../../src/model/errors';

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const poolFor = (task) => new Pool({ threads: 3, execute: createTaskRunner([task], {}), close: async () => {} });
const { signal } = new AbortController();

test('outputs keep the order of the inputs, and progress rises to 1', async () => {
  const task = defineTask('double', (value) => pause(10 - value).then(() => 2 * value));
  const shares = [];
  expect(await poolFor(task).map(task, [1, 2, 3, 4, 5], { signal, onProgress: (share) => shares.push(share) })).toEqual(
    [2, 4, 6, 8, 10],
  );
  expect(shares).toEqual([...shares].sort());
  expect(shares.at(-1)).toBe(1);
});

test('a fault in the input stays one, and stops the inputs that have not begun', async () => {
  const begun = [];
  const task = defineTask('refuse', async (value) => {
    begun.push(value);
    if (value === 0) throw new InputError('View 0 is missing.');
    await pause(20);
  });
  await expect(poolFor(task).map(task, [0, 1, 2, 3, 4, 5], { signal })).rejects.toEqual(
    new InputError('View 0 is missing.'),
  );
  expect(begun).toEqual([0, 1, 2]);
});

test('cancelling reaches a running task', async () => {
  const job = new AbortController();
  const task = defineTask('spin', async (_, context) => {
    for (job.abort(); ; await pause(1)) context.throwIfCancelled();
  });
  await expect(poolFor(task).run(task, 0, { signal: job.signal })).rejects.toMatchObject({ name: 'AbortError' });
});

test('the cache drops what was used longest ago', () => {
  const cache = new StageCache(250);
  for (const key of ['a', 'b']) cache.set(key, key, 100);
  cache.get('a');
  cache.set('c', 'c', 100);
  expect(['a', 'b', 'c'].map((key) => cache.get(key))).toEqual(['a', undefined, 'c']);
});
