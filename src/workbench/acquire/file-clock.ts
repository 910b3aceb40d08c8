import { stat } from 'node:fs/promises';
import path from 'node:path';
import { type Folder, listFolder, peekFolder } from '../../formats/io/folder';

interface Sighting {
  readonly size: number;
  readonly modified: number;
  readonly since: number;
}

/**
 * Knows for how long each file of a folder, and of the folders directly inside it, has stood still.
 *
 * It polls and keeps its own time, since a network share sends no events and its clock may be wrong.
 */
export class FileClock {
  folders: readonly Folder[] = [];
  private files = new Map<string, Sighting>();
  private lookedAt = 0;
  private changedAt = 0;

  constructor(private readonly root: string) {}

  /** Stillness counts only up to the start of the latest look. */
  async look(): Promise<void> {
    const lookedAt = performance.now();
    const root = await listFolder(this.root);
    const folders = [root, ...(await Promise.all(root.folders.map((name) => peekFolder(path.join(root.path, name)))))];
    const files = new Map<string, Sighting>();
    const sight = async (file: string) => {
      const { size, mtimeMs: modified } = await stat(file).catch(() => ({ size: 0, mtimeMs: lookedAt }));
      const before = this.files.get(file);
      const isSame = before?.size === size && before.modified === modified;
      if (!isSame) this.changedAt = performance.now();
      files.set(file, isSame ? before : { size, modified, since: this.changedAt });
    };
    await Promise.all(folders.flatMap((folder) => folder.files.map((name) => sight(path.join(folder.path, name)))));
    Object.assign(this, { folders, files, lookedAt });
  }

  get isEmpty(): boolean {
    return this.files.size === 0;
  }

  sizeOf(file: string): number {
    return this.files.get(file)?.size ?? 0;
  }

  /** The seconds for which one file has not changed, or else all of them. */
  stillSeconds(file?: string): number {
    const since = file === undefined ? this.changedAt : (this.files.get(file)?.since ?? this.lookedAt);
    return Math.max(0, this.lookedAt - since) / 1000;
  }
}
