// `npm start`: builds the app and opens it. Arguments go to Electron: `npm start -- path/to/scan`.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { explainBrowser, obtainElectron, startElectron, startServe } from './launch.js';

/** An Electron that fails this soon never showed its window: a library or its sandbox is missing. */
const startingMs = 5000;

let isStopping = false;

async function exitStatusOf(child) {
  const stop = () => {
    isStopping = true;
    child.kill();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  const [status] = await once(child, 'exit').catch(() => []);
  return status ?? 1;
}

async function run() {
  const electron = obtainElectron();
  if (electron) {
    const started = Date.now();
    const status = await exitStatusOf(startElectron(electron, process.argv.slice(2)));
    if (status === 0 || isStopping || Date.now() - started > startingMs) return status;
    explainBrowser('Electron could not start');
  }
  return exitStatusOf(startServe());
}

console.error('Building Tomodesk…');
execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
process.exitCode = await run();
