import { spawn } from 'node:child_process';
import { type Command, InvalidArgumentError } from 'commander';
import { startServer } from '../workbench/api/server';
import { openWorkbench } from '../workbench/workbench';

export function define(program: Command): void {
  program
    .command('serve')
    .summary('run the app in a browser')
    .description(
      'Serves the app on this machine only, and prints its address. Use an SSH tunnel to reach it from afar.',
    )
    .option('--port <number>', 'the port to listen on; by default any that is free', parsePort)
    .option('--no-open', 'do not open a browser')
    .action(serve);
}

async function serve({ port = 0, open }: { port?: number; open: boolean }): Promise<void> {
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  const workbench = await openWorkbench();
  try {
    const server = await startServer(workbench, port);
    console.log(server.address);
    console.error('Tomodesk is running at the address above. Press Ctrl+C to stop it.');
    if (open) openBrowser(server.address);
    await stopped;
    await server.close();
  } finally {
    await workbench.close();
  }
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number up to 65535.');
}

/** Where no browser can be opened, the printed address is enough. */
function openBrowser(address: string): void {
  const { platform, env } = process;
  if (platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return;
  const openers: Partial<Record<string, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...options] = openers[platform] ?? ['xdg-open'];
  spawn(program, [...options, address], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
