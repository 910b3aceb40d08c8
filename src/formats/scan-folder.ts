import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../model/errors';
import type { Scan, ScanSource, StoredArray } from '../model/scan';
import { gridSettingsSchema } from '../model/settings';
import { npyImageStack, openNpyArray } from './npy/array';
import { readNpyHeader } from './npy/header';

const manifestSchema = z.object({
  format: z.literal(1),
  name: z.string().optional(),
  modality: z.string(),
  setup: z.record(z.string(), z.unknown()),
  grid: gridSettingsSchema.optional(),
  data: z.record(z.string(), z.string()),
});

type Manifest = z.infer<typeof manifestSchema>;

/** Opens Tomodesk's own exchange format: `scan.json` beside NumPy arrays. It is taken at its word. */
export async function openScanFolder(folder: string, source: ScanSource): Promise<Scan> {
  const { name, modality, setup, grid, data } = await readManifest(path.join(folder, 'scan.json'));
  const common = { source, name: name ?? path.basename(folder), format: 'scan-folder', modality, grid, warnings: [] };
  const arrays: Record<string, StoredArray> = {};
  for (const [key, file] of Object.entries(data)) arrays[key] = await openNpyArray(path.join(folder, file));
  if (modality !== 'xray') return { ...common, kind: 'arrays', setup, defaults: {}, arrays };

  const images = async ({ file }: StoredArray) => npyImageStack(file, await readNpyHeader(file));
  const shifts = await arrays.shifts?.read();
  return {
    ...common,
    kind: 'projections',
    setup: { offset: [0, 0], ...setup },
    defaults: {},
    projections: await images(arrays.projections),
    flats: arrays.flats && (await images(arrays.flats)),
    darks: arrays.darks && (await images(arrays.darks)),
    angles: arrays.angles && [...(await arrays.angles.read())],
    shifts: shifts && Array.from({ length: shifts.length / 2 }, (_, view) => [shifts[2 * view], shifts[2 * view + 1]]),
  };
}

async function readManifest(file: string): Promise<Manifest> {
  const text = await readFile(file, 'utf8');
  try {
    return manifestSchema.parse(JSON.parse(text));
  } catch (error) {
    const cause = error instanceof z.ZodError ? `${error.issues[0].path.join('.')}: ${error.issues[0].message}` : error;
    throw new InputError(`${file} cannot be read (${messageOf(cause)}). Correct it in a text editor.`);
  }
}
