import path from 'node:path';
import { z } from 'zod';
import { InputError } from '../model/errors';
import { isRecord } from '../model/recipe';
import type { ImageStack, ProjectionScan, Scan, ScanSource, StoredArray } from '../model/scan';
import { gridSettingsSchema } from '../model/settings';
import { checkStackSize, sameSize, sizeText } from './images/stack';
import { resolveInside } from './io/folder';
import { npyImageStack, openNpyArray } from './npy/array';
import { readNpyHeader } from './npy/header';
import { openCsvArray } from './text/csv-array';
import { readJson } from './text/json';

const scanFolderFormat = 1;

const manifestSchema = z.object({
  format: z.literal(scanFolderFormat),
  name: z.string().optional(),
  modality: z.string(),
  setup: z.record(z.string(), z.unknown()),
  grid: gridSettingsSchema.optional(),
  data: z.record(z.string(), z.string()),
  /** Present until the last of the planned frames is written. It names the arrays that grow. */
  recording: z.object({ frames: z.int(), arrays: z.array(z.string()) }).optional(),
});

type Arrays = Readonly<Partial<Record<string, StoredArray>>>;

const isText = (file: string): boolean => /\.(csv|txt)$/i.test(file);
const xrayArrays = ['projections', 'flats', 'darks', 'angles', 'shifts'];

/** Opens Tomodesk's own exchange format: `scan.json` beside NumPy arrays or CSV tables. It is taken at its word. */
export async function openScanFolder(manifest: string, source: ScanSource): Promise<Scan> {
  const {
    name = path.basename(path.dirname(manifest)),
    modality,
    setup,
    grid,
    data,
    recording,
  } = await readManifest(manifest);
  const common = {
    source,
    name,
    format: 'scan-folder',
    modality,
    grid,
    defaults: {},
    plannedFrames: recording?.frames,
  };
  const arrays: Record<string, StoredArray> = {};
  for (const [key, relative] of Object.entries(data)) {
    const file = await resolveInside(manifest, relative);
    arrays[key] = isText(file)
      ? await openCsvArray(file, { isList: key === 'angles', hasGaps: modality !== 'xray' })
      : await openNpyArray(file);
  }
  const warnings = recording ? trimToWholeFrames(arrays, recording) : [];
  if (modality !== 'xray') return { ...common, kind: 'arrays', setup, arrays, warnings };

  const unpaired = ['pixel', 'offset'].find((key) => Array.isArray(setup[key]) && setup[key].length !== 2);
  if (unpaired)
    throw new InputError(
      `setup.${unpaired} in ${manifest} must be two numbers. Write them with decimal points, not commas.`,
    );
  const unknown = Object.keys(data).filter((key) => !xrayArrays.includes(key));
  return {
    ...common,
    kind: 'projections',
    setup: { offset: [0, 0], ...setup },
    ...(await projectionsOf(manifest, arrays)),
    warnings: [
      ...warnings,
      ...unknown.map((key) => `data.${key} is not used. An X-ray scan has ${xrayArrays.join(', ')}.`),
    ],
  };
}

/** A scan that is running, or was cut off, may have one array's header ahead of another's. */
function trimToWholeFrames(
  arrays: Record<string, StoredArray>,
  recording: { frames: number; arrays: string[] },
): string[] {
  const growing = Object.entries(arrays).filter(([key]) => recording.arrays.includes(key));
  const frames = Math.min(...growing.map(([, { shape }]) => shape[0]));
  for (const [key, { file, shape, read }] of growing) {
    const length = shape.slice(1).reduce((product, size) => product * size, frames);
    arrays[key] = { file, shape: [frames, ...shape.slice(1)], read: async () => (await read()).subarray(0, length) };
  }
  return frames < recording.frames ? [`The scan is unfinished: it has ${frames} of ${recording.frames} frames.`] : [];
}

async function readManifest(file: string): Promise<z.infer<typeof manifestSchema>> {
  const value = await readJson(file);
  if (isRecord(value) && typeof value.format === 'number' && value.format > scanFolderFormat) {
    throw new InputError(`${file} is a scan of format ${value.format}, from a newer Tomodesk. Update to open it.`);
  }
  const parsed = manifestSchema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path: keys, message }] = parsed.error.issues;
  throw new InputError(
    `${file} cannot be read (${[keys.join('.'), message].filter(Boolean).join(': ')}). Correct it in a text editor.`,
  );
}

async function projectionsOf(
  manifest: string,
  arrays: Arrays,
): Promise<Pick<ProjectionScan, 'projections' | 'flats' | 'darks' | 'angles' | 'shifts'>> {
  if (!arrays.projections) throw new InputError(`${manifest} names no projections. Add data.projections.`);
  const projections = await imagesOf(arrays.projections);
  const { count } = projections;
  const frames = async (array?: StoredArray) => {
    // Beside projections with several rows, an array of two axes is one frame.
    const stack = array && (await imagesOf(array, projections.rows > 1));
    if (stack === undefined || sameSize(stack, projections)) return stack;
    throw new InputError(
      `${array?.file} has ${sizeText(stack)} pixels, but the projections have ${sizeText(projections)}. Replace it.`,
    );
  };
  const angles = arrays.angles && (await perView(arrays.angles, count, 1));
  const shifts = arrays.shifts && (await perView(arrays.shifts, count, 2));
  return {
    projections,
    flats: await frames(arrays.flats),
    darks: await frames(arrays.darks),
    angles,
    shifts: shifts && Array.from({ length: count }, (_, view) => [shifts[2 * view], shifts[2 * view + 1]]),
  };
}

async function imagesOf(array: StoredArray, isOneImage = false): Promise<ImageStack> {
  const shape = isOneImage && array.shape.length === 2 ? [1, ...array.shape] : array.shape;
  const stack = isText(array.file)
    ? tableImages(await array.read(), shape)
    : npyImageStack(array.file, { ...(await readNpyHeader(array.file)), shape });
  checkStackSize(array.file, stack);
  return stack;
}

function tableImages(values: Float64Array, shape: readonly number[]): ImageStack {
  const [count, rows, columns = 1] = shape.length === 3 ? shape : [shape[0], 1, shape[1]];
  const start = (image: number, row: number) => (image * rows + row) * columns;
  return {
    count,
    rows,
    columns,
    read: async (image, { first, end }) => new Float32Array(values.subarray(start(image, first), start(image, end))),
  };
}

async function perView(array: StoredArray, views: number, each: number): Promise<number[]> {
  const length = array.shape.reduce((product, size) => product * size, 1);
  if (length !== views * each) {
    throw new InputError(`${array.file} holds ${length} numbers, but ${views} views need ${views * each}. Replace it.`);
  }
  const values = [...(await array.read())];
  const faulty = values.findIndex((value) => !Number.isFinite(value));
  if (faulty < 0) return values;
  throw new InputError(
    `${array.file} gives ${values[faulty]} for view ${Math.floor(faulty / each)}. Replace it by a number.`,
  );
}
