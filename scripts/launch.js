// Starts the built app: in Electron where that can run, and else in a browser.
import { spawn, spawnSync } from 'node:child_process';
import { findElectron, hasDisplay } from './runtimes.js';

const downloadTimeoutMs = 180_000;

/** The Electron binary. Its package fetches it on first use. Without one, this says why in a line. */
export function obtainElectron() {
  if (!hasDisplay) return explainBrowser('There is no display');
  if (!findElectron() && !process.env.ELECTRON_OVERRIDE_DIST_PATH) {
    console.error('Fetching Electron, which is needed once…');
    spawnSync(process.execPath, ['-e', 'require("electron")'], { stdio: 'ignore', timeout: downloadTimeoutMs });
  }
  return findElectron() ?? explainBrowser('The Electron binary is missing and could not be fetched');
}

export function explainBrowser(reason) {
  console.error(`${reason}, so Tomodesk is served for a browser instead.`);
}

export function startElectron(binary, options = []) {
  // An editor's terminal may set this, which would make Electron a plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  return spawn(binary, ['.', ...options], { stdio: 'inherit', env });
}

export function startServe(options = []) {
  return spawn(process.execPath, ['dist/cli.cjs', 'serve', ...options], { stdio: 'inherit' });
}
