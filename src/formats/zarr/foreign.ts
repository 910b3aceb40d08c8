import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { asInputError, InputError, messageOf } from '../../model/errors';
import { limits } from '../../model/limits';
import type { Box } from '../../model/volume';
import { exists } from '../io/file';
import { resolveInside } from '../io/folder';
import { damagedFile } from '../io/header-reader';
import { readJson } from '../text/json';
import { millimetresIn } from '../volumes/placement';
import { layoutOfShape, numberedChannels, type StoredVolume } from '../volumes/stored-volume';

const transformations = z
  .array(z.object({ scale: z.array(z.number()).optional(), translation: z.array(z.number()).optional() }))
  .default([]);

const multiscaleSchema = z.object({
  axes: z
    .array(
      z.union([
        z.string().transform((name) => ({ name, unit: undefined })),
        z.object({ name: z.string(), unit: z.string().nullish() }),
      ]),
    )
    .optional(),
  datasets: z.array(z.object({ path: z.string(), coordinateTransformations: transformations })).min(1),
  coordinateTransformations: transformations,
});
type Multiscale = z.infer<typeof multiscaleSchema>;

const groupSchema = z.object({ multiscales: z.array(multiscaleSchema).min(1) });
const version3Schema = z.object({
  attributes: z.union([z.object({ ome: groupSchema }).transform(({ ome }) => ome), groupSchema]),
});

/** Reads the finest level of another program's OME-Zarr (NGFF 0.1 to 0.5), or a bare Zarr array. */
export async function readForeignZarr(folder: string): Promise<StoredVolume> {
  const multiscale = await readMultiscale(folder);
  const arrayFolder = await resolveInside(path.join(folder, '.zattrs'), multiscale?.datasets[0].path ?? '.');
  const zarr = await import('zarrita');
  const explain = (error: unknown): never => {
    throw (
      asInputError(error) ??
      new InputError(
        `${folder} cannot be read as OME-Zarr (${messageOf(error).slice(0, 120)}). Check that the copy finished, and choose the folder of one image.`,
      )
    );
  };
  const array = await zarr
    .open({ get: (key: string) => readEntry(arrayFolder, key) }, { kind: 'array' })
    .catch(explain);
  const { shape, chunks } =
    z.object({ shape: z.array(z.int().min(1)), chunks: z.array(z.int().min(1)) }).safeParse(array).data ?? {};
  if (!shape || chunks?.length !== shape.length) throw damagedFile(folder, 'its shape or its chunks make no sense');
  if (chunks.reduce((bytes, length) => bytes * length, 8) > limits.arrayBytes)
    throw damagedFile(folder, 'it claims chunks of over 2 GB');
  if (!/^(u?int|float)\d+$/.test(array.dtype))
    throw new InputError(`${folder} does not hold real numbers. Save it as integers or floats.`);

  const names = multiscale?.axes?.map(({ name }) => name.toLowerCase()) ?? [...'tczyx'].slice(-shape.length);
  if (names.length !== shape.length || !/^t?c?z?yx$/.test(names.join(''))) {
    throw new InputError(`${folder} has the axes ${names.join(', ')}. Save it in the order t, c, z, y, x.`);
  }
  const lengths = [...'tczyx'].map((name) => shape[names.indexOf(name)] ?? 1);
  const readBox = async ({ start, size }: Box, layer: number) => {
    const selection = names.map((name) => {
      const axis = 'xyz'.indexOf(name);
      if (axis >= 0) return zarr.slice(start[axis], start[axis] + size[axis]);
      return name === 't' ? Math.floor(layer / lengths[1]) : layer % lengths[1];
    });
    const { data, stride } = await zarr.get(array, selection).catch(explain);
    return inRowOrder(data as ArrayLike<number | bigint>, [...stride].reverse(), size);
  };
  return {
    ...(multiscale && geometryOf(multiscale, names)),
    format: 'ome-zarr',
    slices: layoutOfShape(folder, lengths).size,
    axisCount: names.includes('z') ? 3 : 2,
    frames: lengths[0],
    channels: numberedChannels(lengths[1]),
    readBox,
  };
}

async function readMultiscale(folder: string): Promise<Multiscale | undefined> {
  const [version2, version3] = ['.zattrs', 'zarr.json'].map((name) => path.join(folder, name));
  if (await exists(version3)) return version3Schema.safeParse(await readJson(version3)).data?.attributes.multiscales[0];
  return (await exists(version2)) ? groupSchema.safeParse(await readJson(version2)).data?.multiscales[0] : undefined;
}

/** A chunk without a file holds the fill value. */
const readEntry = (folder: string, key: string): Promise<Uint8Array | undefined> =>
  readFile(path.join(folder, key)).then(
    (bytes) => new Uint8Array(bytes),
    (error: NodeJS.ErrnoException) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)),
  );

function geometryOf(multiscale: Multiscale, names: readonly string[]): Pick<StoredVolume, 'spacing' | 'origin'> {
  const steps = [...multiscale.datasets[0].coordinateTransformations, ...multiscale.coordinateTransformations];
  const axes = [...'xyz'].map((name) => names.indexOf(name)).filter((axis) => axis >= 0);
  const units = axes.map((axis) => millimetresIn(multiscale.axes?.[axis].unit ?? undefined) ?? 0);
  if (units.includes(0)) return {};
  const positionAt = (axis: number, index: number) =>
    steps.reduce(
      (position, { scale, translation }) => position * (scale?.[axis] ?? 1) + (translation?.[axis] ?? 0),
      index,
    );
  return {
    spacing: axes.map((axis, i) => (positionAt(axis, 1) - positionAt(axis, 0)) * units[i]),
    origin: axes.map((axis, i) => positionAt(axis, 0) * units[i]),
  };
}

/** An array in Fortran order comes back in that order. */
function inRowOrder(data: ArrayLike<number | bigint>, [xStep, yStep, zStep = 0]: number[], size: Box['size']) {
  const values = new Float32Array(data.length);
  let index = 0;
  for (let k = 0; k < size[2]; k++) {
    for (let j = 0; j < size[1]; j++) {
      for (let i = 0; i < size[0]; i++) values[index++] = Number(data[i * xStep + j * yStep + k * zStep]);
    }
  }
  return values;
}
