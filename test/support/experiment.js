// Runs a paper's experiment through the product: its simulator, a scan folder, and its method on the built workers.
import { spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import { openNpyArray } from '../../src/formats/npy/array';
import { benchFolder } from './bench.js';

const root = benchFolder();
const newFolder = () => mkdtempSync(path.join(root, 'run-'));

const asFlags = (settings) =>
  Object.entries(settings).flatMap(([key, value]) => [
    '--set',
    `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
  ]);

function tomodesk(...args) {
  const run = spawnSync(process.execPath, ['dist/cli.cjs', ...args], { encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`tomodesk ${args.join(' ')} failed: ${run.stderr}`);
}

/** Gives the scan's folder, which is removed when the process ends. */
export function simulateScan(instrument, controls) {
  const folder = path.join(newFolder(), 'scan');
  tomodesk('simulate', instrument, '--out', folder, ...asFlags(controls));
  return folder;
}

export async function reconstructScan(folder, settings, method) {
  const file = path.join(newFolder(), 'result.npy');
  tomodesk('reconstruct', folder, '--out', file, ...(method ? ['--method', method] : []), ...asFlags(settings));
  return (await openNpyArray(file)).read();
}

export const truthOf = async (folder) => (await openNpyArray(path.join(folder, 'truth.npy'))).read();

/** The L2 error as a percentage of the truth's distance from its background. */
export function percentError(values, truth, background = 0) {
  const size = (difference) => Math.sqrt(truth.reduce((sum, _, index) => sum + difference(index) ** 2, 0));
  return (100 * size((index) => values[index] - truth[index])) / size((index) => truth[index] - background);
}
