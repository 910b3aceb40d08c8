import { setTimeout as sleep } from 'node:timers/promises';
import type { Work } from '../../compute/resources';
import { findFile } from '../../formats/io/folder';
import { openScan } from '../../formats/open-scan';
import { roleOf } from '../../formats/scans/roles';
import { findSeries } from '../../formats/scans/series';
import type { Monitor } from '../../instruments/driver';
import { asInputError, InputError } from '../../model/errors';
import { indicesOf, wholeRange } from '../../model/range';
import type { Scan } from '../../model/scan';
import { FileClock } from './file-clock';
import { LiveFrames } from './live-frames';
import { readWatchedViews, type WatchedView } from './watched-views';

export interface WatchRules {
  readonly folder: string;
  /** The scan is not complete with fewer views than this. */
  readonly views?: number;
  /** Nor is it complete until no file has changed for this long. */
  readonly quietSeconds: number;
}

const pollMs = 400;
/** No file is opened until it has stood still for this long. */
const settleSeconds = 1;
const viewsPerRead = 64;

const monitor: Monitor = {
  array: 'projections',
  frameTitle: 'View',
  historyTitle: 'Sinogram',
  axisTitle: 'Column',
  unit: 'counts',
  saturation: 65_535,
};

/** Follows a folder that a scanner is writing to. It only ever reads. */
export class FolderWatch {
  live: LiveFrames;
  /** The views that are known to be whole, and the number that the scan should have. */
  views = 0;
  planned?: number;
  /** Why the scan does not count as complete, in a sentence. */
  waitingFor = 'Waiting for the first file.';
  private readonly clock: FileClock;
  private shown = { source: '', count: 0 };
  private isRecording = false;

  constructor(readonly rules: WatchRules) {
    this.clock = new FileClock(rules.folder);
    this.planned = rules.views;
    this.live = new LiveFrames(monitor, rules.views);
  }

  /** Faults in the files, and a share that goes away, are waited out and shown in `waitingFor`. */
  async untilComplete(work: Work): Promise<Scan> {
    for (;;) {
      const started = performance.now();
      try {
        const scan = await this.poll({ ...work, onProgress: undefined });
        if (scan) return scan;
      } catch (error) {
        const fault = asInputError(error);
        if (!fault) throw error;
        this.waitingFor = fault.message;
      }
      if (this.planned) work.onProgress?.(Math.min(1, this.views / this.planned));
      // A slow share is left idle for at least as long as a look takes.
      await sleep(Math.max(pollMs, performance.now() - started), undefined, { signal: work.signal });
    }
  }

  private async poll(work: Work): Promise<Scan | undefined> {
    const { clock, rules } = this;
    await clock.look();
    if (clock.isEmpty) return undefined;
    const manifest = findFile(clock.folders[0], 'scan.json');
    const files = manifest ? [] : this.series();
    const showFiles = (whole: readonly string[]) =>
      this.show(
        whole.map((file) => ({ file })),
        work,
      );
    await showFiles(this.safeToRead(files));
    if (manifest && (this.isRecording || clock.stillSeconds(manifest) >= settleSeconds)) {
      const scan = await openScan({ path: rules.folder });
      if (scan.plannedFrames !== undefined || this.isRecording) return this.followRecording(scan, work);
    }
    if (clock.stillSeconds() < Math.max(settleSeconds, rules.quietSeconds)) {
      this.waitingFor = `The scan counts as complete once no file has changed for ${rules.quietSeconds} s.`;
      return undefined;
    }
    const scan = await this.checked();
    if (scan) await showFiles(files);
    if (scan?.kind === 'projections') this.views = scan.projections.count;
    return scan;
  }

  /** A scan folder that is being recorded says itself which views are whole, and when it is complete. */
  private async followRecording(scan: Scan, work: Work): Promise<Scan | undefined> {
    if (!this.isRecording) this.live = new LiveFrames(monitor, scan.plannedFrames);
    this.isRecording = true;
    this.planned = scan.plannedFrames ?? this.planned;
    this.waitingFor = 'The scan is being recorded.';
    const views = indicesOf(wholeRange(scan.kind === 'projections' ? scan.projections.count : 0));
    await this.show(
      views.map((view) => ({ scanFolder: this.rules.folder, view })),
      work,
    );
    return scan.plannedFrames === undefined ? scan : undefined;
  }

  /** The longest series of images that are neither flats nor darks. */
  private series(): string[] {
    const found = this.clock.folders.flatMap(findSeries).filter((series) => !roleOf(series) && series.files.length > 1);
    return (found.sort((a, b) => b.files.length - a.files.length)[0]?.files ?? []).map(({ path }) => path);
  }

  /** A file must have stood still. Since a writer may stall, the last must also be as large as the one before. */
  private safeToRead(files: readonly string[]): string[] {
    const { clock } = this;
    const isWhole = (file: string, index: number) =>
      clock.stillSeconds(file) >= settleSeconds &&
      (index < files.length - 1 || clock.sizeOf(file) === clock.sizeOf(files[index - 1]));
    const firstOpen = files.findIndex((file, index) => !isWhole(file, index));
    return files.slice(0, firstOpen < 0 ? undefined : firstOpen);
  }

  private async show(views: readonly WatchedView[], { pool, signal }: Work): Promise<void> {
    if (views.length === 0) return;
    const source = JSON.stringify(views[0]);
    if (source !== this.shown.source) this.shown = { source, count: 0 };
    while (this.shown.count < views.length) {
      const batch = views.slice(this.shown.count, this.shown.count + viewsPerRead);
      // What cannot be shown, such as a vendor's raw pixels, is still counted. `checked` has the last word on it.
      const readings = await pool.run(readWatchedViews, batch, { signal }).catch((error: unknown) => {
        if (asInputError(error)) return [];
        throw error;
      });
      for (const [index, reading] of readings.entries()) this.live.add(this.shown.count + index, reading);
      this.shown.count += batch.length;
    }
    this.views = views.length;
  }

  /** The scan, if it opens with all its views, and nothing changed meanwhile. */
  private async checked(): Promise<Scan | undefined> {
    const scan = await openScan({ path: this.rules.folder });
    if (scan.kind === 'projections') {
      const { projections } = scan;
      const expected = this.rules.views ?? 0;
      if (projections.count < expected)
        throw new InputError(`The folder has ${projections.count} of ${expected} views.`);
      for (let view = 0; view < projections.count; view++) await projections.check?.(view);
      await projections.read(projections.count - 1, { first: projections.rows - 1, end: projections.rows });
    }
    await this.clock.look();
    return this.clock.stillSeconds() >= this.rules.quietSeconds ? scan : undefined;
  }
}
