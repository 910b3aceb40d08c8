import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { colourMapNames } from '../../model/drawing';
import { InputError } from '../../model/errors';
import { positionAt, sizeOf, spacingOf, type Triple } from '../../model/grid';
import { isRecord, recipeSchema } from '../../model/recipe';
import { gridSettingsSchema } from '../../model/settings';
import type { VolumeHeader } from '../../model/volume';
import { chunkSizeOf, levelSizes } from './layout';

const resultFormat = 1;

const direction = z.tuple([z.number(), z.number(), z.number()]);

export const headerSchema = z.object({
  grid: gridSettingsSchema.required({ size: true, spacing: true, centre: true }),
  directions: z.tuple([direction, direction, direction]).optional(),
  lengthUnit: z.string(),
  quantity: z.string(),
  valueUnit: z.string(),
  channels: z.array(z.string()).optional(),
  frames: z.int().positive().optional(),
  exactRegion: z.array(z.tuple([z.number(), z.number()])).optional(),
  time: z
    .object({ first: z.number(), step: z.number(), unit: z.string(), opening: z.int().min(0).optional() })
    .optional(),
  colourMap: z.enum(colourMapNames).optional(),
  outlines: z.array(z.array(z.tuple([z.number(), z.number()]))).optional(),
  profile: z.object({ title: z.string(), isLogarithmic: z.boolean().optional() }).optional(),
  provenance: z
    .object({
      version: z.string(),
      source: z.object({ path: z.string(), choices: z.record(z.string(), z.string()).optional() }),
      recipe: recipeSchema,
      found: z.record(z.string(), z.unknown()),
      warnings: z.array(z.string()),
    })
    .optional(),
});

const recordSchema = z.object({ format: z.literal(resultFormat), header: headerSchema, finished: z.boolean() });

/** What Tomodesk keeps under its own key in `.zattrs`. */
export interface ResultRecord {
  readonly header: VolumeHeader;
  readonly finished: boolean;
}

/** Our record, or nothing for an OME-Zarr that another program wrote. */
export async function readResultRecord(folder: string): Promise<ResultRecord | undefined> {
  const file = path.join(folder, '.zattrs');
  const damaged = new InputError(`${file} is damaged. Copy or reconstruct the volume again.`);
  const attributes: unknown = await readFile(file, 'utf8')
    .then((text) => JSON.parse(text))
    .catch((error) => Promise.reject(error instanceof SyntaxError ? damaged : error));
  if (!isRecord(attributes) || !isRecord(attributes.tomodesk)) return undefined;
  const { format } = attributes.tomodesk;
  if (typeof format === 'number' && format > resultFormat) {
    throw new InputError(`${folder} is a result of format ${format}, from a newer Tomodesk. Update to open it.`);
  }
  const record = recordSchema.safeParse(attributes.tomodesk);
  if (!record.success) throw damaged;
  return record.data;
}

const ngffUnits: Readonly<Record<string, string>> = {
  mm: 'millimeter',
  cm: 'centimeter',
  m: 'meter',
  µm: 'micrometer',
};

/** The leading axes of the stored array, before z, y and x. */
function layerAxes({ frames, channels }: VolumeHeader) {
  return [
    ...(frames ? [{ name: 't', type: 'time', length: frames }] : []),
    ...(channels ? [{ name: 'c', type: 'channel', length: channels.length }] : []),
  ];
}

/** The group's `.zattrs`: multiscales as in OME-NGFF 0.4, and our record. */
export function groupAttributes(record: ResultRecord): object {
  const { header } = record;
  const axes = [
    ...layerAxes(header).map(({ name, type }) => ({ name, type })),
    ...['z', 'y', 'x'].map((name) => ({ name, type: 'space', unit: ngffUnits[header.lengthUnit] })),
  ];
  const datasets = levelSizes(header.grid).map((_, level) => ({
    path: String(level),
    coordinateTransformations: placement(header, level),
  }));
  return {
    multiscales: [{ version: '0.4', name: header.quantity, type: 'mean', axes, datasets }],
    tomodesk: { format: resultFormat, ...record },
  };
}

function placement(header: VolumeHeader, level: number): object[] {
  const { grid } = header;
  const leading = layerAxes(header);
  const factor = (axis: number) => (sizeOf(grid)[axis] > 1 ? 2 ** level : 1);
  const scale = [2, 1, 0].map((axis) => spacingOf(grid)[axis] * factor(axis));
  const translation = [2, 1, 0].map((axis) => positionAt(grid, axis, (factor(axis) - 1) / 2));
  return [
    { type: 'scale', scale: [...leading.map(() => 1), ...scale] },
    { type: 'translation', translation: [...leading.map(() => 0), ...translation] },
  ];
}

/** A level's `.zarray`, as in Zarr version 2. */
export function arrayMetadata(header: VolumeHeader, size: Triple): object {
  const leading = layerAxes(header);
  return {
    zarr_format: 2,
    shape: [...leading.map((axis) => axis.length), ...[...size].reverse()],
    chunks: [...leading.map(() => 1), ...[...chunkSizeOf(size, header)].reverse()],
    dtype: '<f4',
    order: 'C',
    fill_value: 0,
    compressor: null,
    filters: null,
    dimension_separator: '/',
  };
}
