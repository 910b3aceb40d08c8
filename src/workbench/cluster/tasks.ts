// What a node does. Each kind of job names its parts, and a task does one of them.
import path from 'node:path';
import type { Work } from '../../compute/resources';
import { flushFolder } from '../../formats/io/file';
import { openScan } from '../../formats/open-scan';
import { chunkedArrayOf } from '../../formats/zarr/layout';
import { shrinkInto, writeFinest } from '../../formats/zarr/writer';
import { assertNever, InputError } from '../../model/errors';
import type { Range } from '../../model/range';
import { layerCount, type Slab, type VolumeHeader } from '../../model/volume';
import { type BatchEntry, type BatchRules, runEntry } from '../batch/batch';
import { fingerprintOf } from '../output/checkpoint';
import { stampOf } from '../output/source-stamp';
import { planReconstruction, type Reconstruction } from '../reconstruct';
import type { ArrayFolder } from './array-folder';

/** Parts are whole layers of chunks, so that no two nodes write to one file. */
export interface SlabsJob {
  readonly kind: 'slabs';
  readonly volume: string;
  readonly header: Reconstruction['header'];
  readonly fingerprint: string;
  readonly parts: readonly Range[];
}

export interface LevelJob {
  readonly kind: 'parts of the pyramid';
  readonly volume: string;
  readonly header: VolumeHeader;
  readonly level: number;
  readonly parts: readonly Range[];
}

export interface ScansJob {
  readonly kind: 'scans';
  readonly rules: BatchRules;
  readonly parts: readonly BatchEntry[];
}

export type ClusterJob = SlabsJob | LevelJob | ScansJob;

const progressIntervalMs = 2000;

/** Does one part, with its progress and its output in the array's folder. */
export async function runClusterTask(folder: ArrayFolder, job: ClusterJob, task: number, work: Work): Promise<void> {
  let due = 0;
  const onProgress = (share: number) => {
    if (performance.now() < due) return;
    due = performance.now() + progressIntervalMs;
    // The bar can do without.
    folder.writeProgress(task, share).catch(() => {});
  };
  await folder.writeOutput(task, await runPart(job, task, { ...work, onProgress }));
}

function runPart(job: ClusterJob, task: number, work: Work): Promise<unknown> {
  switch (job.kind) {
    case 'slabs':
      return computeSlab(job, job.parts[task], work);
    case 'parts of the pyramid':
      return buildLevel(job, job.parts[task], work).then(() => flushSlices(job, job.level, job.parts[task]));
    case 'scans':
      return runEntry(job.parts[task], job.rules, work);
    default:
      return assertNever(job);
  }
}

/** It plans the run again, and makes sure that it came to the same plan on the same files. It gives its warnings. */
async function computeSlab(job: SlabsJob, slices: Range, work: Work): Promise<readonly string[]> {
  const { volume, header } = job;
  const { source, recipe } = header.provenance;
  const plan = await planReconstruction(await openScan(source), recipe, work);
  if (fingerprintOf({ ...plan.header, grid: header.grid }, await stampOf(plan.files)) !== job.fingerprint) {
    throw new InputError(
      `${source.path} has changed since the job was submitted, or an automatic setting came out differently on this node. Run it again, with the values that were found as settings.`,
    );
  }
  const { signal, onProgress } = work;
  const write = async (slab: Slab) => void (await writeFinest(volume, header, slab, work));
  const warnings = await plan.run(header.grid, { signal, onProgress, slices, write });
  await flushSlices(job, 0, slices);
  return warnings;
}

export async function buildLevel({ volume, header, level }: LevelJob, slices: Range, work: Work): Promise<void> {
  for (let layer = 0; layer < layerCount(header); layer++)
    await shrinkInto(volume, header, { level, layer, slices }, work);
}

/** A node that fails after its task is done must take none of the data with it. */
async function flushSlices({ volume, header }: SlabsJob | LevelJob, level: number, slices: Range): Promise<void> {
  for (let layer = 0; layer < layerCount(header); layer++) {
    const { folder, chunk } = chunkedArrayOf(volume, header, level, layer);
    for (let first = slices.first; first < slices.end; first += chunk[2])
      await flushFolder(path.join(folder, String(first / chunk[2])));
  }
}
