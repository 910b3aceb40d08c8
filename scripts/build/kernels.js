import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';

const sources = 'src/compute/kernels';
const outputs = 'dist/kernels';
const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert'];

/** Compiles each AssemblyScript file directly in the kernel folder to a module of its own. Subfolders hold shared code. */
export async function buildKernels() {
  mkdirSync(outputs, { recursive: true });
  const changedAt = (file) => (existsSync(file) ? statSync(file).mtimeMs : 0);
  const files = readdirSync(sources, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const sharedChangedAt = Math.max(0, ...files.filter(isShared).map((file) => changedAt(path.join(sources, file))));
  for (const file of files.filter((candidate) => !isShared(candidate))) {
    const source = path.join(sources, file);
    const output = path.join(outputs, file.replace(/\.ts$/, '.wasm'));
    if (changedAt(output) <= Math.max(changedAt(source), sharedChangedAt)) await compile(source, output);
  }
}

const isShared = (file) => path.dirname(file) !== '.';

async function compile(source, output) {
  const { default: compiler } = await import('assemblyscript/asc');
  const { error, stderr } = await compiler.main([source, '--outFile', output, ...flags]);
  if (error) throw new Error(`${source} does not compile:\n${stderr}`);
}
