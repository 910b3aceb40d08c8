import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** Runs the built `tomodesk serve` on a library. */
export async function startServe(home: string, more = {}) {
  const env = { ...process.env, ...more, TOMODESK_HOME: home };
  const server = spawn(process.execPath, ['dist/cli.cjs', 'serve', '--no-open'], { env });
  const exited = once(server, 'exit');
  let errors = '';
  server.stderr.on('data', (text) => {
    errors += text;
  });
  const [address] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
  if (typeof address !== 'string') throw new Error(`tomodesk serve did not start. Is it built?\n${errors}`);
  return {
    address,
    pid: server.pid,
    stop: async (signal?: NodeJS.Signals) => void (server.kill(signal) && (await exited)),
  };
}
