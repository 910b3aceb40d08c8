// What counts as metal is settled once for the whole object, so that previews, slabs and slices agree on it.
import type { Work } from '../../compute/resources';
import { defineTask, toShared } from '../../compute/task';
import { mean, median } from '../../math/summaries';
import { InputError } from '../../model/errors';
import { type Grid, sizeOf, voxelCount } from '../../model/grid';
import { fbpInMemory } from '../fbp/fbp';
import { gridAroundObject } from '../iterative/holds-object';
import type { PreparedScan } from '../prepare/prepare';
import type { FilterSettings } from '../settings';
import type { MetalSettings } from './settings';

/** Attenuations, in the result's unit before any Hounsfield scale. */
export interface MetalLevels {
  /** μ₀, that of the material which makes up most of the object. */
  readonly bulk: number;
  readonly densest: number;
  readonly threshold: number;
}

export const plainRamp: FilterSettings = { filter: 'ramp', cutoff: 1 };

/** Unless told otherwise, metal absorbs at least this many times as much as the bulk. Bone and teeth stay below it. */
export const metalContrast = 5;

const surveyVoxels = 2 ** 22;

export const measureLevels = defineTask('metal.levels', (image: Float32Array) => {
  const middle = mean(image);
  return {
    bulk: median(image.filter((value) => value > middle)),
    densest: image.reduce((most, value) => Math.max(most, value), 0),
  };
});

/** About the same space in voxels `factor` times as large. A single slice stays as it is along z. */
function coarsened(grid: Grid, factor: number): Grid {
  return {
    ...grid,
    size: grid.size.map((count) => Math.ceil(count / factor)),
    spacing: grid.spacing.map((step, axis) => (sizeOf(grid)[axis] > 1 ? step * factor : step)),
  };
}

/** From filtered backprojection of the whole grid, on coarser voxels if it is large. */
export async function surveyLevels(
  prepared: PreparedScan,
  whole: Grid,
  { metalThreshold }: MetalSettings,
  { onProgress: _, ...work }: Work,
): Promise<MetalLevels> {
  const held = await gridAroundObject(prepared, whole, work);
  let factor = 1;
  while (voxelCount(coarsened(held, factor)) > surveyVoxels) factor++;
  const grid = coarsened(held, factor);
  const { bulk, densest } = await work.cache.remember(
    ['metal levels', prepared.correctionKey, prepared.finishing, prepared.geometry, grid],
    async () => work.pool.run(measureLevels, toShared(await fbpInMemory(prepared, plainRamp, grid, work)), work),
  );
  if (!(bulk > 0))
    throw new InputError(
      'The grid shows no material in which to look for metal. Check the scan and the grid with fbp.',
    );
  if (metalThreshold !== undefined && metalThreshold <= bulk) {
    throw new InputError(
      `metalThreshold (${metalThreshold}) would make most of the object metal. Choose it between the bulk material (${rounded(bulk)}) and the densest (${rounded(densest)}).`,
    );
  }
  return { bulk, densest, threshold: metalThreshold ?? Math.max(metalContrast * bulk, densest / 4) };
}

const rounded = (value: number): number => Number(value.toPrecision(3));

/** Says what was guessed, and if there seems to be nothing to correct. */
export function levelWarnings({ bulk, densest, threshold }: MetalLevels, { metalThreshold }: MetalSettings): string[] {
  const levels = `The bulk material has ${rounded(bulk)} and the densest ${rounded(densest)}.`;
  if (densest <= threshold)
    return [`No metal shows above an attenuation of ${rounded(threshold)}. ${levels} Lower metalThreshold to find it.`];
  if (metalThreshold !== undefined) return [];
  return [`Attenuation above ${rounded(threshold)} was taken for metal. ${levels} metalThreshold changes that.`];
}
