import { once } from 'node:events';
import { expect, test } from 'vitest';
import { StageCache } from '../../../src/compute/stage-cache';

function twoCallers() {
  const cache = new StageCache(1000);
  const runs = [];
  const compute = ({ signal }) => {
    const run = { signal, finish: undefined };
    runs.push(run);
    return new Promise((resolve, reject) => {
      run.finish = resolve;
      once(signal, 'abort').then(() => reject(signal.reason));
    });
  };
  const callers = [new AbortController(), new AbortController()];
  const answers = callers.map(({ signal }) => cache.share('key', { signal }, compute));
  return { cache, runs, callers, answers };
}

test('callers that overlap share one computation, which outlives the first of them', async () => {
  const { cache, runs, callers, answers } = twoCallers();
  callers[0].abort(new Error('left'));
  await expect(answers[0]).rejects.toThrow('left');
  expect(runs.map(({ signal }) => signal.aborted)).toEqual([false]);
  runs[0].finish(7);
  expect([await answers[1], cache.get('key')]).toEqual([7, 7]);
});

test('a shared computation is cancelled once all of its callers have left', async () => {
  const { cache, runs, callers, answers } = twoCallers();
  for (const caller of callers) caller.abort();
  await Promise.allSettled(answers);
  expect(runs[0].signal.aborted).toBe(true);
  expect(cache.get('key')).toBeUndefined();
});
