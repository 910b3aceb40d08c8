// Builds `dist`. With arguments, builds only the named parts: `node scripts/build.js kernels core`.
import { buildCore } from './build/core.js';
import { buildKernels } from './build/kernels.js';
import { buildRenderer } from './build/renderer.js';

const parts = { kernels: buildKernels, core: buildCore, renderer: buildRenderer };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
for (const name of wanted) await parts[name]();
