// `test/fixtures` holds what a release wrote, and is never changed. A new format version adds its own files.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openScan, readVolume, reconstruct } from '../../src/api/api';
import { relativeError } from '../support/blobs';
import { tomodesk } from '../support/command';
import { scratchFolder } from '../support/work';

function stored() {
  const folder = scratchFolder();
  cpSync('test/fixtures', folder, { recursive: true });
  const [scan, recipe, result] = ['scan-1', 'recipe-1.json', 'result-1.zarr'].map((name) => path.join(folder, name));
  return { scan, recipe, result, out: path.join(folder, 'again.zarr') };
}

test('a scan and a recipe of format 1 still give the result of format 1 that was made from them', async () => {
  const { scan, recipe, result, out } = stored();
  expect(tomodesk('reconstruct', scan, '--recipe', recipe, '--out', out).status).toBe(0);
  const [before, now] = [await readVolume(result), await readVolume(out)];
  expect(before).toMatchObject({ grid: now.grid, valueUnit: '1/mm', warnings: [] });
  expect(relativeError(await now.read(), await before.read())).toBeLessThan(1e-4);
});

test('the API takes the settings of the command line, and refuses a box outside the volume', async () => {
  const { scan, result, out } = stored();
  const settings = { filter: 'hann', centre: 7.5, 'grid.size': [12, 10, 2] };
  const volume = await reconstruct(await openScan(scan), out, { settings, threads: 1 });
  expect(relativeError(await volume.read(), await (await readVolume(result)).read())).toBeLessThan(1e-4);
  await expect(volume.read({ start: [0, 0, 2], size: [1, 1, 1] })).rejects.toThrow('12 × 10 × 2');
});

test.each([
  ['scan', ({ scan }) => [path.join(scan, 'scan.json'), 'info', scan]],
  ['recipe', ({ scan, recipe, out }) => [recipe, 'reconstruct', scan, '--recipe', recipe, '--out', out]],
  ['result', ({ result }) => [path.join(result, '.zattrs'), 'measure', 'statistics', result]],
])('a %s from a newer version is refused by name, and left unchanged', (name, commandFor) => {
  const [file, ...command] = commandFor(stored());
  const newer = readFileSync(file, 'utf8').replace('"format": 1', '"format": 2');
  writeFileSync(file, newer);
  const { status, stderr } = tomodesk(...command);
  expect([status, stderr]).toEqual([2, expect.stringMatching(`${name}-1.*newer Tomodesk`)]);
  expect(readFileSync(file, 'utf8')).toBe(newer);
});
