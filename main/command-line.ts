// The scripts in `assets/launchers` come here. The program cannot be run as a plain Node, since that fuse is off.
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { app } from 'electron';
import { builtFile } from '../src/compute/built-file';

/** Runs the command line inside Electron, and ends the program with its exit status. */
export async function runCommandLine(words: readonly string[]): Promise<void> {
  const { platform, env } = process;
  if (platform === 'linux' && !env.DISPLAY) return app.exit(runBeforeChromium(words));
  app.dock?.hide();
  app.disableHardwareAcceleration();
  const entry = builtFile('cli.cjs');
  process.argv = [process.execPath, entry, ...words];
  await (createRequire(entry)(entry) as typeof import('../src/cli/main')).finished;
  await new Promise((resolve) => process.stdout.write('', resolve));
  app.exit(Number(process.exitCode ?? 0));
}

/**
 * With no display, Chromium ends the program as soon as this thread lets it start. So this thread waits while another
 * runs the command. That one hears no signal, and Ctrl+C ends it at once.
 */
function runBeforeChromium(words: readonly string[]): number {
  const status = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)).fill(-1);
  new Worker(builtFile('headless.cjs'), { argv: [...words], workerData: status });
  Atomics.wait(status, 0, -1);
  return status[0];
}
