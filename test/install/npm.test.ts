// Installs the package as a user would, outside the checkout. It needs npm's registry or its cache.
import { copyFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openVolume } from '../../src/formats/open-volume';
import { expectWorkingCommand, runIn } from '../support/installed';
import { scratchFolder } from '../support/work';

const checkout = path.resolve(import.meta.dirname, '../..');
const quietly = ['--prefer-offline', '--no-audit', '--no-fund'];

test('the tarball, installed globally, holds only what runs, and gives a working command', async () => {
  const folder = scratchFolder();
  const packing = runIn(checkout)('npm', 'pack', '--ignore-scripts', '--json', '--pack-destination', folder);
  const [{ filename, files }] = JSON.parse(packing.slice(packing.search(/^\[/m)));
  const tops = new Set(files.map((file) => file.path.split('/')[0]));
  expect([...tops].sort()).toEqual(['LICENSE', 'README.md', 'assets', 'dist', 'package.json']);
  runIn(folder)('npm', 'install', '--global', '--prefix', 'global', ...quietly, `./${filename}`);
  await expectWorkingCommand(path.join(folder, 'global/bin/tomodesk'), folder);
});

test('an install from git builds itself, and gives the command, the API and its types', async () => {
  const folder = scratchFolder();
  const run = runIn(folder);
  run('git', 'clone', '--quiet', checkout, 'repository');
  writeFileSync(path.join(folder, 'package.json'), '{ "type": "module", "private": true }');
  run('npm', 'install', ...quietly, `git+${pathToFileURL(path.join(folder, 'repository'))}`);
  await expectWorkingCommand(path.join(folder, 'node_modules/.bin/tomodesk'), folder);

  copyFileSync(path.join(checkout, 'docs/examples/middle-slice.js'), path.join(folder, 'example.js'));
  run(process.execPath, 'example.js', 'scan');
  const [volume, middle] = await Promise.all(
    ['result.zarr', 'middle.tif'].map((name) => openVolume(path.join(folder, name))),
  );
  const [columns, rows, slices] = volume.header.grid.size;
  const sliceOf = ({ read }, z) => read({ start: [0, 0, z], size: [columns, rows, 1] });
  expect(await sliceOf(middle, 0)).toEqual(await sliceOf(volume, Math.floor(slices / 2)));

  const check = (source) => {
    writeFileSync(path.join(folder, 'use.ts'), `import { readVolume } from 'tomodesk';\n${source}`);
    return () =>
      run(path.join(checkout, 'node_modules/.bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', 'use.ts');
  };
  expect(check("const values: Float32Array = await (await readVolume('a')).read();")).not.toThrow();
  expect(check('await readVolume(1);')).toThrow();
});
