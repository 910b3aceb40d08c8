// The packaged program is the desktop app, or with `--command-line -- ARGUMENTS` the command line.
import { app } from 'electron';
import { runCommandLine } from './command-line';
import { openDesktop } from './desktop';

if (app.commandLine.hasSwitch('command-line')) void runCommandLine(process.argv.slice(process.argv.indexOf('--') + 1));
else openDesktop();
