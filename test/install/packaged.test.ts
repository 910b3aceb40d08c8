// The app that `npm run package -- --for-tests` has made.

import path from 'node:path';
import { listPackage } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { expect, test } from 'vitest';
import { tomodesk } from '../support/command';
import { expectWorkingCommand, runIn } from '../support/installed';
import { scratchFolder } from '../support/work';

const unpacked = path.resolve('release/linux-unpacked');

test('the packaged app carries the command line, which needs no display', () =>
  expectWorkingCommand(path.join(unpacked, 'resources/tomodesk'), scratchFolder()));

test('with a display, it works too', () => {
  const run = runIn(scratchFolder());
  const launcher = ['xvfb-run', '--auto-servernum', path.join(unpacked, 'resources/tomodesk')];
  expect(JSON.parse(run(...launcher, 'methods', '--json'))).toEqual(JSON.parse(tomodesk('methods', '--json').stdout));
  expect(() => run(...launcher, 'info', 'absent')).toThrow(expect.objectContaining({ status: 2 }));
});

test('it holds no sources, tests or tools', () => {
  const files = listPackage(path.join(unpacked, 'resources/app.asar'), { isPack: false });
  const namesAt = (folder) => files.filter((file) => path.dirname(file) === folder).map((file) => path.basename(file));
  expect(namesAt('/').sort()).toEqual(['assets', 'dist', 'node_modules', 'package.json']);
  expect(namesAt('/node_modules').filter((name) => name !== '@napi-rs')).toEqual(['piscina']);
  expect(files.filter((file) => /\.(map|ts|tsx)$/.test(file))).toEqual([]);
  expect(files).toContain('/dist/third-party-licences.txt');
});

test('it cannot be made to run other code', async () => {
  const [off, on] = ['0', '1'].map((digit) => digit.charCodeAt(0));
  expect(await getCurrentFuseWire(path.join(unpacked, 'tomodesk-app'))).toMatchObject({
    [FuseV1Options.RunAsNode]: off,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: off,
    [FuseV1Options.OnlyLoadAppFromAsar]: on,
  });
});
