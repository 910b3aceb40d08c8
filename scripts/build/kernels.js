import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';

const sources = 'src/compute/kernels';
const outputs = 'dist/kernels';
const flags = ['-O3', '--runtime', 'stub', '--noAssert'];
/** A `.threads.ts` kernel takes a memory that threads share, so it may have no constants of its own in memory. */
const sharingFlags = [
  '--enable',
  'threads',
  '--importMemory',
  '--sharedMemory',
  '--initialMemory',
  '1',
  '--maximumMemory',
  '65536',
];
/** Each kernel is built twice. The runtime takes the relaxed build, with fused multiply-add, if it can. */
const builds = { '.wasm': 'simd', '.relaxed.wasm': 'simd,relaxed-simd' };

/** Compiles each AssemblyScript file directly in the kernel folder to a module of its own. Subfolders hold shared code. */
export async function buildKernels() {
  mkdirSync(outputs, { recursive: true });
  const changedAt = (file) => (existsSync(file) ? statSync(file).mtimeMs : 0);
  const files = readdirSync(sources, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const sharedChangedAt = Math.max(0, ...files.filter(isShared).map((file) => changedAt(path.join(sources, file))));
  for (const file of files.filter((candidate) => !isShared(candidate))) {
    const source = path.join(sources, file);
    for (const [ending, features] of Object.entries(builds)) {
      const output = path.join(outputs, file.replace(/\.ts$/, ending));
      if (changedAt(output) <= Math.max(changedAt(source), sharedChangedAt)) await compile(source, output, features);
    }
  }
}

const isShared = (file) => path.dirname(file) !== '.';

async function compile(source, output, features) {
  const { default: compiler } = await import('assemblyscript/asc');
  const options = ['--enable', features, ...flags, ...(source.endsWith('.threads.ts') ? sharingFlags : [])];
  const { error, stderr } = await compiler.main([source, '--outFile', output, ...options]);
  if (error) throw new Error(`${source} does not compile:\n${stderr}`);
}
