import { create } from 'zustand';
import { hasFixedCentre, sharedRecipe, withCentre } from '../../src/model/batch';
import { messageOf } from '../../src/model/errors';
import type { Recipe } from '../../src/model/recipe';
import type { Dataset } from '../../src/workbench/library/dataset';
import { api, receive, until } from '../api/client';
import { useDevice } from '../jobs/device-choice';

export type Check =
  | { readonly state: 'checking' }
  | { readonly state: 'refused'; readonly message: string }
  | {
      readonly state: 'ready';
      readonly centre?: number;
      readonly size: readonly number[];
      readonly warnings: readonly string[];
      readonly seconds?: number;
      readonly diskBytes: number;
      readonly freeBytes?: number;
    };

export interface BatchItem {
  readonly scanId: string;
  readonly name: string;
  readonly isChosen: boolean;
  /** Typed by the operator, or set earlier in the scan's own recipe. */
  readonly centre?: number;
  readonly check?: Check;
  readonly jobId?: string;
}

export interface Batch {
  /** The name of the scan whose recipe it is. */
  readonly origin: string;
  readonly recipe: Recipe;
  /** Its instrument has a rotation axis to find. */
  readonly hasCentre: boolean;
  readonly items: readonly BatchItem[];
}

/** The latest batch. Its jobs are stored like any others; this table of them lasts as long as the window. */
export const useBatch = create<{ batch?: Batch }>(() => ({}));

export const isQueued = ({ items }: Batch): boolean => items.some(({ jobId }) => jobId !== undefined);

/** Offers the library's scans of the same instrument, with the recipe of one of them. */
export function beginBatch(originId: string, recipe: Recipe, hasCentre: boolean, datasets: readonly Dataset[]): void {
  const scans = datasets.filter((dataset) => dataset.kind === 'scan');
  const origin = scans.find(({ id }) => id === originId);
  if (!origin) return;
  const items = scans
    .filter(({ modality }) => modality === origin.modality)
    .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }))
    .map((scan) => {
      const own = scan.id === origin.id ? recipe : scan.recipe;
      const centre = hasFixedCentre(own) ? Number(own.settings.centre) : undefined;
      return { scanId: scan.id, name: scan.name, isChosen: true, centre };
    });
  useBatch.setState({ batch: { origin: origin.name, recipe: sharedRecipe(recipe), hasCentre, items } });
}

export function changeItem(scanId: string, change: Partial<BatchItem>): void {
  useBatch.setState(({ batch }) => ({
    batch: batch && {
      ...batch,
      items: batch.items.map((item) => (item.scanId === scanId ? { ...item, ...change } : item)),
    },
  }));
}

const route = api.scans[':id'];
const chosenOf = ({ items }: Batch) => items.filter(({ isChosen }) => isChosen);
const recipeOf = (batch: Batch, item: BatchItem): Recipe => withCentre(batch.recipe, item.centre);

/** Plans and estimates each chosen scan, which finds its centre, and writes nothing. */
export async function checkBatch(batch: Batch, signal: AbortSignal): Promise<void> {
  for (const item of chosenOf(batch)) {
    changeItem(item.scanId, { check: { state: 'checking' } });
    const check = await checkScan(item.scanId, recipeOf(batch, item), signal);
    changeItem(item.scanId, { check: signal.aborted ? undefined : check });
    if (signal.aborted) return;
  }
}

async function checkScan(id: string, recipe: Recipe, signal: AbortSignal): Promise<Check> {
  const request = { param: { id }, json: { recipe } };
  try {
    const { header, found, warnings } = await receive(route.plan.$post(request, until(signal)));
    const estimate = await receive(route.estimate.$post(request, until(signal)));
    const centre = typeof found.centre === 'number' ? found.centre : undefined;
    return { ...estimate, state: 'ready', centre, size: header.grid.size, warnings };
  } catch (error) {
    return { state: 'refused', message: messageOf(error) };
  }
}

/** Each scan is a job of its own, so one that fails leaves the others to run. */
export async function queueBatch(batch: Batch): Promise<void> {
  for (const item of chosenOf(batch)) {
    const json = { recipe: recipeOf(batch, item), device: useDevice.getState() };
    await receive(route.reconstruct.$post({ param: { id: item.scanId }, json })).then(
      (job) => changeItem(item.scanId, { jobId: job.id }),
      (error: unknown) => changeItem(item.scanId, { check: { state: 'refused', message: messageOf(error) } }),
    );
  }
}
