import { stat } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { slabModes } from '../../analysis/lattice';
import { tripleSchema } from '../../analysis/measurement';
import { sliceTask } from '../../analysis/tasks';
import { multiply, norm } from '../../analysis/vectors';
import type { Work } from '../../compute/resources';
import { volumeWriterFor } from '../../formats/create-volume';
import { InputError } from '../../model/errors';
import { spacingOf } from '../../model/grid';
import { limits } from '../../model/limits';
import type { Volume } from '../../model/volume';
import { writeStaged } from '../staged-output';
import { checkLayer } from './measure';

/** `replace` says that the operator has agreed to replace a file of that name. */
export const destinationSchema = z.object({ path: z.string().min(1), replace: z.boolean() });
export type Destination = z.infer<typeof destinationSchema>;

/** Lets `write` make one file, with one of some endings, from a volume. It never takes the place of a folder. */
export async function saveFile<Result>(
  to: Destination,
  endings: readonly string[],
  source: string,
  write: (file: string) => Promise<Result>,
): Promise<Result> {
  if (!endings.includes(path.extname(to.path).toLowerCase())) {
    throw new InputError(`${to.path} must end in ${endings.join(' or ')}.`);
  }
  const existing = await stat(to.path).catch(() => undefined);
  if (existing && !(to.replace && existing.isFile()))
    throw new InputError(`${to.path} exists already. Choose another name.`);
  return writeStaged(to.path, { replace: to.replace, inputs: [source] }, write);
}

const side = z
  .int()
  .min(1)
  .max(2 * limits.pixelsPerSide);

export const sliceSchema = z.object({
  layer: z.int().min(0),
  interpolate: z.boolean(),
  lattice: z.object({
    origin: tripleSchema,
    steps: z.tuple([tripleSchema, tripleSchema, tripleSchema]).readonly(),
    size: z.tuple([side, side, side]).readonly(),
    mode: z.enum(slabModes),
  }),
});

/** Writes the values on a plane of any tilt as a float32 image, from the full resolution. */
export async function saveSlice(volume: Volume, slice: z.infer<typeof sliceSchema>, to: Destination, work: Work) {
  checkLayer(volume, slice.layer);
  const { grid, lengthUnit, quantity, valueUnit } = volume.header;
  const size = slice.lattice.size.slice(0, 2);
  if (4 * size[0] * size[1] > limits.arrayBytes) throw new InputError('That slice is too large to save as one image.');
  const spacing = slice.lattice.steps.slice(0, 2).map((step) => norm(multiply(step, spacingOf(grid))));
  const header = { grid: { size, spacing, centre: [0, 0] }, lengthUnit, quantity, valueUnit };
  await saveFile(to, ['.npy', '.tif', '.tiff'], volume.path, async (file) => {
    const create = volumeWriterFor(to.path);
    const values = await work.pool.run(sliceTask, { ...slice, path: volume.path }, work);
    const writer = await create(file, header, work);
    await writer.write({ firstSlice: 0, values });
    await writer.finish();
  });
}
