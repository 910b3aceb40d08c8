// `npm run demo`: scans the sample, reconstructs it, and writes three slices side by side as demo.png. It needs no window.
import { execFileSync } from 'node:child_process';
import { build } from 'rolldown';
import { buildCore, coreOptions } from './build/core.js';
import { buildKernels } from './build/kernels.js';

console.error('Building Tomodesk…');
await buildKernels();
await buildCore();
// The demo is no part of the product, so it is bundled apart. It must lie in the project, to find the workers.
const file = 'test-results/demo.cjs';
await build({
  ...coreOptions,
  input: 'scripts/demo/sample-slices.js',
  output: { file, format: 'cjs', codeSplitting: false },
});
execFileSync(process.execPath, [file, ...process.argv.slice(2)], { stdio: 'inherit' });
