import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'vitest';
import { openVolume } from '../../src/formats/open-volume';
import { wholeBox } from '../../src/model/volume';
import { correlation } from './correlation';

/** A user's shell: without what `npm run` adds, and with no display. */
const environmentFor = (folder) => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(DISPLAY|npm_config_(local_|global_)?prefix)$/.test(name)),
  ),
  TOMODESK_HOME: path.join(folder, 'library'),
});

export const runIn =
  (folder) =>
  (program, ...args) =>
    execFileSync(program, args, { cwd: folder, env: environmentFor(folder), encoding: 'utf8', stdio: 'pipe' });

/** Has an installed `tomodesk` simulate `scan` in a folder, reconstruct it, refuse a wrong path, and serve the app. */
export async function expectWorkingCommand(tomodesk, folder) {
  const run = runIn(folder);
  const small = ['views=90', 'rows=32', 'columns=64', 'pixel=1.6', 'exposure=0.005'].flatMap((setting) => [
    '--set',
    setting,
  ]);
  run(tomodesk, 'simulate', 'xray', ...small, '--out', 'scan');
  run(tomodesk, 'reconstruct', 'scan', '--out', 'a result.h5');
  const valuesOf = async (name) => {
    const { header, read } = await openVolume(path.join(folder, name));
    return read(wholeBox(header.grid));
  };
  expect(correlation(await valuesOf('a result.h5'), await valuesOf('scan/truth.npy'))).toBeGreaterThan(0.8);
  expect(() => run(tomodesk, 'info', 'absent')).toThrow(expect.objectContaining({ status: 2 }));

  const server = spawn(tomodesk, ['serve', '--no-open'], { cwd: folder, env: environmentFor(folder) });
  const exited = once(server, 'exit');
  try {
    const [address] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
    const script = /src="([^"]+)"/.exec(await (await fetch(address)).text())[1];
    expect((await fetch(new URL(script, address))).status).toBe(200);
    expect(await (await fetch(address.replace('/?', '/api/library?'))).json()).toEqual({ datasets: [], problems: [] });
  } finally {
    server.kill();
    await exited;
  }
}
