import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openVolume } from '../../../src/formats/open-volume';
import { wholeBox } from '../../../src/model/volume';
import { readCentres } from '../../../src/workbench/batch/centres';
import { resultNames } from '../../../src/workbench/batch/names';
import { coneSetup, evenAngles, relativeError, sampleGrid, writeScan } from '../../support/blobs';
import { tomodesk } from '../../support/command';
import { scratchFolder } from '../../support/work';

const grid = { size: [44, 44, 3], spacing: [0.5, 0.5, 0.5], centre: [0, 0, 0] };

/** The scans state no offset, and the recipe has the centre of neither. */
async function prepare() {
  const folder = scratchFolder();
  const write = (name, offset) =>
    writeScan(path.join(folder, name), {
      ...{ angles: evenAngles(90), rows: 8, columns: 72, grid },
      ...{ setup: { ...coneSetup, offset: [offset, 0] }, stated: { offset: [0, 0] } },
    });
  const scans = [await write('left', 2), path.join(folder, 'missing'), await write('=right one', -3)];
  const [recipe, out] = [path.join(folder, 'recipe.json'), path.join(folder, 'out')];
  writeFileSync(recipe, JSON.stringify({ format: 1, settings: { filter: 'ramp', centre: 30 } }));
  return {
    folder,
    out,
    batch: (...options) => tomodesk('batch', ...scans, '--recipe', recipe, '--out', out, ...options),
  };
}

test('each scan gets its own centre, a failure stops no other, and a second run passes over what is whole', async () => {
  const { out, batch } = await prepare();
  const run = batch();
  expect(run.status).toBe(2);
  expect(run.stderr).toContain('1 of 3 scans failed: missing.');
  expect(run.stdout).toMatch(/left +done +33\.\d+ +44 × 44 × 3.*\nmissing +failed .*does not exist/);
  expect(readdirSync(out).sort()).toEqual(['=right one.zarr', 'batch-summary.csv', 'left.zarr']);
  for (const name of ['left.zarr', '=right one.zarr']) {
    const { read } = await openVolume(path.join(out, name));
    expect(relativeError(await read(wholeBox(grid)), sampleGrid(grid))).toBeLessThan(0.03);
  }
  expect(readFileSync(path.join(out, 'batch-summary.csv'), 'utf8')).toContain(`"'=right one","done",38.`);
  expect(JSON.parse(batch('--resume', '--json').stdout).map(({ state }) => state)).toEqual(['kept', 'failed', 'kept']);
});

test('a dry run estimates, takes the centres that are given, and writes nothing', async () => {
  const { folder, out, batch } = await prepare();
  const centres = path.join(folder, 'centres.csv');
  writeFileSync(centres, '\uFEFFscan,centre\r\n"left",33.25\r\n');
  const rows = JSON.parse(batch('--dry-run', '--json', '--keep-centre', '--centres', centres).stdout);
  expect(rows).toMatchObject([{ state: 'ready', centre: 33.25 }, { state: 'failed' }, { state: 'ready', centre: 30 }]);
  expect(rows[0].diskBytes).toBe(4 * 44 * 44 * 3);
  expect(existsSync(out)).toBe(false);
});

test.each([
  ['lefty,3', 'not in the batch'],
  ['left,33,5', 'not in the batch'],
  ['left,3\nleft,4', 'again'],
  ['left 3', 'not a name and a centre'],
])('the centres %j are refused', async (text, message) => {
  const file = path.join(scratchFolder(), 'centres.csv');
  writeFileSync(file, text);
  await expect(readCentres(file, ['left'])).rejects.toThrow(message);
});

test('no two results get one name', () => {
  const files = ['a/x/scan.json', 'b/X/scan.json', 'a/tooth.h5', 'a/tooth.mat', 'a/bone.xtekct'];
  const scans = [...files, 'a/run.v2'].map((name) => ({
    path: path.resolve('/data', name),
    isFolder: !files.includes(name),
  }));
  expect(resultNames(scans)).toEqual(['a_x', 'b_X', 'tooth', 'tooth-2', 'bone', 'run.v2']);
});
