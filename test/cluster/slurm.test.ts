// These need a Slurm to submit to, such as that of ../shared/tools/with-slurm.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { builtFile } from '../../src/compute/built-file';
import { coneSetup, evenAngles, writeScan } from '../support/blobs';
import { tomodesk } from '../support/command';
import { contentsOf } from '../support/folder-contents';
import { scratchFolder } from '../support/work';

const scan = { setup: { ...coneSetup, pixel: [0.7, 0.2] }, angles: evenAngles(60), rows: 200, columns: 100 };
const waiting = { timeout: 60_000, interval: 20 };

async function prepare() {
  const folder = path.join(scratchFolder(), `it's a "100%j" $HOME; \\ folder`);
  mkdirSync(folder);
  return {
    folder,
    location: await writeScan(path.join(folder, 'my scan'), scan),
    out: path.join(folder, 'on slurm.zarr'),
  };
}

function start(...args) {
  const child = spawn(process.execPath, [builtFile('cli.cjs'), ...args, '--slurm', '--threads', '1']);
  const run = { child, stderr: '', status: once(child, 'close').then(([status]) => status) };
  child.stderr.on('data', (text) => {
    run.stderr += text;
  });
  return run;
}

const queue = (format, ...options) =>
  execFileSync('squeue', ['--noheader', '--array', `--format=${format}`, ...options], { encoding: 'utf8' })
    .split('\n')
    .filter(Boolean);

function runningTask(): Promise<string> {
  return vi.waitUntil(() => queue('%i', '--states=RUNNING')[0], waiting);
}

test('with one task killed, only its slab is submitted again, and the volume equals the local one', async () => {
  const { folder, location, out } = await prepare();
  const run = start('reconstruct', location, '--out', out, '--partition', 'main', '--account', 'lab', '--time', '5');
  const task = await runningTask();
  execFileSync('scancel', ['--full', '--signal=KILL', task]);
  expect(queue('%P %a %l', '--states=all')).toContain('main lab 5:00');
  expect(await run.status, run.stderr).toBe(0);
  expect(run.stderr).toMatch(/4 of 4 slabs\.[\s\S]*Task \d failed[\s\S]*1 of 4 slabs, attempt 2/);

  const local = path.join(folder, 'local.zarr');
  expect(tomodesk('reconstruct', location, '--out', local).status).toBe(0);
  expect(contentsOf(out)).toEqual(contentsOf(local));
  expect(readdirSync(folder).sort()).toEqual(['local.zarr', 'my scan', 'on slurm.zarr']);
});

test('Ctrl+C cancels the job', async () => {
  const { folder, location, out } = await prepare();
  const run = start('reconstruct', location, '--out', out);
  await runningTask();
  run.child.kill('SIGINT');
  expect(await run.status).toBe(130);
  expect(queue('%i')).toEqual([]);
  expect(readdirSync(folder)).not.toContain('on slurm.zarr');
});

test('a batch runs a task for each scan, and a broken scan stops none', async () => {
  const { folder, location } = await prepare();
  const out = path.join(folder, 'results');
  const run = start('batch', path.join(folder, 'missing'), location, '--out', out);
  expect(await run.status).toBe(2);
  expect(run.stderr).not.toContain('attempt 2');
  expect(readdirSync(out).sort()).toEqual(['batch-summary.csv', 'my scan.zarr']);
  expect(readFileSync(path.join(out, 'batch-summary.csv'), 'utf8')).toMatch(/"missing","failed".*\r\n"my scan","done"/);
});

test("Slurm's refusal is passed on, and leaves nothing behind", async () => {
  const { folder, location, out } = await prepare();
  const { status, stderr } = tomodesk('reconstruct', location, '--out', out, '--slurm', '--partition', 'nowhere');
  expect([status, readdirSync(folder)]).toEqual([2, ['my scan']]);
  expect(stderr).toMatch(/Slurm did not take the job: .*partition/);
});
