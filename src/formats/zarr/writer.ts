import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import type { Pool } from '../../compute/pool';
import { toShared } from '../../compute/task';
import { lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { Box, Slab, VolumeHeader, VolumeWriter } from '../../model/volume';
import { writeJsonAtomically } from '../io/file';
import type { ChunkedArray } from './chunked-array';
import { chunkedArrayOf, levelSizes } from './layout';
import { arrayMetadata, groupAttributes } from './metadata';
import { shrinkChunks, writeChunks } from './tasks';

/** Keeps a task's arrays to a few megabytes. */
const slicesPerShrink = 16;

/**
 * Starts an OME-Zarr volume in a folder. The pyramid grows with each slab, so the volume can be viewed at once.
 * It is marked as finished last of all, with the header as it is by then.
 */
export async function createZarrVolume(
  folder: string,
  header: VolumeHeader,
  { pool, signal }: { pool: Pool; signal: AbortSignal },
): Promise<VolumeWriter> {
  const sizes = levelSizes(header.grid);
  for (const [level, size] of sizes.entries()) {
    await mkdir(path.join(folder, String(level)), { recursive: true });
    await writeJsonAtomically(path.join(folder, String(level), '.zarray'), arrayMetadata(header, size));
  }
  await writeJsonAtomically(path.join(folder, '.zgroup'), { zarr_format: 2 });
  await writeJsonAtomically(path.join(folder, '.zattrs'), groupAttributes({ header, finished: false }));

  async function write({ firstSlice, layer = 0, values }: Slab): Promise<void> {
    const arrays = sizes.map((_, level) => chunkedArrayOf(folder, header, level, layer));
    const [width, height] = sizes[0];
    let slices = { first: firstSlice, end: firstSlice + values.length / (width * height) };
    const source = { ...boxOf(arrays[0], wholeRange(height), slices), values: toShared(values) };
    const writes = chunkRows(arrays[0], slices, arrays[0].chunk[2]).map((box) => ({ array: arrays[0], source, box }));
    await pool.map(writeChunks, writes, { signal });
    for (let level = 1; level < arrays.length; level++) {
      const [fine, coarse] = [arrays[level - 1], arrays[level]];
      const end = slices.end === fine.size[2] ? coarse.size[2] : Math.floor(slices.end / 2);
      slices = { first: Math.floor(slices.first / 2), end };
      const shrinks = chunkRows(coarse, slices, slicesPerShrink).map((box) => ({ fine, coarse, box }));
      await pool.map(shrinkChunks, shrinks, { signal });
    }
  }

  const finish = (finalHeader = header) =>
    writeJsonAtomically(path.join(folder, '.zattrs'), groupAttributes({ header: finalHeader, finished: true }));
  return { write, finish };
}

function boxOf(array: ChunkedArray, rows: Range, slices: Range): Box {
  return { start: [0, rows.first, slices.first], size: [array.size[0], lengthOf(rows), lengthOf(slices)] };
}

function chunkRows(array: ChunkedArray, slices: Range, depth: number): Box[] {
  const rows = splitRange(wholeRange(array.size[1]), array.chunk[1]);
  return splitRange(slices, depth).flatMap((part) => rows.map((row) => boxOf(array, row, part)));
}
