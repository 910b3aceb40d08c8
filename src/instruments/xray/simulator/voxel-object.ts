import { stat } from 'node:fs/promises';
import { lazyKernelModule } from '../../../compute/kernel-module';
import type { Work } from '../../../compute/resources';
import { defineTask, sharedFloats } from '../../../compute/task';
import { InputError } from '../../../model/errors';
import { type Grid, positionAt, sizeOf, spacingOf, type Triple } from '../../../model/grid';
import type { VolumeHeader } from '../../../model/volume';
import { type Pose, turned } from '../../shared/solid';
import { attenuationOf } from './materials';
import type { Tracer } from './tracer';

/** A stored volume as an object, with its middle at the origin. Its attenuation is the same at every energy. */
export interface VoxelObject {
  readonly kind: 'voxels';
  /** In 1/mm, as [z][y][x], with a border of zeros that `size` counts. */
  readonly values: Float32Array;
  readonly size: Triple;
  readonly spacing: Triple;
  /** How far matter reaches from the z axis: the last voxel above a tenth of the largest value. */
  readonly radius: number;
  readonly warnings: readonly string[];
}

/** Every thread holds a copy while it traces, so larger volumes are binned. */
const mostVoxels = 2 ** 24;
/** Hounsfield units are turned back into attenuation with water at this energy, in keV. */
const referenceEnergy = 70;

export const loadVoxelObject = defineTask(
  'xray-simulator/load-volume',
  async (file: string, context): Promise<VoxelObject> => {
    const volume = await context.openVolume(file);
    const full = sizeOf(volume.header.grid);
    const bin = Math.ceil(Math.cbrt((full[0] * full[1] * full[2]) / mostVoxels));
    const size = mapped(full, (length) => Math.ceil(length / bin) + 2);
    const spacing = mapped(spacingOf(volume.header.grid), (length) => length * bin);
    const { toAttenuation, warnings } = readingOf(volume.header, file);
    const values = sharedFloats(size[0] * size[1] * size[2]);
    for (let z = 0; z < full[2]; z++) {
      context.throwIfCancelled();
      const slice = await volume.read({ start: [0, 0, z], size: [full[0], full[1], 1] });
      for (let y = 0; y < full[1]; y++) {
        const line = ((Math.floor(z / bin) + 1) * size[1] + Math.floor(y / bin) + 1) * size[0] + 1;
        for (let x = 0; x < full[0]; x++) {
          const value = toAttenuation(slice[y * full[0] + x]);
          if (Number.isFinite(value)) values[line + Math.floor(x / bin)] += value / bin ** 3;
        }
      }
    }
    if (bin > 1) warnings.push(`${file} was binned by ${bin}, to fit in memory.`);
    return { kind: 'voxels', values, size, spacing, radius: radiusOf(values, size, spacing), warnings };
  },
);

/** The simulator that calls it lists `loadVoxelObject` among its tasks. */
export async function readVoxelObject(file: string, work: Work): Promise<VoxelObject> {
  return work.cache.remember(
    [loadVoxelObject.name, file, (await stat(file)).mtimeMs],
    () => work.pool.run(loadVoxelObject, file, { signal: work.signal }),
    ({ values }) => values.byteLength,
  );
}

function mapped([x, y, z]: Triple, change: (value: number) => number): Triple {
  return [change(x), change(y), change(z)];
}

function readingOf({ valueUnit, lengthUnit, channels, frames }: VolumeHeader, file: string) {
  if (channels || frames) throw new InputError(`${file} has several channels or frames. Choose a plain volume.`);
  const warnings: string[] = [];
  if (lengthUnit !== 'mm') warnings.push(`The lengths of ${file} are taken as mm.`);
  if (valueUnit !== 'HU' && valueUnit !== '1/mm')
    warnings.push(`The values of ${file} are taken as attenuation in 1/mm.`);
  const water = attenuationOf('water', referenceEnergy);
  const toAttenuation = (value: number) => (valueUnit === 'HU' ? water * Math.max(0, 1 + value / 1000) : value);
  return { toAttenuation, warnings };
}

function radiusOf(values: Float32Array, [columns, rows]: Triple, [width, depth]: Triple): number {
  const threshold = values.reduce((largest, value) => Math.max(largest, value), 0) / 10;
  let squared = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] <= threshold) continue;
    const x = ((i % columns) - (columns - 1) / 2) * width;
    const y = ((Math.floor(i / columns) % rows) - (rows - 1) / 2) * depth;
    squared = Math.max(squared, x * x + y * y);
  }
  return Math.sqrt(squared);
}

const voxelKernels = lazyKernelModule<{
  march(rays: number, count: number, voxels: number, ...sizeSpacingStepAndOutput: number[]): void;
}>('trace-voxels');

/** A tracer with one ray for each pixel, through the object in the given pose. It takes one sample for each voxel. */
export function createVoxelTracer({ values, size, spacing }: VoxelObject, pose: Pose, count: number): Tracer {
  const { kernels, reserve } = voxelKernels();
  const { rays, voxels, integrals } = reserve({ rays: 6 * count, voxels: values.length, integrals: count });
  voxels.set(values);
  const [cosine, sine] = turned([1, 0, 0], [0, 0, -pose.turn]);
  const intoObject = (first: number, [shiftX, shiftY, shiftZ]: Triple) => {
    for (let ray = first; ray < first + count; ray++) {
      const x = rays[ray] - shiftX;
      const y = rays[count + ray] - shiftY;
      rays[ray] = x * cosine - y * sine;
      rays[count + ray] = x * sine + y * cosine;
      rays[2 * count + ray] -= shiftZ;
    }
  };
  const trace = () => {
    intoObject(0, pose.shift);
    intoObject(3 * count, [0, 0, 0]);
    kernels.march(
      rays.byteOffset,
      count,
      voxels.byteOffset,
      ...size,
      ...spacing,
      Math.min(...spacing),
      integrals.byteOffset,
    );
    for (let ray = 0; ray < count; ray++) integrals[ray] = Math.exp(-integrals[ray]);
    return integrals;
  };
  return { rays, trace };
}

/** The object on another grid, as [z][y][x], by trilinear interpolation. */
export function resample({ values, size, spacing }: VoxelObject, grid: Grid): Float32Array {
  const [columns, rows, slices] = sizeOf(grid);
  const [xs, ys, zs] = sizeOf(grid).map((length, axis) =>
    Float64Array.from({ length }, (_, i) => positionAt(grid, axis, i) / spacing[axis] + (size[axis] - 1) / 2),
  );
  const isInside = (place: number, axis: number) => place >= 0 && place < size[axis] - 1;
  const mix = (low: number, high: number, place: number) => low + (high - low) * (place % 1);
  return Float32Array.from({ length: columns * rows * slices }, (_, i) => {
    const x = xs[i % columns];
    const y = ys[Math.floor(i / columns) % rows];
    const z = zs[Math.floor(i / (columns * rows))];
    if (!(isInside(x, 0) && isInside(y, 1) && isInside(z, 2))) return 0;
    const alongX = (at: number) => mix(values[at], values[at + 1], x);
    const alongY = (at: number) => mix(alongX(at), alongX(at + size[0]), y);
    const corner = (Math.floor(z) * size[1] + Math.floor(y)) * size[0] + Math.floor(x);
    return mix(alongY(corner), alongY(corner + size[0] * size[1]), z);
  });
}
