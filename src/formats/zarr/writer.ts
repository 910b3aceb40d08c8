import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import type { Block } from '../../analysis/blocks';
import type { Pool } from '../../compute/pool';
import { toShared } from '../../compute/task';
import { lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { Box, Slab, VolumeHeader, VolumeWriter } from '../../model/volume';
import { writeJsonAtomically } from '../io/file';
import type { ChunkedArray } from './chunked-array';
import { chunkedArrayOf, levelSizes } from './layout';
import { arrayMetadata, groupAttributes } from './metadata';
import { shrinkChunks, writeChunks } from './tasks';

interface Workers {
  readonly pool: Pool;
  readonly signal: AbortSignal;
}

/** Keeps a task's arrays to a few megabytes. */
const slicesPerShrink = 16;

/**
 * Starts an OME-Zarr volume in a folder. The pyramid grows with each slab, so the volume can be viewed at once.
 * It is marked as finished last of all, with the header as it is by then.
 */
export async function createZarrVolume(folder: string, header: VolumeHeader, work: Workers): Promise<VolumeWriter> {
  const sizes = levelSizes(header.grid);
  for (const [level, size] of sizes.entries()) {
    await mkdir(path.join(folder, String(level)), { recursive: true });
    await writeJsonAtomically(path.join(folder, String(level), '.zarray'), arrayMetadata(header, size));
  }
  await writeJsonAtomically(path.join(folder, '.zgroup'), { zarr_format: 2 });
  await writeJsonAtomically(path.join(folder, '.zattrs'), groupAttributes({ header, finished: false }));

  async function write(slab: Slab): Promise<void> {
    const values = toShared(slab.values);
    let slices = await writeFinest(folder, header, { ...slab, values }, work);
    const finest = { ...boxOf(chunkedArrayOf(folder, header, 0, 0), wholeRange(sizes[0][1]), slices), values };
    for (let level = 1; level < sizes.length; level++) {
      const end = slices.end === sizes[level - 1][2] ? sizes[level][2] : Math.floor(slices.end / 2);
      slices = { first: Math.floor(slices.first / 2), end };
      await shrinkInto(
        folder,
        header,
        { level, layer: slab.layer ?? 0, slices },
        work,
        level === 1 ? finest : undefined,
      );
    }
  }

  const finish = (finalHeader = header) =>
    writeJsonAtomically(path.join(folder, '.zattrs'), groupAttributes({ header: finalHeader, finished: true }));
  return { write, finish };
}

/** Writes a slab into level 0 alone, and gives its slices. */
export async function writeFinest(
  folder: string,
  header: VolumeHeader,
  { firstSlice, layer = 0, values }: Slab,
  { pool, signal }: Workers,
): Promise<Range> {
  const array = chunkedArrayOf(folder, header, 0, layer);
  const [width, height] = array.size;
  const slices = { first: firstSlice, end: firstSlice + values.length / (width * height) };
  const source = { ...boxOf(array, wholeRange(height), slices), values: toShared(values) };
  await pool.map(
    writeChunks,
    chunkRows(array, slices, array.chunk[2]).map((box) => ({ array, source, box })),
    { signal },
  );
  return slices;
}

/** Fills some slices of a level of the pyramid from the level below it. */
export async function shrinkInto(
  folder: string,
  header: VolumeHeader,
  { level, layer, slices }: { readonly level: number; readonly layer: number; readonly slices: Range },
  { pool, signal }: Workers,
  atHand?: Block,
): Promise<void> {
  const [fine, coarse] = [level - 1, level].map((each) => chunkedArrayOf(folder, header, each, layer));
  await pool.map(
    shrinkChunks,
    chunkRows(coarse, slices, slicesPerShrink).map((box) => ({ fine, coarse, box, atHand })),
    { signal },
  );
}

function boxOf(array: ChunkedArray, rows: Range, slices: Range): Box {
  return { start: [0, rows.first, slices.first], size: [array.size[0], lengthOf(rows), lengthOf(slices)] };
}

function chunkRows(array: ChunkedArray, slices: Range, depth: number): Box[] {
  const rows = splitRange(wholeRange(array.size[1]), array.chunk[1]);
  return splitRange(slices, depth).flatMap((part) => rows.map((row) => boxOf(array, row, part)));
}
