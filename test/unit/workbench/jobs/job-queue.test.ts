import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { InputError } from '../../../../src/model/errors';
import { JobQueue } from '../../../../src/workbench/jobs/job-queue';
import { TimeLeft } from '../../../../src/workbench/jobs/time-left';
import { Library } from '../../../../src/workbench/library/library';
import { scratchFolder, testWork } from '../../../support/work';

function queueIn(home, resumable = []) {
  return new JobQueue({ library: new Library(home), resources: testWork(), resumable, onChange() {}, onError() {} });
}

const reaches = (queue, states) =>
  expect.poll(() => queue.list().map(({ status }) => status.state), { timeout: 30_000 }).toEqual(states);

const quick = { name: 'quick', input: z.string(), run: async (message) => ({ message }) };

const endless = {
  name: 'quick',
  async run(_input, { signal }) {
    if (!signal.aborted) await once(signal, 'abort');
    throw signal.reason;
  },
};

test('jobs run in turn, and outlive one that fails or is cancelled', async () => {
  const queue = queueIn(scratchFolder());
  const discard = vi.fn(async () => {});
  const first = queue.add({ ...endless, discard }, 'first', 'First');
  queue.add({ name: 'faulty', run: () => Promise.reject(new InputError('The disk is full.')) }, 0, 'Second');
  queue.add(quick, 'third', 'Third');
  queue.add({ ...quick, immediate: true }, 'fourth', 'Fourth');
  await reaches(queue, ['running', 'waiting', 'waiting', 'done']);

  await queue.cancel(first.id);
  await reaches(queue, ['cancelled', 'failed', 'done', 'done']);
  expect(discard).toHaveBeenCalledWith('first', expect.anything());
  expect(queue.list()[1]).toMatchObject({ canResume: false, status: { message: 'The disk is full.' } });
  await queue.close();
});

test('unfinished jobs survive a restart, and run again on request', async () => {
  const home = scratchFolder();
  const before = queueIn(home);
  before.add(quick, 'finished', 'Finished');
  const running = before.add(endless, 'was running', 'Running');
  before.add(quick, 'was waiting', 'Waiting');
  await reaches(before, ['done', 'running', 'waiting']);
  await before.close();

  const after = queueIn(home, [quick]);
  await after.recover();
  await reaches(after, ['interrupted', 'interrupted']);
  after.resume(running.id);
  await expect
    .poll(() => after.list().find(({ id }) => id === running.id).status, { timeout: 30_000 })
    .toMatchObject({ outcome: { message: 'was running' } });
  await after.close();
});

test('the time left follows the recent pace, not a slow start', () => {
  const timeLeft = new TimeLeft();
  expect(timeLeft.at(0, 0)).toBeUndefined();
  const estimates = Array.from({ length: 51 }, (_, second) => timeLeft.at(100 + second, second / 100));
  expect(estimates.at(-1)).toBeCloseTo(50);
});
