import { createHash } from 'node:crypto';
import { mkdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { toShared } from '../../compute/task';
import { exists, writeJsonAtomically } from '../../formats/io/file';
import { readBox } from '../../formats/zarr/chunked-array';
import { chunkedArrayOf } from '../../formats/zarr/layout';
import { InputError } from '../../model/errors';
import { sizeOf } from '../../model/grid';
import { isRecord } from '../../model/recipe';
import type { Slab, VolumeHeader, VolumeWriter } from '../../model/volume';
import type { SourceStamp } from './source-stamp';

const checkpointFormat = 1;

const checkpointSchema = z.object({
  format: z.literal(checkpointFormat),
  /** Stands for the recipe, the grid, the version and the scan's files. */
  fingerprint: z.string(),
  /** One after another, from slice 0. */
  slabs: z.array(z.object({ end: z.int().positive(), checksum: z.int() })),
});

type StoredSlabs = z.infer<typeof checkpointSchema>['slabs'];

const fileIn = (folder: string) => path.join(folder, 'checkpoint.json');

export const hasCheckpoint = (folder: string): Promise<boolean> => exists(fileIn(folder));

/** It leaves out where the scan lies, so that a run can go on after the scan has moved. */
export function fingerprintOf({ provenance, ...header }: VolumeHeader, stamp: SourceStamp): string {
  const { version, recipe, found, source } = provenance ?? {};
  const facts = [header, version, recipe, found, source?.choices, [...stamp.values()]];
  return createHash('sha256').update(JSON.stringify(facts)).digest('hex');
}

/**
 * For a run that keeps track of its slabs by itself, as one on a cluster does. It marks the folder as resumable, after
 * emptying it unless the same work left it.
 */
export async function claimFolder(folder: string, fingerprint: string): Promise<void> {
  if ((await readCheckpoint(folder))?.fingerprint !== fingerprint) await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { recursive: true });
  await writeJsonAtomically(fileIn(folder), { format: checkpointFormat, fingerprint, slabs: [] });
}

export const releaseFolder = (folder: string): Promise<void> => rm(fileIn(folder), { force: true });

/** Less than the row of a chunk, so that the checksum sees any page that did not reach the disk. */
const checksumStride = 61;

function checksumOf(values: Float32Array): number {
  const words = new Int32Array(values.buffer, values.byteOffset, values.length);
  let sum = 0;
  for (let index = 0; index < words.length; index += checksumStride) sum = (Math.imul(sum, 31) + words[index]) | 0;
  return sum;
}

/**
 * The slabs that an unfinished OME-Zarr of one layer holds.
 *
 * A power cut can lose slabs that were listed as written. So each has a checksum, and is read again before it is trusted.
 */
export class Checkpoint {
  private constructor(
    private readonly folder: string,
    private readonly header: VolumeHeader,
    private readonly fingerprint: string,
    private slabs: StoredSlabs,
  ) {}

  /** Takes up what an earlier run of the same work left in a folder. What any other left there is deleted. */
  static async open(folder: string, header: VolumeHeader, stamp: SourceStamp): Promise<Checkpoint> {
    const fingerprint = fingerprintOf(header, stamp);
    const stored = await readCheckpoint(folder);
    const slabs = stored?.fingerprint === fingerprint ? stored.slabs : [];
    if (slabs.length === 0) await rm(folder, { recursive: true, force: true });
    return new Checkpoint(folder, header, fingerprint, slabs);
  }

  /** The slices before this one are stored. */
  get end(): number {
    return this.slabs.at(-1)?.end ?? 0;
  }

  /** Keeps the slabs up to the first that is damaged. They are written again, which mends the pyramid too. */
  async verify(writer: VolumeWriter): Promise<void> {
    const array = chunkedArrayOf(this.folder, this.header, 0, 0);
    const [width, height] = sizeOf(this.header.grid);
    const listed = this.slabs;
    this.slabs = [];
    for (const slab of listed) {
      const box = { start: [0, 0, this.end], size: [width, height, slab.end - this.end] } as const;
      const values = await readBox(array, box).catch(() => undefined);
      if (!values || checksumOf(values) !== slab.checksum) return;
      await writer.write({ firstSlice: this.end, values: toShared(values) });
      this.slabs.push(slab);
    }
  }

  /** Notes a slab that has been written. One from a method that has started over takes the place of those stored. */
  add({ firstSlice, values }: Slab): Promise<void> {
    const [width, height] = sizeOf(this.header.grid);
    const slab = { end: firstSlice + values.length / (width * height), checksum: checksumOf(values) };
    this.slabs = [...this.slabs.filter(({ end }) => end <= firstSlice), slab];
    const { fingerprint, slabs } = this;
    return writeJsonAtomically(fileIn(this.folder), { format: checkpointFormat, fingerprint, slabs });
  }

  remove(): Promise<void> {
    return releaseFolder(this.folder);
  }
}

async function readCheckpoint(folder: string) {
  const stored: unknown = await readFile(fileIn(folder), 'utf8')
    .then((text) => JSON.parse(text))
    .catch(() => undefined);
  if (isRecord(stored) && typeof stored.format === 'number' && stored.format > checkpointFormat)
    throw new InputError(`${folder} was begun by a newer Tomodesk. Update to resume it.`);
  return checkpointSchema.safeParse(stored).data;
}
