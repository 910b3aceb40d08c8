import { rm, statfs } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../../model/errors';
import { emptyRecipe, type Recipe } from '../../model/recipe';
import type { Scan } from '../../model/scan';
import type { Volume } from '../../model/volume';
import {
  type Dataset,
  datasetFormat,
  datasetSchema,
  pathOf,
  type ScanRecord,
  summariseScan,
  summariseVolume,
  type VolumeRecord,
  withPath,
} from './dataset';
import { newId, RecordFolder } from './record-folder';

/** How long a removed result stays on disk, so that removing it can be undone. */
const keepRemovedMs = 7 * 24 * 3600 * 1000;

const now = () => new Date().toISOString();

/**
 * The scans and volumes that the operator has opened or made.
 *
 * A record only points at its data. Add one once the data is whole, and a partial result is never listed.
 */
export class Library {
  private readonly records: RecordFolder<Dataset>;

  constructor(
    readonly home: string,
    private readonly onChange: () => void = () => {},
  ) {
    this.records = new RecordFolder(path.join(home, 'datasets'), datasetSchema, datasetFormat);
  }

  /** The newest first, with a sentence on each record that could not be read. */
  async list(): Promise<{ datasets: Dataset[]; problems: string[] }> {
    const { records, problems } = await this.records.list();
    const datasets = records.filter((record) => !record.removed).map((record) => this.resolved(record));
    return { datasets: datasets.sort((a, b) => b.created.localeCompare(a.created)), problems };
  }

  /** Also true of a dataset that was removed and can still be restored. */
  async has(id: string): Promise<boolean> {
    return (await this.records.read(id)) !== undefined;
  }

  async get(id: string): Promise<Dataset> {
    return this.resolved((await this.records.read(id)) ?? missing());
  }

  async scan(id: string): Promise<ScanRecord> {
    const dataset = await this.get(id);
    if (dataset.kind === 'scan') return dataset;
    throw new InputError(`${dataset.name} is a volume, where a scan is needed.`);
  }

  async volume(id: string): Promise<VolumeRecord> {
    const dataset = await this.get(id);
    if (dataset.kind === 'volume') return dataset;
    throw new InputError(`${dataset.name} is a scan, where a volume is needed. Reconstruct it first.`);
  }

  /** A folder, not yet made, for a scan that Tomodesk writes itself. The library never deletes it. */
  scanFolder(id: string = newId()): string {
    return path.join(this.home, 'scans', id);
  }

  get resultsFolder(): string {
    return path.join(this.home, 'results');
  }

  /** Where the result that will get this id is to be written. It is deleted some days after its record is removed. */
  resultPath(id: string): string {
    return path.join(this.resultsFolder, `${id}.zarr`);
  }

  /** The room for results, if the drive tells. */
  async freeBytes(): Promise<number | undefined> {
    const drive = await statfs(this.home).catch(() => undefined);
    return drive && drive.bavail * drive.bsize;
  }

  thumbnailPath(id: string): string {
    return path.join(this.home, 'thumbnails', id);
  }

  /** A scan that is in the library already keeps its record and its results, and takes any name or recipe given. */
  async addScan(scan: Scan, given: { name?: string; recipe?: Recipe } = {}): Promise<ScanRecord> {
    const known = (await this.list()).datasets.find(
      (dataset): dataset is ScanRecord =>
        dataset.kind === 'scan' &&
        dataset.source.path === scan.source.path &&
        JSON.stringify(dataset.source.choices ?? {}) === JSON.stringify(scan.source.choices ?? {}),
    );
    return this.put({
      kind: 'scan',
      id: known?.id ?? newId(),
      name: given.name ?? known?.name ?? scan.name,
      summary: summariseScan(scan),
      created: known?.created ?? now(),
      source: scan.source,
      modality: scan.modality,
      recipe: given.recipe ?? known?.recipe ?? emptyRecipe,
    });
  }

  async addVolume(volume: Volume, given: { id?: string; name?: string; scanId?: string } = {}): Promise<VolumeRecord> {
    const known = (await this.list()).datasets.find(
      (dataset): dataset is VolumeRecord => dataset.kind === 'volume' && dataset.path === volume.path,
    );
    return this.put({
      kind: 'volume',
      id: known?.id ?? given.id ?? newId(),
      name: given.name ?? known?.name ?? path.basename(volume.path),
      summary: summariseVolume(volume.header),
      created: known?.created ?? now(),
      path: volume.path,
      scanId: given.scanId ?? known?.scanId,
    });
  }

  async update(id: string, change: (dataset: Dataset) => Dataset): Promise<Dataset> {
    const changed = await this.records.update(id, (record) => this.portable(change(this.resolved(record))));
    this.onChange();
    return this.resolved(changed ?? missing());
  }

  /** Hides a dataset. No data is touched, and a scan's results stay in the library. */
  remove(id: string): Promise<Dataset> {
    return this.update(id, (dataset) => ({ ...dataset, removed: now() }));
  }

  restore(id: string): Promise<Dataset> {
    return this.update(id, (dataset) => ({ ...dataset, removed: undefined }));
  }

  /** Forgets what was removed before a time, and deletes the results among it. Scans and opened files stay on disk. */
  async purgeRemoved(before = Date.now() - keepRemovedMs): Promise<void> {
    for (const { id, removed } of (await this.records.list()).records) {
      if (removed === undefined || Date.parse(removed) > before) continue;
      await rm(this.resultPath(id), { recursive: true, force: true });
      await rm(this.thumbnailPath(id), { force: true });
      await this.records.delete(id);
    }
  }

  private async put<Kind extends Dataset>(dataset: Kind): Promise<Kind> {
    await this.records.write(this.portable(dataset));
    this.onChange();
    return dataset;
  }

  /** A path inside the library is stored relative to it, so that the library can be moved. */
  private portable(dataset: Dataset): Dataset {
    const relative = path.relative(this.home, pathOf(dataset));
    const isInside = relative !== '' && !relative.startsWith('..') && !path.isAbsolute(relative);
    return isInside ? withPath(dataset, relative.split(path.sep).join('/')) : dataset;
  }

  private resolved(dataset: Dataset): Dataset {
    return withPath(dataset, path.resolve(this.home, pathOf(dataset)));
  }
}

function missing(): never {
  throw new InputError('That dataset is not in the library any more. Open it again.');
}
