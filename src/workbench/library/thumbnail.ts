import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { decodePacket, encodePacket } from '../../model/packet';
import { wholeRange } from '../../model/range';
import type { Settings } from '../../model/recipe';
import { type ArrayScan, largestArrayOf, type ProjectionScan } from '../../model/scan';
import { layerOf, type Volume } from '../../model/volume';
import { orient } from '../../xray/orientation';
import type { Dataset } from './dataset';
import type { Library } from './library';
import { newId } from './record-folder';

/** As [row][column], with row 0 at the bottom. */
export interface Thumbnail {
  readonly values: Float32Array;
  readonly width: number;
  readonly height: number;
}

const longestSide = 80;

/** A small picture of a dataset, if it has one. It is kept on disk, so that listing the library opens no scan. */
export async function thumbnailOf(dataset: Dataset, library: Library, work: Work): Promise<Thumbnail | null> {
  const file = library.thumbnailPath(dataset.id);
  try {
    return decodePacket(new Uint8Array(await readFile(file)).buffer) as Thumbnail;
  } catch {
    const thumbnail = await work.pool.run(drawThumbnail, dataset, work);
    // A library that cannot be written to still shows its pictures.
    if (thumbnail) await keep(file, thumbnail).catch(() => {});
    return thumbnail;
  }
}

async function keep(file: string, thumbnail: Thumbnail): Promise<void> {
  const draft = `${file}.${newId()}`;
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(draft, encodePacket(thumbnail));
  await rename(draft, file);
}

export const drawThumbnail = defineTask('library.thumbnail', async (dataset: Dataset, files) => {
  if (dataset.kind === 'volume') return shrink(await middleSlice(await files.openVolume(dataset.path)));
  const scan = await files.openScan(dataset.source);
  return scan.kind === 'projections'
    ? shrink(await firstView(scan, { ...scan.defaults, ...dataset.recipe.settings }))
    : arrayPicture(scan);
});

/** The largest array, stretched to a square with its last axis across. */
async function arrayPicture(scan: ArrayScan): Promise<Thumbnail | null> {
  const array = largestArrayOf(scan);
  if (!array || array.shape.length < 2 || array.shape.includes(0)) return null;
  const all = await array.read();
  const columns = array.shape[array.shape.length - 1];
  const placeOf = (index: number, length: number) => Math.floor((index * length) / longestSide);
  const sampleOf = (i: number) =>
    all[placeOf(Math.floor(i / longestSide), all.length / columns) * columns + placeOf(i % longestSide, columns)];
  const values = Float32Array.from({ length: longestSide ** 2 }, (_, i) => sampleOf(i));
  return { values, width: longestSide, height: longestSide };
}

async function middleSlice(volume: Volume): Promise<Thumbnail> {
  const level = Math.max(0, volume.levels.filter(([x, y]) => Math.max(x, y) >= longestSide).length - 1);
  const [width, height, depth] = volume.levels[level];
  const layer = layerOf(volume.header, 0, volume.header.time?.opening ?? 0);
  const values = await volume.read(
    { start: [0, 0, Math.floor(depth / 2)], size: [width, height, 1] },
    { level, layer },
  );
  return { values, width, height };
}

/** A detector of few rows shows its sinogram instead. */
async function firstView({ projections }: ProjectionScan, settings: Settings): Promise<Thumbnail> {
  const isSet = (key: string) => settings[key] === true;
  const turning = { transpose: isSet('transpose'), flipColumns: isSet('flipColumns'), flipRows: isSet('flipRows') };
  const stack = orient(projections, turning);
  const { count, rows, columns } = stack;
  if (rows * 4 >= columns) return { values: await stack.read(0, wholeRange(rows)), width: columns, height: rows };
  const lines: number[] = [];
  for (let line = 0; line < longestSide; line++) {
    const values = await stack.read(Math.floor((line * count) / longestSide), {
      first: rows >> 1,
      end: (rows >> 1) + 1,
    });
    for (let i = 0; i < longestSide; i++) lines.push(values[Math.floor((i * columns) / longestSide)]);
  }
  return { values: Float32Array.from(lines), width: longestSide, height: longestSide };
}

function shrink({ values, width: columns, height: rows }: Thumbnail): Thumbnail {
  const step = Math.max(1, Math.max(columns, rows) / longestSide);
  const [width, height] = [columns, rows].map((length) => Math.max(1, Math.floor(length / step)));
  const sampleOf = (i: number) =>
    values[Math.floor(Math.floor(i / width) * step) * columns + Math.floor((i % width) * step)];
  return { values: Float32Array.from({ length: width * height }, (_, i) => sampleOf(i)), width, height };
}
