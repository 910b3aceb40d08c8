import { rm } from 'node:fs/promises';
import path from 'node:path';
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { checkLayers } from '../../formats/create-volume';
import { openVolume } from '../../formats/open-volume';
import { chunkSizeOf, levelSizes } from '../../formats/zarr/layout';
import { createZarrVolume } from '../../formats/zarr/writer';
import { InputError } from '../../model/errors';
import type { FormatId } from '../../model/export';
import { sizeOf, type Triple } from '../../model/grid';
import { type Range, splitRange, wholeRange } from '../../model/range';
import { exportVolume } from '../export/convert';
import { claimFolder, fingerprintOf, releaseFolder } from '../output/checkpoint';
import { checkUnchanged, stampOf } from '../output/source-stamp';
import { type Destination, gridFor, type Reconstruction } from '../reconstruct';
import { ArrayFolder } from './array-folder';
import { type Cluster, runJobArray } from './job-array';
import { buildLevel, type LevelJob, type SlabsJob } from './tasks';

const slabsShare = 0.9;

const arraysIn = (volume: string) => path.join(volume, '.slurm');

type Target = Pick<Destination, 'path' | 'slices'>;

/** Another format than OME-Zarr is converted from one, by the submitter. It gives the final header. */
export async function reconstructOnCluster(
  plan: Reconstruction,
  { format, ...target }: Target & { readonly format: FormatId },
  cluster: Cluster,
  work: Work,
): Promise<Reconstruction['header']> {
  if (format === 'zarr') return writeZarrOnCluster(plan, target, cluster, work);
  checkLayers(format, plan.header);
  const interim = `${target.path}.zarr`;
  const header = await writeZarrOnCluster(plan, { ...target, path: interim }, cluster, work);
  await exportVolume(
    await openVolume(interim),
    { path: target.path, format, replace: false },
    {},
    { ...work, onProgress: undefined },
  );
  return header;
}

/**
 * Runs a plan as a job array that writes into one OME-Zarr, and then builds the pyramid.
 * If the folder holds an unfinished run of the same work, only the missing slabs are submitted.
 */
async function writeZarrOnCluster(
  plan: Reconstruction,
  { path: volume, slices }: Target,
  cluster: Cluster,
  work: Work,
): Promise<Reconstruction['header']> {
  const header = { ...plan.header, grid: gridFor(plan, slices) };
  const size = sizeOf(header.grid);
  const stamp = await stampOf(plan.files);
  const parts = slabsOf(size, plan.partsSlices ? cluster.mostTasks : 1);
  if (!plan.partsSlices && size[2] > 1)
    cluster.report('This method needs the whole volume at once, so it runs as one task.');
  const job: SlabsJob = { kind: 'slabs', volume, header, fingerprint: fingerprintOf(header, stamp), parts };
  await claimFolder(volume, `${job.fingerprint} in slabs of ${parts[0].end}`);
  const writer = await createZarrVolume(volume, header, work);

  const slabs = new ArrayFolder(path.join(arraysIn(volume), 'slabs'));
  const raised = await runAll<string[]>(slabs, job, cluster, { ...work, ...stepOf(work, 0, slabsShare) }).catch(
    async (error: unknown) => {
      // With no slab done there is nothing to resume.
      if ((await slabs.doneTasks().catch(() => new Set())).size === 0) await releaseFolder(volume);
      throw error;
    },
  );
  await checkUnchanged(stamp);
  await buildPyramid(job, cluster, { ...work, onProgress: undefined });

  const warnings = [...plan.warnings, ...mergeWarnings(raised)];
  const finished = { ...header, provenance: { ...header.provenance, warnings } };
  await writer.finish(finished);
  await releaseFolder(volume);
  await rm(arraysIn(volume), { recursive: true });
  return finished;
}

function slabsOf(size: Triple, most: number): Range[] {
  const [, , chunk] = chunkSizeOf(size);
  return splitRange(wholeRange(size[2]), chunk * Math.ceil(size[2] / chunk / most));
}

async function runAll<Output>(
  folder: ArrayFolder,
  job: SlabsJob | LevelJob,
  cluster: Cluster,
  work: Work,
): Promise<Output[]> {
  return (await runJobArray<Output>(folder, job, cluster, work)).map((outcome, index) => {
    if ('output' in outcome) return outcome.output;
    const { first, end } = job.parts[index];
    throw new InputError(`Slurm's task for the slices ${first}:${end} failed each time. ${outcome.fault}`);
  });
}

async function buildPyramid({ volume, header }: SlabsJob, cluster: Cluster, work: Work): Promise<void> {
  const sizes = levelSizes(header.grid);
  for (let level = 1; level < sizes.length; level++) {
    const job: LevelJob = {
      kind: 'parts of the pyramid',
      volume,
      header,
      level,
      parts: slabsOf(sizes[level], cluster.mostTasks),
    };
    const isSmall = sizes[level - 1].reduce((a, b) => a * b) <= cluster.mostLocalVoxels;
    if (isSmall) await buildLevel(job, wholeRange(sizes[level][2]), work);
    else await runAll(new ArrayFolder(path.join(arraysIn(volume), `level-${level}`)), job, cluster, work);
  }
}

/** Warnings that differ only in the count that they start with become one. Slabs share some rows, so the sum is rough. */
export function mergeWarnings(bySlab: readonly (readonly string[])[]): string[] {
  const counts = new Map<string, number[]>();
  for (const warning of bySlab.flat()) {
    const text = warning.replace(/^\d+(?= )/, '');
    counts.set(text, [...(counts.get(text) ?? []), ...(text === warning ? [] : [Number.parseInt(warning, 10)])]);
  }
  return [...counts].map(([text, each]) =>
    each.length > 1 ? `About ${each.reduce((a, b) => a + b)}${text}` : `${each.join('')}${text}`,
  );
}
