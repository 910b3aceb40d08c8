import { rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openScan } from '../../src/formats/open-scan';
import { openVolume } from '../../src/formats/open-volume';
import { wholeRange } from '../../src/model/range';
import { tomodesk } from '../support/command';
import {
  contentOf,
  faultSwitch,
  moments,
  stagesIn,
  startApp,
  startCommand,
  until,
  writeTallScan,
} from '../support/faults/process';
import { scratchFolder } from '../support/work';

async function millisecondsOf(run) {
  const started = performance.now();
  await run();
  return performance.now() - started;
}

async function commandBench() {
  const folder = scratchFolder();
  const [scan, out] = [await writeTallScan(path.join(folder, 'scan')), path.join(folder, 'out.zarr')];
  const args = ['reconstruct', scan, '--out', out];
  const { env, set } = faultSwitch(folder);
  // The moments then fall among the slabs, and not mostly before the first.
  set('slow disk');
  const start = (...more) => startCommand([...args, ...more], env);
  const duration = await millisecondsOf(() => start().ended);
  const unbroken = await contentOf(out);
  rmSync(out, { recursive: true });
  return { folder, out, args, start, duration, unbroken };
}

test('a command that is killed at any moment resumes to the bits of an unbroken run', async () => {
  const { folder, out, args, start, duration, unbroken } = await commandBench();
  let spared = 0;
  for (const moment of moments(1)) {
    const { child, ended } = start();
    await sleep(moment * duration);
    child.kill('SIGKILL');
    await ended;
    for (const stage of stagesIn(folder)) {
      const staged = await openVolume(path.join(folder, stage, 'out.zarr')).catch(() => undefined);
      if (staged?.warnings.length === 0) expect((await contentOf(staged.path)).equals(unbroken)).toBe(true);
    }
    const resumed = tomodesk(...args, '--resume');
    expect(resumed.status, resumed.stderr).toBe(0);
    spared += Number(resumed.stderr.includes('Going on from slice'));
    expect((await contentOf(out)).equals(unbroken)).toBe(true);
    rmSync(out, { recursive: true });
  }
  expect(spared).toBeGreaterThan(0);
  expect(tomodesk(...args).status).toBe(0);
  expect(stagesIn(folder)).toEqual([]);
});

test.each([
  [
    'a slab that never reached the disk',
    (staged) => writeFileSync(path.join(staged, '0/1/0/0'), Buffer.alloc(4 * 32 * 32 * 64)),
  ],
  ['a pyramid that never reached the disk', (staged) => rmSync(path.join(staged, '1/0'), { recursive: true })],
])('resuming mends %s', async (_, damage) => {
  const { folder, out, args, start, unbroken } = await commandBench();
  damage(await interrupt(start(), folder));
  expect(tomodesk(...args, '--resume').status).toBe(0);
  expect((await contentOf(out)).equals(unbroken)).toBe(true);
});

test('slabs of another recipe are not resumed, and its finished result is not taken for ours', async () => {
  const { folder, out, args, start, unbroken } = await commandBench();
  const other = [...args, '--set', 'filter=hann'];
  await interrupt(start('--set', 'filter=hann'), folder);
  expect(tomodesk(...args, '--resume').stderr).not.toContain('Going on');
  expect((await contentOf(out)).equals(unbroken)).toBe(true);
  expect(tomodesk(...args, '--resume').stdout).toContain('is whole already');
  expect(tomodesk(...other, '--resume')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('another scan or recipe'),
  });
});

/** Stops a command with Ctrl+C after its first slab, and gives what it left. */
async function interrupt({ child, ended }, folder) {
  const staged = () => path.join(folder, stagesIn(folder)[0], 'out.zarr');
  await until(() => statSync(path.join(staged(), 'checkpoint.json')));
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, stderr: expect.stringContaining('--resume') });
  return staged();
}

/** Does `work` once unbroken, and then again for each moment, at which the app is killed and started anew. */
async function killDuring(home, seed, work, check) {
  let app = await startApp(home);
  const duration = await millisecondsOf(async () => {
    expect(await app.outcomeOf(await work(app))).toMatchObject({ state: 'done' });
  });
  const earlier = (await app.ask('library')).datasets;
  for (const moment of moments(seed)) {
    const working = work(app).catch(() => {});
    await sleep(moment * duration);
    await app.stop('SIGKILL');
    await working;
    app = await startApp(home);
    const { datasets, problems } = await app.ask('library');
    expect(problems).toEqual([]);
    expect(datasets).toEqual(expect.arrayContaining(earlier));
    const isNew = ({ id }) => !earlier.some((dataset) => dataset.id === id);
    await check(datasets, earlier);
    for (const job of await app.ask('jobs')) {
      expect(job.status.state).toBe('interrupted');
      if (job.canResume) {
        await app.ask(`jobs/${job.id}/resume`, {});
        expect(await app.outcomeOf(job)).toMatchObject({ state: 'done' });
      }
      await app.ask(`jobs/${job.id}`, undefined, 'DELETE');
    }
    const added = (await app.ask('library')).datasets.filter(isNew);
    await check(added, earlier);
    for (const { id } of added) await app.ask(`library/${id}`, undefined, 'DELETE');
  }
}

const volumesOf = (datasets) => datasets.filter(({ kind }) => kind === 'volume');

async function expectWholeVolumes(datasets, earlier) {
  const unbroken = await contentOf(volumesOf(earlier)[0].path);
  for (const { path } of volumesOf(datasets)) expect((await contentOf(path)).equals(unbroken)).toBe(true);
}

test('the app, killed during a reconstruction, lists only whole results, and Resume gives the same volume', async () => {
  const folder = scratchFolder();
  const source = { path: await writeTallScan(path.join(folder, 'scan')) };
  const work = async (app) => app.reconstruct(await app.ask('library', { source }));
  await killDuring(path.join(folder, 'home'), 2, work, expectWholeVolumes);
});

test('the app, killed during an import, lists only whole volumes, and leaves no litter', async () => {
  const folder = scratchFolder();
  const [home, file] = [path.join(folder, 'home'), path.join(folder, 'volume.nrrd')];
  tomodesk('reconstruct', await writeTallScan(path.join(folder, 'scan')), '--out', file);
  await killDuring(home, 3, async (app) => (await app.ask('exports/open', { path: file })).job, expectWholeVolumes);
  expect(stagesIn(path.join(home, 'results'))).toEqual([]);
});

test('the app, killed during an acquisition, keeps the views that it took, and says that the rest are missing', async () => {
  const home = path.join(scratchFolder(), 'home');
  const controls = { views: 120, rows: 32, columns: 48, pixel: 2 };
  const work = async (app) => {
    const station = 'acquire/instruments/xray';
    const reached = (state) =>
      until(async () => expect((await app.ask(station).catch(() => ({ state }))).state).toBe(state));
    await app.ask(station, { pace: 'fast' }, 'PATCH');
    if ((await app.ask(station)).state === 'off') await app.ask(`${station}/command`, { command: 'warm-up' });
    await reached('ready');
    await app.ask(`${station}/command`, { command: 'start', controls });
    return until(async () => (await app.ask('jobs').catch(() => [{}])).at(-1) ?? expect.fail('no job yet'));
  };
  let partial = 0;
  await killDuring(home, 4, work, async (datasets, earlier) => {
    await expectWholeVolumes(datasets, earlier);
    const whole = await openScan(earlier.find(({ kind }) => kind === 'scan').source);
    for (const { source, summary } of datasets.filter(({ kind }) => kind === 'scan')) {
      const { projections, warnings } = await openScan(source);
      const last = [projections.count - 1, wholeRange(projections.rows)] as const;
      expect(await projections.read(...last)).toEqual(await whole.projections.read(...last));
      if (projections.count === controls.views) continue;
      partial++;
      expect(summary).toContain('of 120 views');
      expect(warnings.join()).toContain('120');
    }
  });
  expect(partial).toBeGreaterThan(0);
});
