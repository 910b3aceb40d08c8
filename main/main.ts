// The packaged program is the desktop app, or with `--command-line -- ARGUMENTS` the command line.
// The scripts in `assets/launchers` start it so. It cannot be run as a plain Node, since that fuse is off.
import { createRequire } from 'node:module';
import { app } from 'electron';
import { builtFile } from '../src/compute/built-file';
import { openDesktop } from './desktop';

async function runCommandLine(words: readonly string[]): Promise<void> {
  app.dock?.hide();
  app.disableHardwareAcceleration();
  const entry = builtFile('cli.cjs');
  process.argv = [process.execPath, entry, ...words];
  await (createRequire(entry)(entry) as typeof import('../src/cli/main')).finished;
  await new Promise((resolve) => process.stdout.write('', resolve));
  app.exit(Number(process.exitCode ?? 0));
}

if (app.commandLine.hasSwitch('command-line')) void runCommandLine(process.argv.slice(process.argv.indexOf('--') + 1));
else openDesktop();
