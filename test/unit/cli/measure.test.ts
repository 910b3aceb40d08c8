import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { blurredBall, normalBelow } from '../../support/volumes';
import { expectWithin, volumeOf } from '../analysis/measuring';

const porousCylinder = (x, y, z, layer) =>
  (layer + 1) *
  normalBelow((2.5 - Math.hypot(x, y)) / 0.1) *
  (1 - blurredBall(Math.hypot(x - 1, y, z + 1.5), 0.5, 0.1));
const grid = { size: [70, 64, 36], spacing: [0.1, 0.11, 0.15], channels: ['thin', 'dense'] };

const run = (...args) =>
  spawnSync(process.execPath, ['dist/cli.cjs', 'measure', ...args, '--threads', '1'], { encoding: 'utf8' });

test('tomodesk measure gives the figures as JSON and CSV', async () => {
  const { path } = await volumeOf(grid, porousCylinder);
  const figures = (what, ...options) => JSON.parse(run(what, path, '--json', ...options).stdout);
  expectWithin(figures('mtf').mtf50, 1.874, 0.03);
  const porosity = figures('porosity');
  expect(porosity).toMatchObject({ count: 1, units: { poreVolume: 'mm³' } });
  expectWithin(porosity.poreVolume, Math.PI / 6, 0.02);
  expect(porosity.pores[0].position).toEqual([1, 0, -1.5].map((at) => expect.closeTo(at, 1)));
  const contrast = figures('contrast', '--box', '25:30,30:35,30:', '--background', ':5,:5,:6', '--channel', 'dense');
  expect(contrast).toMatchObject({ featureMean: 2, backgroundMean: 0, cnr: null });
  expect(run('profile', path, '--points', '0,32,30', '69,32,30', '--csv').stdout).toContain(
    '"Distance (mm)","Attenuation (1/mm)"\r\n0,',
  );
});

test.each([
  [['statistics', '--box', '0:71'], '70 × 64 × 36 voxels'],
  [['mtf', '--min-voxels', '3'], '--min-voxels does not apply to mtf'],
  [['statistics', '--channel', 'dens'], 'Did you mean dense?'],
])('%j is refused with status 2', async ([what, ...options], message) => {
  const { status, stderr } = run(what, (await volumeOf(grid, () => 0)).path, ...options);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
