import { rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { type RunOptions, stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { createScratchFolder } from '../../compute/scratch-folder';
import { sharedFloats } from '../../compute/task';
import { indicesOf, type Range, splitRange, wholeRange } from '../../model/range';
import { coverageOf } from '../coverage';
import type { Geometry } from '../geometry';
import type { Correction } from './correction';
import type { RowStore } from './row-store';
import { type Finishing, finishRow, storeViews } from './row-tasks';
import type { ViewSource } from './view-source';

/** A scan made ready for a method: its true geometry, and how to get its line integrals. */
export interface PreparedViews {
  readonly geometry: Geometry;
  readonly correction: Correction;
  /** Equal for two corrections that give the same values. */
  readonly correctionKey: string;
  readonly finishing: Finishing;
  /** Finished line integrals that stand in for the scan's, such as those that a method has mended. */
  readonly stored?: RowStore;
}

const tasksPerThread = 4;
/** The copies of a sinogram that ring removal works with. */
const ringCopies = 5;

export const sinogramBytes = ({ angles, columns }: Geometry): number =>
  angles.length * columns * Float32Array.BYTES_PER_ELEMENT;

/** The bytes that one thread takes for ring removal. */
export const finishingBytes = (views: PreparedViews): number =>
  views.finishing.rings === 'off' ? 0 : ringCopies * sinogramBytes(views.geometry);

/** Cuts the views into enough ranges to keep every thread busy. */
export function viewRanges(count: number, { pool }: Work): Range[] {
  return splitRange(wholeRange(count), Math.ceil(count / (tasksPerThread * pool.threads)));
}

/**
 * Hands a method the line integrals of one band of rows after another.
 *
 * Mostly, tasks read straight from the scan. Ring removal needs whole sinograms, which can be many times the memory, so
 * those wait in a scratch file, where each row is corrected once for all slabs. A preview's rows stay in the cache, both
 * before and after finishing, so that it need not read the scan again.
 */
export class ViewSupply {
  private readonly usesCache: boolean;
  private readonly repairs = new Map<number, number>();
  private scratch?: { readonly folder: string; readonly store: RowStore; held: Range };

  constructor(
    private readonly views: PreparedViews,
    private readonly needs: { readonly mostRows: number; readonly remember: boolean },
    private readonly work: Work,
  ) {
    this.usesCache = needs.remember && 2 * needs.mostRows * sinogramBytes(views.geometry) <= work.cache.capacityBytes;
  }

  /** The rough share of a reconstruction's time that `provide` takes. */
  get share(): number {
    return this.views.finishing.rings === 'off' ? 0 : 0.4;
  }

  /** The source lasts until the next call. */
  async provide(rows: Range, options: RunOptions): Promise<ViewSource> {
    const { correction, finishing, stored } = this.views;
    if (stored) return { kind: 'rows', store: stored };
    if (this.usesCache) return { kind: 'rows', store: await this.fromCache(indicesOf(rows), options) };
    if (finishing.rings !== 'off') return { kind: 'rows', store: await this.fromScratchFile(rows, options) };
    return { kind: 'scan', correction, hardening: finishing.hardening };
  }

  /** Takes the counts of all tasks that read one band. A row that lies in several bands counts once. */
  countRepairs(counts: readonly Uint32Array[]): void {
    for (let row = 0; row < (counts[0]?.length ?? 0); row++) {
      const total = counts.reduce((sum, byRow) => sum + byRow[row], 0);
      if (total > 0) this.repairs.set(row, total);
    }
  }

  warnings(): string[] {
    const total = [...this.repairs.values()].reduce((sum, count) => sum + count, 0);
    if (total === 0) return [];
    const where = `in the rows used of ${this.views.geometry.angles.length} views`;
    return [
      `${total} dead, defect, negative or non-finite pixel values ${where} were replaced by the mean of their neighbours.`,
    ];
  }

  async close(): Promise<void> {
    if (this.scratch) await rm(this.scratch.folder, { recursive: true, force: true });
  }

  private async fromScratchFile(rows: Range, options: RunOptions): Promise<RowStore> {
    if (!this.scratch) {
      const folder = await createScratchFolder();
      const file = path.join(folder, 'sinograms');
      this.scratch = {
        folder,
        store: { ...this.shape(), kind: 'file', path: file, capacity: this.needs.mostRows },
        held: wholeRange(0),
      };
      await writeFile(file, '');
    }
    const { store, held } = this.scratch;
    const missing = indicesOf(rows).filter((row) => row < held.first || row >= held.end);
    await this.correct(missing, store, stepOf(options, 0, 0.3));
    await this.finish(missing, store, store, stepOf(options, 0.3, 1));
    this.scratch.held = rows;
    return store;
  }

  private fromCache(rows: readonly number[], options: RunOptions): Promise<RowStore> {
    const { correctionKey, finishing, geometry } = this.views;
    const corrected = (wanted: readonly number[]) =>
      this.cachedRows(correctionKey, wanted, (missing, store) => this.correct(missing, store, stepOf(options, 0, 0.3)));
    if (finishing.rings === 'off' && !finishing.hardening) return corrected(rows);
    const finishedKey = JSON.stringify([correctionKey, finishing, coverageOf(geometry.angles).order]);
    return this.cachedRows(finishedKey, rows, async (missing, store) =>
      this.finish(missing, await corrected(missing), store, stepOf(options, 0.3, 1)),
    );
  }

  private async cachedRows(
    key: string,
    rows: readonly number[],
    fill: (missing: number[], store: RowStore) => Promise<void>,
  ): Promise<RowStore> {
    const { cache } = this.work;
    const { views, columns } = this.shape();
    const known = new Map(rows.map((row) => [row, cache.get<Float32Array>([key, row])]));
    const missing = rows.filter((row) => known.get(row) === undefined);
    const sinograms = new Map(rows.map((row) => [row, known.get(row) ?? sharedFloats(views * columns)]));
    const store: RowStore = { kind: 'memory', views, columns, sinograms };
    if (missing.length > 0) await fill(missing, store);
    for (const row of missing) cache.set([key, row], sinograms.get(row), sinogramBytes(this.views.geometry));
    return store;
  }

  private async correct(rows: readonly number[], store: RowStore, options: RunOptions): Promise<void> {
    if (rows.length === 0) return;
    const { correction } = this.views;
    const inputs = viewRanges(store.views, this.work).map((views) => ({ correction, views, rows, store }));
    this.countRepairs(await this.work.pool.map(storeViews, inputs, options));
  }

  private async finish(rows: readonly number[], from: RowStore, to: RowStore, options: RunOptions): Promise<void> {
    const { finishing, geometry } = this.views;
    const { order } = coverageOf(geometry.angles);
    await this.work.pool.map(
      finishRow,
      rows.map((row) => ({ finishing, order, row, from, to })),
      options,
    );
  }

  private shape(): { views: number; columns: number } {
    return { views: this.views.geometry.angles.length, columns: this.views.geometry.columns };
  }
}
