import { EventEmitter } from 'node:events';
import { rm } from 'node:fs/promises';
import { openScan } from '../../formats/open-scan';
import { ScanFolderWriter } from '../../formats/scan-folder-writer';
import type { Protocol } from '../../instruments/driver';
import type { Readings } from '../../model/readings';
import type { Library } from '../library/library';
import type { OpenDatasets } from '../library/open-datasets';
import type { Recording } from './device';
import { LiveFrames } from './live-frames';

/** The parts of the workbench that take in a new scan. */
export interface Shelves {
  readonly library: Library;
  readonly open: OpenDatasets;
}

/** How often the library's entry catches up with the scan. */
const shelveEveryMs = 3000;

/** A scan on its way into the library. It is listed from its first frame on, so that a crash does not lose it. */
export class Acquisition extends EventEmitter<{ frame: []; closed: [] }> implements Recording {
  readonly live: LiveFrames;
  scanId?: string;
  isClosed = false;
  private shelveAt = 0;

  private constructor(
    private readonly shelves: Shelves,
    private readonly writer: ScanFolderWriter,
    readonly protocol: Protocol,
  ) {
    super();
    this.live = new LiveFrames(protocol.monitor, protocol.frames);
  }

  static async begin(shelves: Shelves, name: string, protocol: Protocol, calibration: Readings): Promise<Acquisition> {
    const writer = await ScanFolderWriter.create(shelves.library.scanFolder(), { ...protocol, name }, calibration);
    return new Acquisition(shelves, writer, protocol);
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
    if (performance.now() >= this.shelveAt) await this.shelve();
    this.emit('frame');
  }

  async close(): Promise<void> {
    try {
      await this.writer.close();
      await (this.frames === 0 ? rm(this.folder, { recursive: true }) : this.shelve());
    } finally {
      this.isClosed = true;
      this.emit('closed');
    }
  }

  private async shelve(): Promise<void> {
    const { id } = await this.shelves.library.addScan(await openScan({ path: this.folder }));
    this.shelves.open.forget(id);
    this.scanId = id;
    this.shelveAt = performance.now() + shelveEveryMs;
  }
}
