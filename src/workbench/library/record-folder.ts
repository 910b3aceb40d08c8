import { randomBytes } from 'node:crypto';
import { mkdir, open, readdir, readFile, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import type { z } from 'zod';
import { InputError, messageOf } from '../../model/errors';
import { isRecord } from '../../model/recipe';

export const newId = (): string => randomBytes(8).toString('hex');

const isId = (text: string) => /^[0-9a-f]{16}$/.test(text);

/**
 * A folder of versioned JSON records, one file each.
 *
 * A record is replaced by an atomic rename, so a power cut leaves the old one or the new one, and several programs
 * can share the folder. A damaged or newer record hides only itself, and is never written to.
 */
export class RecordFolder<Entry extends { readonly id: string }> {
  private changes: Promise<unknown> = Promise.resolve();

  constructor(
    readonly folder: string,
    private readonly schema: z.ZodType<Entry>,
    private readonly format: number,
  ) {}

  /** The records that can be read, and a sentence on each that cannot. */
  async list(): Promise<{ records: Entry[]; problems: string[] }> {
    const names = await readdir(this.folder).catch(unlessMissing);
    const ids = (names ?? []).filter((name) => name.endsWith('.json')).map((name) => path.basename(name, '.json'));
    const records: Entry[] = [];
    const problems: string[] = [];
    for (const id of ids) {
      try {
        const record = await this.read(id);
        if (record) records.push(record);
      } catch (error) {
        problems.push(messageOf(error));
      }
    }
    return { records, problems };
  }

  async read(id: string): Promise<Entry | undefined> {
    if (!isId(id)) return undefined;
    const file = this.fileOf(id);
    const text = await readFile(file, 'utf8').catch(unlessMissing);
    if (text === undefined) return undefined;
    const stored = parseJson(text);
    if (isRecord(stored) && typeof stored.format === 'number' && stored.format > this.format) {
      throw new InputError(`${file} has format ${stored.format}, from a newer Tomodesk. Update to open it.`);
    }
    const parsed = this.schema.safeParse(stored);
    if (parsed.success && parsed.data.id === id) return parsed.data;
    throw new InputError(`${file} is damaged, and was left out. Restore it from a backup, or delete it.`);
  }

  write(record: Entry): Promise<void> {
    return this.inTurn(() => this.replace(record));
  }

  /** Resolves to the changed record, or to nothing if there is no such record. */
  update(id: string, change: (record: Entry) => Entry): Promise<Entry | undefined> {
    return this.inTurn(async () => {
      const record = await this.read(id);
      if (record === undefined) return undefined;
      const changed = change(record);
      await this.replace(changed);
      return changed;
    });
  }

  delete(id: string): Promise<void> {
    return this.inTurn(() => rm(this.fileOf(id), { force: true }));
  }

  /** Resolves once every change asked for so far has been tried. */
  async flush(): Promise<void> {
    await this.changes;
  }

  private inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.changes.then(change);
    this.changes = result.catch(() => undefined);
    return result;
  }

  private async replace(record: Entry): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    const draft = path.join(this.folder, `${newId()}.draft`);
    try {
      const handle = await open(draft, 'wx');
      try {
        await handle.writeFile(`${JSON.stringify({ format: this.format, ...record }, null, 2)}\n`);
        await handle.sync();
      } finally {
        await handle.close();
      }
      await rename(draft, this.fileOf(record.id));
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
  }

  private fileOf(id: string): string {
    if (!isId(id)) throw new Error(`"${id}" is not a record's id.`);
    return path.join(this.folder, `${id}.json`);
  }
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code === 'ENOENT') return undefined;
  throw error;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
