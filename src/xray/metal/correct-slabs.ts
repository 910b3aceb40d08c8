// Runs a corrector over a grid, in slabs that fit the memory, or on one slice for a preview.

import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { formatBytes } from '../../model/bytes';
import { InputError } from '../../model/errors';
import { type Grid, sizeOf, spacingOf, voxelCount, withSlices } from '../../model/grid';
import { limits } from '../../model/limits';
import { indicesOf, lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { Slab } from '../../model/volume';
import { layoutOf } from '../fbp/layout';
import type { Geometry } from '../geometry';
import { gridAroundObject } from '../iterative/holds-object';
import { fewestVoxels, previewSamples } from '../iterative/preview';
import { type Support, samplesOf, supportOf } from '../iterative/support';
import { loadMeasured, sampleVolume } from '../iterative/transfers';
import type { PreparedScan } from '../prepare/prepare';
import type { FilterSettings } from '../settings';
import type { Corrector } from './correctors';
import type { MetalLevels } from './levels';

export interface CorrectionJob {
  readonly prepared: PreparedScan;
  readonly corrector: Corrector;
  readonly filter: FilterSettings;
}

/** Metal anywhere along the rays of some slices spoils them. Finding it there takes the rows of all those slices too. */
function surroundingsOf(geometry: Geometry, slices: Grid): Support {
  const near = supportOf(geometry, slices);
  const far = near.level.rows === 1 ? near : supportOf(geometry, near.grid);
  return { ...far, grid: near.grid, views: indicesOf(wholeRange(geometry.angles.length)) };
}

const raysOf = ({ views, level }: Support): number => views.length * level.columns * level.rows;

/** The most that a corrector holds at once, with the buffers of backprojection. */
const bytesOf = (support: Support): number => 4 * (6 * voxelCount(support.grid) + 5 * raysOf(support));

/** The thickest slabs that fit, over the slices that the scan shows. */
export async function planCorrection({ prepared, corrector }: CorrectionJob, grid: Grid, work: Work) {
  const held = await gridAroundObject(prepared, grid, work);
  const seen = layoutOf(prepared.geometry, grid).seenSlices;
  if (lengthOf(seen) <= 0) return [];
  const fits = (support: Support) =>
    bytesOf(support) <= work.memoryBytes &&
    4 * Math.max(voxelCount(support.grid), raysOf(support)) <= limits.arrayBytes;
  for (let thickness = corrector.isPlanar ? 1 : lengthOf(seen); ; thickness = Math.ceil(thickness / 2)) {
    const slabs = splitRange(seen, thickness).map((slices) => {
      const support = surroundingsOf(prepared.geometry, withSlices(held, slices));
      return { slices, support, bytes: bytesOf(support) };
    });
    const tooLarge = slabs.find(({ support }) => !fits(support));
    if (!tooLarge) return slabs;
    if (thickness > 1) continue;
    throw new InputError(
      `Correcting one slice for metal takes all that its rays pass through, here ${tooLarge.support.grid.size.join(' × ')} voxels and ${formatBytes(tooLarge.bytes)}, which is too much for the ${formatBytes(work.memoryBytes)} allowed. Set bin, or larger voxels.`,
    );
  }
}

async function correct(
  { prepared, corrector, filter }: CorrectionJob,
  levels: MetalLevels,
  support: Support,
  work: Work,
) {
  const { measured, warnings } = await loadMeasured(prepared, support, support.views, work);
  const scene = { prepared, geometry: support.level, measured, grid: support.grid, filter, levels };
  return { volume: await corrector.correct(scene, work), warnings };
}

/** Slices that the scan does not show are 0. It gives the warnings that reading raised. */
export async function correctGrid(
  job: CorrectionJob,
  levels: MetalLevels,
  grid: Grid,
  write: (slab: Slab) => Promise<void>,
  work: Work,
): Promise<string[]> {
  const [width, height, depth] = sizeOf(grid);
  const slabs = await planCorrection(job, grid, work);
  const writeZeros = async (slices: Range) => {
    for (const firstSlice of indicesOf(slices)) await write({ firstSlice, values: new Float32Array(width * height) });
  };
  const warnings = new Set<string>();
  await writeZeros({ first: 0, end: slabs[0]?.slices.first ?? depth });
  for (const [index, { slices, support }] of slabs.entries()) {
    const progress = stepOf(work, index / slabs.length, (index + 1) / slabs.length);
    const { volume, warnings: raised } = await correct(job, levels, support, { ...work, ...progress });
    const sampling = { volume, from: support.grid, to: withSlices(grid, slices) };
    const values = await work.pool.run(sampleVolume, sampling, { signal: work.signal });
    await write({ firstSlice: slices.first, values });
    for (const warning of raised) warnings.add(warning);
  }
  await writeZeros({ first: slabs.at(-1)?.slices.end ?? depth, end: depth });
  return [...warnings];
}

/** Corrects the whole of one slice, on voxels as coarse as time demands, and remembers it. `key` names the settings. */
export async function previewCorrection(
  job: CorrectionJob,
  levels: MetalLevels,
  { key, whole, slice }: { key: unknown; whole: Grid; slice: Grid },
  work: Work,
): Promise<{ values: Float32Array; warnings: string[] }> {
  const { prepared, corrector } = job;
  const { geometry } = prepared;
  if (lengthOf(layoutOf(geometry, slice).seenSlices) <= 0)
    return { values: new Float32Array(voxelCount(slice)), warnings: [] };
  const held = await gridAroundObject(prepared, whole, work);
  const supportAt = (factor: number) =>
    surroundingsOf(geometry, {
      ...held,
      size: held.size.map((count, axis) => (axis < 2 ? Math.ceil(count / factor) : 1)),
      spacing: held.size.map((_, axis) => spacingOf(held)[axis] * factor),
      centre: held.centre.map((place, axis) => (axis < 2 ? place : slice.centre[2])),
    });
  const isSlow = (support: Support) =>
    corrector.passes * samplesOf(support) > previewSamples || bytesOf(support) > work.memoryBytes;
  let factor = 1;
  while (isSlow(supportAt(factor)) && held.size[0] / factor > fewestVoxels) factor++;
  const support = supportAt(factor);
  const { volume, warnings } = await work.cache.share(
    ['metal preview', key, levels, prepared.correctionKey, prepared.finishing, geometry, support.grid],
    work,
    (options) => correct(job, levels, support, { ...work, ...options }),
    (corrected) => corrected.volume.byteLength,
  );
  const values = await work.pool.run(sampleVolume, { volume, from: support.grid, to: slice }, { signal: work.signal });
  const caveats = factor > 1 ? [`This preview is corrected on voxels ${factor} times as large as the result's.`] : [];
  return { values, warnings: [...caveats, ...warnings] };
}
