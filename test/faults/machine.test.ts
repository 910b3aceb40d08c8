import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { tomodesk } from '../support/command';
import {
  contentOf,
  faultSwitch,
  stagesIn,
  startApp,
  startCommand,
  until,
  writeTallScan,
} from '../support/faults/process';
import { scratchFolder } from '../support/work';

const machineFaults = [
  ['full disk', /\.zarr.* cannot be written: the disk is full/],
  ['read-only folder', /is on a read-only drive/],
  ['crashed worker', /A worker thread stopped/],
] as const;

async function appBench(side = 32) {
  const folder = scratchFolder();
  const [home, fault] = [path.join(folder, 'home'), faultSwitch(folder)];
  const app = await startApp(home, fault.env);
  const scan = await app.ask('library', { source: { path: await writeTallScan(path.join(folder, 'scan'), side) } });
  const volumes = async () => (await app.ask('library')).datasets.filter(({ kind }) => kind === 'volume');
  fault.set('slow disk');
  const underWay = (job) => until(async () => expect((await app.statusOf(job)).share).toBeGreaterThan(0));
  return { folder, home, fault, app, scan, volumes, underWay };
}

test.each(machineFaults)('a command tells of a %s in plain words, and leaves nothing', async (name, message) => {
  const folder = scratchFolder();
  const fault = faultSwitch(folder);
  fault.set(name);
  const args = ['reconstruct', await writeTallScan(path.join(folder, 'scan')), '--out', path.join(folder, 'out.zarr')];
  const { status, stderr } = await startCommand(args, fault.env).ended;
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readdirSync(folder).sort()).toEqual(['fault', 'scan']);
});

test.each(machineFaults)(
  'after a %s, the job says so, and both the next job and Resume work',
  async (name, message) => {
    const { home, fault, app, scan, volumes } = await appBench();
    fault.set(name);
    const failed = await app.reconstruct(scan);
    expect(await app.outcomeOf(failed)).toEqual({ state: 'failed', message: expect.stringMatching(message) });
    expect(await volumes()).toEqual([]);
    if (name !== 'read-only folder')
      await until(() => expect(readFileSync(path.join(home, 'tomodesk.log'), 'utf8')).toMatch(message));

    fault.clear();
    expect(await app.outcomeOf(await app.reconstruct(scan))).toMatchObject({ state: 'done' });
    await app.ask(`jobs/${failed.id}/resume`, {});
    expect(await app.outcomeOf(failed)).toMatchObject({ state: 'done' });
    const [one, other] = await Promise.all((await volumes()).map(({ path }) => contentOf(path)));
    expect(one.equals(other)).toBe(true);
  },
);

test('a scan that changes during a run gives no result', async () => {
  const { app, scan, volumes, underWay } = await appBench();
  const job = await app.reconstruct(scan);
  await underWay(job);
  const file = path.join(scan.source.path, 'projections.npy');
  writeFileSync(file, readFileSync(file).fill(0, -4000 + statSync(file).size), { flag: 'r+' });
  expect(await app.outcomeOf(job)).toEqual({ state: 'failed', message: expect.stringContaining(`${file} changed`) });
  expect(await volumes()).toEqual([]);
  expect(await app.outcomeOf(await app.reconstruct(scan))).toMatchObject({ state: 'done' });
});

test('a scan that goes away during a run is named, and the run goes on once it is relinked', async () => {
  const { folder, app, scan, volumes, underWay } = await appBench();
  const job = await app.reconstruct(scan);
  await underWay(job);
  const moved = path.join(folder, 'moved');
  renameSync(scan.source.path, moved);
  const { message } = await app.outcomeOf(job);
  expect(message).toContain(scan.source.path);
  expect(message).toContain('drive is connected');

  await app.ask(`library/${scan.id}/relink`, { path: moved });
  await app.ask(`jobs/${job.id}/resume`, {});
  expect(await app.outcomeOf(job)).toMatchObject({ state: 'done' });
  tomodesk('reconstruct', moved, '--out', path.join(folder, 'unbroken.zarr'));
  expect((await contentOf((await volumes())[0].path)).equals(await contentOf(path.join(folder, 'unbroken.zarr')))).toBe(
    true,
  );
});

/** The processor time of a process, in hundredths of a second. */
function ticksOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return Number(fields[11]) + Number(fields[12]);
}

test.runIf(process.platform === 'linux').each(['fbp', 'sirt'])(
  'a second after Cancel of %s, the processor is idle',
  async (method) => {
    const { home, fault, app, scan, underWay } = await appBench(256);
    fault.clear();
    const job = await app.ask(`scans/${scan.id}/reconstruct`, { recipe: { format: 1, method, settings: {} } });
    await underWay(job);
    const cancelled = app.ask(`jobs/${job.id}/cancel`, {});
    await sleep(1000);
    const before = ticksOf(app.pid);
    await sleep(1000);
    // A busy core would add 100.
    expect(ticksOf(app.pid) - before).toBeLessThan(30);
    await cancelled;
    expect(await app.statusOf(job)).toEqual({ state: 'cancelled' });
    expect(readdirSync(path.join(home, 'results'))).toEqual([]);
  },
);

test('two programs share a library, and neither takes the other’s running job', async () => {
  const { home, app, scan, volumes, underWay } = await appBench();
  const job = await app.reconstruct(scan);
  await underWay(job);
  const other = await startApp(home);
  expect(await other.ask('jobs')).toEqual([]);
  const outcomes = await Promise.all([app.outcomeOf(job), other.outcomeOf(await other.reconstruct(scan))]);
  expect(outcomes).toMatchObject([{ state: 'done' }, { state: 'done' }]);
  const results = await volumes();
  expect(results).toHaveLength(2);
  expect(tomodesk('measure', 'statistics', results[0].path).status).toBe(0);
  expect(stagesIn(path.join(home, 'results'))).toEqual([]);
});
