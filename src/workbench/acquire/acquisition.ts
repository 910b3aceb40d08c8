import { rm } from 'node:fs/promises';
import { openScan } from '../../formats/open-scan';
import { openVolume } from '../../formats/open-volume';
import { ScanFolderWriter } from '../../formats/scan-folder-writer';
import { createZarrVolume } from '../../formats/zarr/writer';
import type { Protocol } from '../../instruments/driver';
import type { Truth } from '../../instruments/simulator';
import type { Readings } from '../../model/readings';
import type { JobQueue } from '../jobs/job-queue';
import type { Library } from '../library/library';
import type { OpenDatasets } from '../library/open-datasets';
import { newId } from '../library/record-folder';
import type { Recording } from './device';
import { LiveFrames } from './live-frames';
import { writeTruth } from './simulate';

/** The parts of the workbench that take in a new scan. */
export interface Shelves {
  readonly library: Library;
  readonly open: OpenDatasets;
  readonly jobs: JobQueue;
}

/** A scan on its way into the library. It is listed from its first frame on, so that a crash does not lose it. */
export class Acquisition implements Recording {
  readonly live: LiveFrames;
  scanId?: string;
  isClosed = false;

  private constructor(
    private readonly shelves: Shelves,
    private readonly writer: ScanFolderWriter,
    readonly protocol: Protocol,
    private readonly truth?: Truth,
  ) {
    this.live = new LiveFrames(protocol.monitor, protocol.frames);
  }

  /** Only a simulator has a `truth`. It becomes a volume under the scan. */
  static async begin(
    shelves: Shelves,
    { name, protocol, calibration, truth }: { name: string; protocol: Protocol; calibration: Readings; truth?: Truth },
  ): Promise<Acquisition> {
    const writer = await ScanFolderWriter.create(shelves.library.scanFolder(), { ...protocol, name }, calibration);
    return new Acquisition(shelves, writer, protocol, truth);
  }

  get frames(): number {
    return this.writer.frames;
  }

  get folder(): string {
    return this.writer.folder;
  }

  async append(frame: Readings): Promise<void> {
    await this.writer.append(frame);
    this.live.add(this.frames - 1, frame[this.protocol.monitor.array]);
    this.scanId ??= (await this.shelve()).id;
  }

  async close(): Promise<void> {
    try {
      await this.writer.close();
      if (this.frames === 0) return await rm(this.folder, { recursive: true });
      const { id, name } = await this.shelve();
      this.scanId = id;
      if (this.truth) this.keepTruth(this.truth, id, name);
    } finally {
      this.isClosed = true;
    }
  }

  private async shelve() {
    const record = await this.shelves.library.addScan(await openScan({ path: this.folder }));
    this.shelves.open.forget(record.id);
    return record;
  }

  private keepTruth(truth: Truth, scanId: string, scanName: string): void {
    const { library, jobs } = this.shelves;
    const id = newId();
    const location = library.resultPath(id);
    jobs.add(
      {
        name: 'truth',
        immediate: true,
        async run(_input, work) {
          await writeTruth(truth, await createZarrVolume(location, truth.header, work), work);
          await library.addVolume(await openVolume(location), { id, scanId, name: 'Truth' });
          return { datasetId: id };
        },
        discard: () => rm(location, { recursive: true, force: true }),
      },
      { scanId },
      `Truth of ${scanName}`,
    );
  }
}
