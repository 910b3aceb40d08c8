// The built program as a process of its own, with the means to wrong it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { builtFile } from '../../../src/compute/built-file';
import { openVolume } from '../../../src/formats/open-volume';
import { seededRandom } from '../../../src/math/random';
import { emptyRecipe } from '../../../src/model/recipe';
import { wholeBox } from '../../../src/model/volume';
import { startServe } from '../app/serve';
import { coneSetup, evenAngles, writeScan } from '../blobs';

export const until = (check) => vi.waitFor(check, { timeout: 100_000, interval: 10 });

/** A tall scan, whose result takes four slabs. */
export function writeTallScan(folder, side = 32) {
  const grid = { size: [side, side, 1000], spacing: [30 / side, 30 / side, 0.015], centre: [0, 0, 0] };
  return writeScan(folder, { setup: coneSetup, angles: evenAngles(48), rows: 40, columns: 72, grid });
}

/** Every level of the pyramid, as bytes. */
export async function contentOf(location) {
  const { levels, read } = await openVolume(location);
  const arrays = await Promise.all(levels.map((size, level) => read(wholeBox({ size }), { level })));
  return Buffer.concat(arrays.map((values) => Buffer.from(values.buffer)));
}

/** One in each twentieth of a run, as shares of its time. */
export function moments(seed) {
  const random = seededRandom(seed);
  return Array.from({ length: 20 }, (_, index) => (index + random.uniform()) / 20);
}

/** The environment under which `inject.cjs` acts out the fault that is set. */
export function faultSwitch(folder) {
  const file = path.join(folder, 'fault');
  return {
    env: {
      FAULT_FILE: file,
      NODE_OPTIONS: `--require ${JSON.stringify(path.join(import.meta.dirname, 'inject.cjs'))}`,
    },
    set: (fault) => writeFileSync(file, fault),
    clear: () => rmSync(file),
  };
}

export function startCommand(args, env = {}) {
  const child = spawn(process.execPath, [builtFile('cli.cjs'), ...args], { env: { ...process.env, ...env } });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  return { child, ended: once(child, 'close').then(([status]) => ({ status, stderr })) };
}

export const stagesIn = (folder) => readdirSync(folder).filter((name) => name.includes('.partial-'));

/** `tomodesk serve` on a library, with its API. */
export async function startApp(home, env = {}) {
  const { address, stop, pid } = await startServe(home, env);
  onTestFinished(() => stop('SIGKILL'));
  const { origin, search } = new URL(address);
  const ask = async (route, body, method = body ? 'POST' : 'GET') => {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(`${origin}/api/${route}${search}`, { method, headers, body: JSON.stringify(body) });
    const answer = await response.json();
    if (!response.ok) throw new Error(answer.error);
    return answer;
  };
  const statusOf = async (job) => (await ask('jobs')).find(({ id }) => id === job.id).status;
  return {
    ...{ ask, stop, pid, statusOf },
    reconstruct: (scan) => ask(`scans/${scan.id}/reconstruct`, { recipe: emptyRecipe }),
    /** The job's status, once it has stopped. */
    outcomeOf: (job) =>
      until(async () => {
        const status = await statusOf(job);
        expect(['waiting', 'running']).not.toContain(status.state);
        return status;
      }),
  };
}
