// `npm run dev`: runs the app and rebuilds what you edit. The page reloads itself; anything else restarts the app.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { watch as watchFolder } from 'node:fs';
import { watch } from 'rolldown';
import { build } from 'vite';
import { coreOptions, preloadOptions } from './build/core.js';
import { buildKernels } from './build/kernels.js';
import { rendererOptions } from './build/renderer.js';
import { obtainElectron, startElectron, startServe } from './launch.js';

const port = process.env.PORT ?? '5170';
process.env.TOMODESK_DEV_TOKEN = randomBytes(24).toString('base64url');
const electron = obtainElectron();

let app;
let steps = Promise.resolve();

function inTurn(step) {
  steps = steps.then(step).catch((error) => console.error(error.message));
}

async function stop() {
  app?.removeAllListeners('exit');
  if (app?.kill()) await once(app, 'exit');
}

async function restart() {
  await stop();
  const serveOptions = ['--port', port, ...(app ? ['--no-open'] : [])];
  app = electron ? startElectron(electron, process.argv.slice(2)) : startServe(serveOptions);
  app.on('exit', (status) => status === 0 && process.exit());
}

await buildKernels();
const pages = await build({
  ...rendererOptions,
  mode: 'development',
  build: { ...rendererOptions.build, watch: {}, minify: false, sourcemap: true },
});
await new Promise((resolve) => pages.on('event', ({ code }) => code === 'END' && resolve()));

watch([coreOptions, ...preloadOptions]).on('event', (event) => {
  if (event.code === 'ERROR') console.error(event.error.message);
  if (event.code === 'END') inTurn(restart);
});

let settling;
watchFolder('src/compute/kernels', { recursive: true }, () => {
  clearTimeout(settling);
  settling = setTimeout(() => inTurn(() => buildKernels().then(restart)), 200);
});

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop().then(() => process.exit()));
