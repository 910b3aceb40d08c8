import type { RunOptions } from './pool';

/** A computation that several callers wait for. */
interface Shared {
  readonly result: Promise<unknown>;
  readonly callers: Set<RunOptions>;
  readonly stop: AbortController;
}

interface Entry {
  readonly value: unknown;
  readonly bytes: number;
}

/**
 * Remembers the results of a pipeline's stages, so that a preview repeats only those that a change touches.
 *
 * A key is any JSON value that holds everything the stage depends on. The least recently used entries go first.
 */
export class StageCache {
  private readonly entries = new Map<string, Entry>();
  private readonly running = new Map<string, Shared>();
  private bytes = 0;

  constructor(readonly capacityBytes: number) {}

  get<Value>(key: unknown): Value | undefined {
    const text = JSON.stringify(key);
    const entry = this.entries.get(text);
    if (entry === undefined) return undefined;
    this.entries.delete(text);
    this.entries.set(text, entry);
    return entry.value as Value;
  }

  /** Give the size of a value that holds arrays. One that is larger than the whole cache is not kept. */
  set(key: unknown, value: unknown, bytes = 0): void {
    const text = JSON.stringify(key);
    const entry = { value, bytes: bytes + text.length };
    this.remove(text);
    if (entry.bytes > this.capacityBytes) return;
    this.entries.set(text, entry);
    this.bytes += entry.bytes;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.capacityBytes) break;
      this.remove(oldest);
    }
  }

  /** The remembered value, or else the computed one. A failed or cancelled computation is not remembered. */
  async remember<Value>(
    key: unknown,
    compute: () => Promise<Value>,
    bytesOf?: (value: Value) => number,
  ): Promise<Value> {
    const known = this.get<Value>(key);
    if (known !== undefined) return known;
    const value = await compute();
    this.set(key, value, bytesOf?.(value));
    return value;
  }

  /** Like `remember`, but callers that overlap wait for one computation. It is cancelled once all of them have left. */
  async share<Value>(
    key: unknown,
    { signal, onProgress }: RunOptions,
    compute: (options: RunOptions) => Promise<Value>,
    bytesOf?: (value: Value) => number,
  ): Promise<Value> {
    signal.throwIfAborted();
    const text = JSON.stringify(key);
    const shared = this.running.get(text) ?? start((options) => this.remember(key, () => compute(options), bytesOf));
    const caller = { signal, onProgress };
    this.running.set(text, shared);
    shared.callers.add(caller);
    try {
      return (await untilAborted(shared.result, signal)) as Value;
    } finally {
      shared.callers.delete(caller);
      if (shared.callers.size === 0) {
        this.running.delete(text);
        shared.stop.abort();
      }
    }
  }

  private remove(text: string): void {
    this.bytes -= this.entries.get(text)?.bytes ?? 0;
    this.entries.delete(text);
  }
}

function start(compute: (options: RunOptions) => Promise<unknown>): Shared {
  const [callers, stop] = [new Set<RunOptions>(), new AbortController()];
  const onProgress = (share: number) => {
    for (const caller of callers) caller.onProgress?.(share);
  };
  return { callers, stop, result: compute({ signal: stop.signal, onProgress }) };
}

function untilAborted(result: Promise<unknown>, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const leave = () => reject(signal.reason);
    signal.addEventListener('abort', leave);
    result.then(resolve, reject).finally(() => signal.removeEventListener('abort', leave));
  });
}
