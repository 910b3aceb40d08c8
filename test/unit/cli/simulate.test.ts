import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openNpyArray } from '../../../src/formats/npy/array';
import { relativeError } from '../../support/blobs';
import { scratchFolder } from '../../support/work';

const small = ['columns=64', 'rows=48', 'pixel=1.6', 'views=90', 'gain=0.07', 'object=qa-cylinder'];
const run = (...args) => spawnSync(process.execPath, ['dist/cli.cjs', ...args, '--threads', '2'], { encoding: 'utf8' });
const simulate = (out, ...more) =>
  run('simulate', 'xray', ...small.flatMap((pair) => ['--set', pair]), '--out', out, ...more);

test('a simulated scan reconstructs to its truth, and is replaced only with --force', async () => {
  const scan = scratchFolder();
  const result = path.join(scratchFolder(), 'result.npy');
  expect(simulate(scan, '--seed', '4')).toMatchObject({ status: 0, stdout: expect.stringContaining('90 views') });
  expect(run('reconstruct', scan, '--out', result).status).toBe(0);
  const [found, truth] = await Promise.all([result, path.join(scan, 'truth.npy')].map(openNpyArray));
  expect(found.shape).toEqual(truth.shape);
  expect(relativeError(await found.read(), await truth.read())).toBeLessThan(0.15);

  expect(simulate(scan)).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(simulate(scan, '--force', '--set', 'views=2').status).toBe(0);
});

test('even --force leaves a folder of other files alone', () => {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, 'thesis.txt'), 'Chapter 1');
  expect(simulate(folder, '--force')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a simulated scan'),
  });
  expect(readdirSync(folder)).toEqual(['thesis.txt']);
});
