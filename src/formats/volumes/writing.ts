import { appendFile, mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Pool } from '../../compute/pool';
import { sizeOf } from '../../model/grid';
import type { VolumeHeader, VolumeWriter } from '../../model/volume';
import { type Coding, encodeValues } from './coding';

/** Starts a volume of one format. */
export type StartVolume = (
  location: string,
  header: VolumeHeader,
  coding: Coding,
  work: { pool: Pool; signal: AbortSignal },
) => Promise<VolumeWriter>;

type Pack = (bytes: Uint8Array) => Promise<Uint8Array>;

/** Keeps the copies that coding and packing make small. */
const valuesPerWrite = 2 ** 22;

/** Writes a file that is a head and then every value in order. No file stays open, so a cancelled run needs no closing. */
export async function startFlatFile(
  file: string,
  head: Uint8Array,
  coding: Coding,
  pack?: Pack,
): Promise<VolumeWriter> {
  await writeFile(file, (await pack?.(head)) ?? head);
  return {
    async write({ values }) {
      for (let first = 0; first < values.length; first += valuesPerWrite) {
        const bytes = encodeValues(values.subarray(first, first + valuesPerWrite), coding);
        await appendFile(file, (await pack?.(bytes)) ?? bytes);
      }
    },
    finish: async () => {},
  };
}

export const sliceFileName = /^slice_\d{5}\.(tif|dcm)$/;

/** Writes a folder with a file for each slice: its head, and then its values. */
export async function startSliceFiles(
  folder: string,
  { grid }: VolumeHeader,
  coding: Coding,
  files: { readonly ending: '.tif' | '.dcm'; headOf(slice: number): Uint8Array },
): Promise<VolumeWriter> {
  await mkdir(folder, { recursive: true });
  const area = sizeOf(grid)[0] * sizeOf(grid)[1];
  return {
    async write({ firstSlice, values }) {
      for (let first = 0, slice = firstSlice; first < values.length; first += area, slice++) {
        const file = path.join(folder, `slice_${String(slice).padStart(5, '0')}${files.ending}`);
        await writeFile(file, [files.headOf(slice), encodeValues(values.subarray(first, first + area), coding)]);
      }
    },
    finish: async () => {},
  };
}

export const textLines = (lines: readonly string[]): Buffer => Buffer.from(`${lines.join('\n')}\n`);
