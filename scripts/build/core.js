import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';
import typescript from 'typescript';
import { licences } from './licences.js';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/**
 * Everything that runs in Node, as CommonJS for Node 18.15, the oldest that a supported Electron carries.
 * Packages are bundled, so that heavy ones load on first use; only `dependencies` stay outside.
 */
export const coreOptions = {
  input: {
    cli: 'src/cli/main.ts',
    api: 'src/api/api.ts',
    worker: 'src/workbench/worker.ts',
    gpu: 'src/compute/gpu/dawn-process.ts',
    main: 'main/main.ts',
    headless: 'main/headless.ts',
  },
  platform: 'node',
  plugins: [licences(['h5wasm-plugins', 'assemblyscript'])],
  external: ['electron', ...Object.keys(dependencies)],
  transform: { target: 'node18.15' },
  output: { dir: 'dist', format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: 'chunks/[name]-[hash].cjs' },
};

/** A sandboxed preload script cannot load other files, so each is a bundle of its own. */
export const preloadOptions = ['preload', 'gpu-host'].map((name) => ({
  input: `preload/${name}.ts`,
  external: ['electron'],
  transform: { target: 'chrome114' },
  output: { file: `dist/${name}.cjs`, format: 'cjs' },
}));

/** The compressions that beamlines use beyond HDF5's own. Despite their ending, the files are WebAssembly. */
const hdf5Filters = ['lzf', 'lz4', 'bshuf', 'blosc', 'zstd'];

export async function buildCore() {
  rmSync('dist/chunks', { recursive: true, force: true });
  await build([coreOptions, ...preloadOptions]);
  const types = typescript.transpileDeclaration(readFileSync(coreOptions.input.api, 'utf8'), {});
  writeFileSync('dist/api.d.cts', types.outputText);
  chmodSync('dist/cli.cjs', 0o755);
  for (const filter of hdf5Filters)
    cpSync(`node_modules/h5wasm-plugins/plugins/libH5Z${filter}.so`, `dist/hdf5-filters/libH5Z${filter}.so`);
}
