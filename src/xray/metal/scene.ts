import type { Work } from '../../compute/resources';
import { sharedFloats, toShared } from '../../compute/task';
import { InputError } from '../../model/errors';
import { type Grid, sizeOf, voxelCount } from '../../model/grid';
import { lengthOf } from '../../model/range';
import type { Slab } from '../../model/volume';
import { filteredBackprojection } from '../fbp/fbp';
import { layoutOf } from '../fbp/layout';
import type { Geometry } from '../geometry';
import { Projector, raySystemOf } from '../iterative/projector';
import type { FilterSettings } from '../settings';
import { type PreparedViews, viewRanges } from '../views/view-supply';
import { continueEnds, findMetal, interleaveSlab } from './image-steps';
import type { MetalLevels } from './levels';
import { sortIntoRows } from './ray-steps';

/** Line integrals in memory, with a grid that holds all that they pass through. Arrays are in the projector's order. */
export interface Scene {
  readonly prepared: PreparedViews;
  /** That of `measured`. It has no roll. */
  readonly geometry: Geometry;
  readonly measured: Float32Array;
  readonly grid: Grid;
  readonly filter: FilterSettings;
  readonly levels: MetalLevels;
}

export interface Metal {
  /** The uncorrected image. */
  readonly rough: Float32Array;
  /** 1 in metal, and 0 elsewhere. */
  readonly metal: Float32Array;
  /** The length of metal along each ray. Interpolation widens its shadow by up to a voxel, which is wanted. */
  readonly lengths: Float32Array;
}

/** The scene's views, cut into work for all threads. */
export function viewBatches({ geometry: { angles, columns, rows } }: Scene, work: Work) {
  return viewRanges(angles.length, work).map((views) => ({ views, columns, rows }));
}

export async function project(
  { geometry, grid, measured }: Pick<Scene, 'geometry' | 'grid' | 'measured'>,
  volume: Float32Array,
  work: Work,
) {
  const rays = sharedFloats(measured.length);
  await new Projector(raySystemOf(geometry, grid), work).forward(volume, rays);
  return rays;
}

/** Filtered backprojection of line integrals that stand in for the measured ones. */
export async function backproject(scene: Scene, rays: Float32Array, work: Work): Promise<Float32Array> {
  const { geometry, grid } = scene;
  const { pool, signal } = work;
  const sorted = sharedFloats(rays.length);
  const inputs = viewBatches(scene, work).map((batch) => ({ ...batch, rays, sinograms: sorted }));
  await pool.map(sortIntoRows, inputs, { signal });
  const length = rays.length / geometry.rows;
  const sinograms = new Map(
    Array.from({ length: geometry.rows }, (_, row) => [row, sorted.subarray(row * length, (row + 1) * length)]),
  );
  const stored = { kind: 'memory', views: geometry.angles.length, columns: geometry.columns, sinograms } as const;
  const views: PreparedViews = { ...scene.prepared, geometry, finishing: { rings: 'off' }, stored };

  const image = { values: sharedFloats(voxelCount(grid)), size: sizeOf(grid) };
  const write = ({ values, firstSlice }: Slab) =>
    pool.run(interleaveSlab, { ...image, slab: toShared(values), firstSlice }, { signal });
  await filteredBackprojection(views, scene.filter, grid, write, work);
  const seen = layoutOf(geometry, grid).seenSlices;
  if (lengthOf(seen) > 0 && lengthOf(seen) < image.size[2])
    await pool.run(continueEnds, { ...image, seen }, { signal });
  return image.values;
}

export async function locateMetal(scene: Scene, work: Work): Promise<Metal> {
  const rough = await backproject(scene, scene.measured, work);
  const metal = await work.pool.run(findMetal, { rough, threshold: scene.levels.threshold }, { signal: work.signal });
  return { rough, metal, lengths: await project(scene, metal, work) };
}

export function requirePlane({ grid }: Scene): void {
  if (sizeOf(grid)[2] === 1) return;
  throw new InputError(
    'This method solves one plane at a time, but the views shift along the axis. Use metal-nmar or metal-linear.',
  );
}
