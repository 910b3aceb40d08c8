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

  private remove(text: string): void {
    this.bytes -= this.entries.get(text)?.bytes ?? 0;
    this.entries.delete(text);
  }
}
