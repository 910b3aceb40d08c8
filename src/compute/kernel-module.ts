import { readFileSync } from 'node:fs';
import { builtFile } from './built-file';

const pageBytes = 65_536;
/** AssemblyScript keeps its constants and its stack below this address. */
const firstFreeByte = 2 * pageBytes;
/** Arrays start on a cache line, with one to spare between them, so a vector load may run past an array's end. */
const lineBytes = 64;

export interface KernelModule<Kernels> {
  readonly kernels: Kernels;
  /**
   * Lays out arrays of the given lengths in the module's memory. A kernel takes an array's `byteOffset`.
   *
   * They hold whatever was there before, and last until the next call. The memory grows as needed and is kept.
   */
  reserve<Name extends string>(lengths: Record<Name, number>): Record<Name, Float32Array>;
  /** The same, in double precision. */
  reserveDoubles<Name extends string>(lengths: Record<Name, number>): Record<Name, Float64Array>;
}

/** A function that gives this thread's instance of `kernels/NAME.ts`, and loads it on first use. */
export function lazyKernelModule<Kernels>(name: string): () => KernelModule<Kernels> {
  let loaded: KernelModule<Kernels> | undefined;
  return () => {
    loaded ??= load<Kernels>(name);
    return loaded;
  };
}

function compile(name: string): WebAssembly.Module {
  const build = (ending: string) => readFileSync(builtFile('kernels', name + ending));
  const relaxed = build('.relaxed.wasm');
  return new WebAssembly.Module(WebAssembly.validate(relaxed) ? relaxed : build('.wasm'));
}

/** Zeros that pass between threads in place, for the kernels of `lazySharedKernels`. */
export function createSharedMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / pageBytes);
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
}

/** For `kernels/NAME.threads.ts`: a function that gives its kernels at work on a memory that all threads share. */
export function lazySharedKernels<Kernels>(name: string): (memory: WebAssembly.Memory) => Kernels {
  const instances = new WeakMap<WebAssembly.Memory, Kernels>();
  let module: WebAssembly.Module | undefined;
  return (memory) => {
    module ??= compile(`${name}.threads`);
    const kernels = instances.get(memory) ?? (new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels);
    instances.set(memory, kernels);
    return kernels;
  };
}

function load<Kernels>(name: string): KernelModule<Kernels> {
  const { exports } = new WebAssembly.Instance(compile(name));
  const memory = exports.memory as WebAssembly.Memory;
  return {
    kernels: exports as Kernels,
    reserve: (lengths) => reserve(memory, lengths, Float32Array),
    reserveDoubles: (lengths) => reserve(memory, lengths, Float64Array),
  };
}

interface ArrayType<Values> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Values;
}

function reserve<Name extends string, Values>(
  memory: WebAssembly.Memory,
  lengths: Record<Name, number>,
  Type: ArrayType<Values>,
) {
  let end = firstFreeByte;
  const places = Object.entries<number>(lengths).map(([name, length]) => {
    const start = end;
    end += (Math.ceil((length * Type.BYTES_PER_ELEMENT) / lineBytes) + 1) * lineBytes;
    return { name, start, length };
  });
  const missingPages = Math.ceil((end - memory.buffer.byteLength) / pageBytes);
  if (missingPages > 0) memory.grow(missingPages);
  const arrays = places.map(({ name, start, length }) => [name, new Type(memory.buffer, start, length)]);
  return Object.fromEntries(arrays) as Record<Name, Values>;
}
