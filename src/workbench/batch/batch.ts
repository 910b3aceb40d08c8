import { stat } from 'node:fs/promises';
import path from 'node:path';
import type { Work } from '../../compute/resources';
import { volumeWriterFor } from '../../formats/create-volume';
import { exists } from '../../formats/io/file';
import { openScan } from '../../formats/open-scan';
import { centreUsed, withCentre } from '../../model/batch';
import { asInputError, messageOf } from '../../model/errors';
import { exportFormat, type FormatId } from '../../model/export';
import type { Recipe } from '../../model/recipe';
import type { ScanSource } from '../../model/scan';
import { chooseAutomatically } from '../auto';
import { estimateRun } from '../estimate';
import { lossesOf } from '../export/convert';
import { checkVolumeOutput, writeVolumeStaged } from '../export/volume-output';
import { confirmDone } from '../output/done';
import { planReconstruction, type Reconstruction, reconstruct } from '../reconstruct';
import { readCentres } from './centres';
import { resultNames } from './names';

/** One scan of a batch. Like `BatchRules`, it is plain data, which a cluster's task reads from a file. */
export interface BatchEntry {
  readonly name: string;
  readonly source: ScanSource;
  readonly recipe: Recipe;
  readonly out: string;
}

export interface BatchRules {
  readonly format: FormatId;
  /** All scans of the batch. No result takes the place of one. */
  readonly inputs: readonly string[];
  readonly replace?: boolean;
  /** Passes over the results that are whole already. */
  readonly resume?: boolean;
  /** Chooses the corrections for each scan, except those that its recipe sets. */
  readonly auto?: boolean;
  /** Checks, aligns and estimates, and writes nothing. */
  readonly dryRun?: boolean;
}

export interface BatchRow {
  /** `ready` is the outcome of a dry run, and `kept` a result from an earlier run. */
  readonly state: 'ready' | 'done' | 'kept' | 'failed';
  /** The fault, or the warnings. */
  readonly notes: readonly string[];
  /** The trace of a fault that is Tomodesk's own. */
  readonly bug?: string;
  readonly centre?: number;
  readonly size?: readonly number[];
  /** In a dry run, an estimate. */
  readonly seconds?: number;
  readonly diskBytes?: number;
}

interface Batch {
  readonly recipe: Recipe;
  readonly folder: string;
  readonly format: FormatId;
  readonly centresFile?: string;
}

/** A scan that is named twice is taken once. */
export async function entriesOf(given: readonly ScanSource[], batch: Batch): Promise<BatchEntry[]> {
  const sources = [...new Map(given.map((source) => [source.path, source])).values()];
  const isFolder = async (location: string) => (await stat(location).catch(() => undefined))?.isDirectory() ?? false;
  const names = resultNames(
    await Promise.all(sources.map(async ({ path }) => ({ path, isFolder: await isFolder(path) }))),
  );
  const centres = batch.centresFile === undefined ? undefined : await readCentres(batch.centresFile, names);
  const [ending = ''] = exportFormat(batch.format).endings;
  return names.map((name, index) => ({
    name,
    source: sources[index],
    recipe: withCentre(batch.recipe, centres?.get(name)),
    out: path.resolve(batch.folder, name + ending),
  }));
}

/** Whatever goes wrong with the scan becomes its row. Only cancelling rejects. */
export async function runEntry(entry: BatchEntry, rules: BatchRules, work: Work): Promise<BatchRow> {
  try {
    return await reconstructEntry(entry, rules, work);
  } catch (error) {
    work.signal.throwIfAborted();
    const bug = asInputError(error) ? undefined : String(error instanceof Error ? error.stack : error);
    return { state: 'failed', notes: [messageOf(error)], bug };
  }
}

async function reconstructEntry(entry: BatchEntry, rules: BatchRules, work: Work): Promise<BatchRow> {
  const started = performance.now();
  const { out } = entry;
  const { format, inputs, replace = false } = rules;
  // Slabs are taken up only from the very same work, so they always are. A cluster's task may be a second try.
  const outputRules = { format, inputs, replace, resume: true };
  const isWhole = rules.resume && !replace && (await exists(out));
  if (!isWhole) await checkVolumeOutput(out, outputRules);
  const plan = await planEntry(entry, rules, work);
  const facts = { centre: centreUsed(plan.header.provenance.recipe, plan.found), size: plan.header.grid.size };
  if (isWhole) return confirmDone(out, plan).then(() => ({ ...facts, state: 'kept', notes: plan.warnings }));
  if (rules.dryRun) {
    const { seconds, diskBytes } = await estimateRun(plan, { signal: work.signal });
    return { ...facts, state: 'ready', notes: plan.warnings, seconds, diskBytes };
  }
  const destination = { create: volumeWriterFor(out, format), onResume: format === 'zarr' ? () => {} : undefined };
  const header = await writeVolumeStaged(out, outputRules, (path) => reconstruct(plan, { ...destination, path }, work));
  const notes = [...header.provenance.warnings, ...lossesOf(header, format)];
  return { ...facts, state: 'done', notes, seconds: (performance.now() - started) / 1000 };
}

async function planEntry({ source, recipe }: BatchEntry, { auto }: BatchRules, work: Work): Promise<Reconstruction> {
  const scan = await openScan(source);
  if (!auto) return planReconstruction(scan, recipe, work);
  const quietly = { ...work, onProgress: undefined };
  const chosen = await chooseAutomatically(scan, recipe, quietly, Object.keys(recipe.settings));
  return planReconstruction(scan, chosen.recipe, work);
}
