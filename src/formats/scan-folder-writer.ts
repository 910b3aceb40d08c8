import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Grid } from '../model/grid';
import type { Readings } from '../model/readings';
import type { Settings } from '../model/recipe';
import { bytesOf, writeJsonAtomically } from './io/file';
import { GrowingArray, sampleTypeOf } from './npy/growing-array';
import { encodeNpyHeader } from './npy/header';

export interface ScanDescription {
  readonly name: string;
  readonly modality: string;
  readonly setup: Settings;
  readonly grid?: Grid;
  /** How many frames are planned. */
  readonly frames: number;
  /** The only frame is stored with no axis of frames. */
  readonly isSingleShot?: boolean;
}

/**
 * Writes a scan folder frame by frame, so that it opens at any moment after the first, even after a crash.
 *
 * Until the last frame is in, `scan.json` has a `recording` entry that names the growing arrays. A reader takes as many
 * frames as the shortest of them holds.
 */
export class ScanFolderWriter {
  private readonly growing = new Map<string, GrowingArray>();
  private appended = 0;
  private committed = 0;
  private committing: Promise<void> = Promise.resolve();

  private constructor(
    readonly folder: string,
    private readonly description: ScanDescription,
    private readonly storedNames: readonly string[],
  ) {}

  /** Starts a scan with the arrays that are stored once, such as flats. It never replaces a file. */
  static async create(folder: string, description: ScanDescription, stored: Readings): Promise<ScanFolderWriter> {
    await mkdir(folder, { recursive: true });
    for (const [name, reading] of Object.entries(stored)) {
      const content = [encodeNpyHeader(reading.shape, sampleTypeOf(reading)), bytesOf(reading.values)];
      await writeFile(path.join(folder, `${name}.npy`), content, { flag: 'wx' });
    }
    return new ScanFolderWriter(folder, description, Object.keys(stored));
  }

  get frames(): number {
    return this.appended;
  }

  /** Writes a frame. The headers follow in the background, so that a slow disk does not set the scanner's pace. */
  async append(frame: Readings): Promise<void> {
    const isFirst = this.appended === 0;
    for (const [name, reading] of isFirst ? Object.entries(frame) : []) {
      const { isSingleShot } = this.description;
      if (!this.growing.has(name))
        this.growing.set(name, await GrowingArray.create(this.fileOf(name), reading, isSingleShot));
    }
    for (const [name, array] of this.growing) await array.write(this.appended, frame[name]);
    this.appended++;
    // A failed commit is tried again with the next frame, and `close` reports it if it lasts.
    if (isFirst) await this.flush();
    else this.flush().catch(() => {});
  }

  /** Resolves once a reader sees every frame that was appended. */
  flush(): Promise<void> {
    const commit = () => this.commit();
    this.committing = this.committing.then(commit, commit);
    return this.committing;
  }

  async close(): Promise<void> {
    try {
      await this.flush();
    } finally {
      await Promise.all([...this.growing.values()].map((array) => array.close()));
    }
  }

  private async commit(): Promise<void> {
    const frames = this.appended;
    if (frames === this.committed) return;
    await Promise.all([...this.growing.values()].map((array) => array.commit(frames)));
    if (this.committed === 0 || frames === this.description.frames) await this.writeManifest(frames);
    this.committed = frames;
  }

  private writeManifest(written: number): Promise<void> {
    const { name, modality, setup, grid, frames } = this.description;
    const arrays = [...this.growing.keys()];
    const data = Object.fromEntries([...arrays, ...this.storedNames].map((key) => [key, `${key}.npy`]));
    const recording = written < frames ? { frames, arrays } : undefined;
    return writeJsonAtomically(path.join(this.folder, 'scan.json'), {
      format: 1,
      name,
      modality,
      setup,
      grid,
      data,
      recording,
    });
  }

  private fileOf(name: string): string {
    return path.join(this.folder, `${name}.npy`);
  }
}
