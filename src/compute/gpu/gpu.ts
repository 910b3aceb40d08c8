import { lengthOf, splitRange, wholeRange } from '../../model/range';
import type { Adapter, ConnectGpu, GpuLink, GpuReply, GpuRequest } from './protocol';
import { type Shader, workgroupSize } from './shader';

/** The GPU cannot go on. The message says why, as a clause. */
export class GpuFault extends Error {}

/** Arrays travel in pieces of so many floats, so that copying them never holds up the main thread. */
const messageLength = 2 ** 20;
/** Operating systems reset a GPU that is busy with one dispatch for two seconds. */
const stepsPerDispatch = 2 ** 28;
const mostWorkgroups = 65_535;
/** WebGPU does not tell how much memory there is. Two buffers of this size fit on any card that is worth using. */
const largestBufferBytes = 2 ** 29;
const longestSilenceMs = 60_000;

/** One open device. After a fault, or once the signal is aborted, every call fails. */
export class Gpu {
  /** What the calls have taken so far. A trial predicts a job's time from it. */
  readonly spent = { computingSeconds: 0, movingSeconds: 0, movedBytes: 0 };
  adapter: Adapter = { name: '', isSoftware: false, bufferBytes: 0 };
  fault?: GpuFault;
  private readonly link: GpuLink;
  private readonly waiting: { resolve(reply: GpuReply): void; reject(error: unknown): void }[] = [];
  private watchdog?: NodeJS.Timeout;

  private constructor(
    connect: ConnectGpu,
    private readonly signal: AbortSignal,
  ) {
    this.link = connect((reply) => this.receive(reply));
    signal.addEventListener('abort', this.close);
  }

  static async open(connect: ConnectGpu, signal: AbortSignal): Promise<Gpu> {
    signal.throwIfAborted();
    const gpu = new Gpu(connect, signal);
    gpu.adapter = (await gpu.call({ kind: 'open' })).adapter ?? gpu.adapter;
    return gpu;
  }

  /** The floats that one buffer may hold. */
  get bufferLength(): number {
    return Math.floor(Math.min(this.adapter.bufferBytes, largestBufferBytes) / Float32Array.BYTES_PER_ELEMENT);
  }

  readonly close = (): void => this.fail('it was closed');

  /** Makes a buffer of zeros, in place of any other of that name. */
  async allocate(buffer: string, length: number): Promise<void> {
    await this.call({ kind: 'allocate', buffer, length });
  }

  /** Makes a buffer that holds the values. */
  async upload(buffer: string, values: Float32Array): Promise<void> {
    await this.allocate(buffer, values.length);
    await this.move(values, (at, piece) => this.call({ kind: 'write', buffer, at, values: piece.slice() }));
  }

  download(buffer: string, target: Float32Array): Promise<void> {
    return this.move(target, async (at, piece) =>
      piece.set((await this.call({ kind: 'read', buffer, at, length: piece.length })).values ?? []),
    );
  }

  /** Runs a shader for `count` indices, each of which takes about `steps` interpolations. */
  async run<Parameter extends string>(
    { code, buffers, parameters }: Shader<Parameter>,
    given: Readonly<Record<Parameter, number>>,
    { count, steps }: { readonly count: number; readonly steps: number },
  ): Promise<void> {
    const started = performance.now();
    const groups = Math.min(mostWorkgroups, Math.ceil(stepsPerDispatch / (steps * workgroupSize)));
    const dispatches = splitRange(wholeRange(count), groups * workgroupSize).map((indices) => {
      const uniforms = new Uint32Array(4 * Math.ceil((2 + parameters.length) / 4));
      uniforms.set([indices.first, indices.end]);
      new Float32Array(uniforms.buffer, 8).set(parameters.map((name) => given[name]));
      const workgroups = Math.ceil(lengthOf(indices) / workgroupSize);
      return this.call({ kind: 'run', code, uniforms, buffers, workgroups });
    });
    await Promise.all(dispatches);
    this.spent.computingSeconds += (performance.now() - started) / 1000;
  }

  /** Two pieces are under way at a time, so that both processes are busy. */
  private async move(values: Float32Array, movePiece: (at: number, piece: Float32Array) => Promise<unknown>) {
    const started = performance.now();
    const pieces = splitRange(wholeRange(values.length), messageLength).values();
    const drain = async () => {
      for (const { first, end } of pieces) await movePiece(first, values.subarray(first, end));
    };
    await Promise.all([drain(), drain()]);
    this.spent.movingSeconds += (performance.now() - started) / 1000;
    this.spent.movedBytes += values.byteLength;
  }

  private call(request: GpuRequest): Promise<GpuReply> {
    if (this.fault) return Promise.reject(this.reason());
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      this.watch();
      this.link.send(request);
    });
  }

  private receive(reply: GpuReply): void {
    if (reply.fault !== undefined) this.fail(reply.fault);
    else this.waiting.shift()?.resolve(reply);
    this.watch();
  }

  private watch(): void {
    clearTimeout(this.watchdog);
    if (this.waiting.length > 0) this.watchdog = setTimeout(() => this.fail('it stopped answering'), longestSilenceMs);
  }

  private fail(why: string): void {
    if (this.fault) return;
    this.fault = new GpuFault(why);
    this.signal.removeEventListener('abort', this.close);
    clearTimeout(this.watchdog);
    this.link.close();
    for (const { reject } of this.waiting.splice(0)) reject(this.reason());
  }

  private reason(): unknown {
    return this.signal.aborted ? this.signal.reason : this.fault;
  }
}

/** Whether some work got done on the GPU. If not, the caller does it on the CPU. */
export async function succeeds(work: Promise<unknown>): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    if (error instanceof GpuFault) return false;
    throw error;
  }
}
