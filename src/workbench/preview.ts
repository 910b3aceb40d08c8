// What the Reconstruct workspace shows while settings change. Keep the `Scan` and the `Work`'s cache between calls:
// every stage that a change does not touch then comes from the cache.
import type { Work } from '../compute/resources';
import { referTo } from '../compute/task';
import { prepareXrayScan } from '../instruments/xray/pose';
import { InputError } from '../model/errors';
import { type Grid, sizeOf, withRegion, withSlices } from '../model/grid';
import { type Range, wholeRange } from '../model/range';
import { mergeSettings, type Recipe } from '../model/recipe';
import type { ProjectionScan, Scan } from '../model/scan';
import { scoreSharpness } from '../xray/auto/sharpness';
import type { PreparedScan } from '../xray/prepare/prepare';
import { type Picture, readStoredImage } from '../xray/views/pictures';
import type { Reconstruction } from './reconstruct';

/** A part of one slice of a plan's grid. */
export interface SliceRequest {
  readonly slice: number;
  /** The first if absent. */
  readonly layer?: number;
  /** All of them if absent. */
  readonly columns?: Range;
  readonly rows?: Range;
  /** 1, the default, gives the result's own voxels. 4 gives a quick picture with a quarter of them along x and y. */
  readonly coarsening?: number;
}

export interface PreviewSlice extends Picture {
  /** Where the picture's samples lie. */
  readonly grid: Grid;
  /** Those that only reading the data raised. The plan has the rest. */
  readonly warnings: readonly string[];
}

/** A true slice of the result that the plan would give, through the same pipeline. */
export async function previewSlice(plan: Reconstruction, request: SliceRequest, work: Work): Promise<PreviewSlice> {
  const whole = plan.header.grid;
  const [columnCount, rowCount, sliceCount] = sizeOf(whole);
  const { slice, layer = 0, columns = wholeRange(columnCount), rows = wholeRange(rowCount), coarsening } = request;
  if (!(slice >= 0 && slice < sliceCount))
    throw new InputError(`There is no slice ${slice}. The last is ${sliceCount - 1}.`);
  const grid = withRegion(withSlices(whole, { first: slice, end: slice + 1 }), columns, rows, coarsening);
  const [width, height] = sizeOf(grid);
  const values = new Float32Array(width * height);
  const warnings = await plan.run(grid, {
    isPreview: true,
    signal: work.signal,
    onProgress: work.onProgress,
    write: async (slab) => {
      if ((slab.layer ?? 0) === layer) values.set(slab.values);
    },
  });
  return { values, width, height, grid, warnings };
}

/** Ranks the slices of a sweep: the highest is the sharpest. Scores compare only within one region and coarsening. */
export function sharpnessOf({ values, width, height }: Picture, work: Work): Promise<number> {
  return work.pool.run(scoreSharpness, { values, width, height }, { signal: work.signal });
}

/**
 * The aligned geometry and the corrections of an X-ray scan. `correctedView` and `correctedSinogram` make pictures
 * of it, and `rowOfHeight` and `heightOfRow` link them to the slices.
 */
export function prepareViews(scan: Scan, recipe: Recipe, work: Work): Promise<PreparedScan> {
  return prepareXrayScan(scan, recipe, work);
}

/** One stored image, turned as the recipe says. It needs no geometry, so it works while the recipe is incomplete. */
export function storedImage(scan: ProjectionScan, recipe: Recipe, image: number, work: Work): Promise<Picture> {
  const { count } = scan.projections;
  if (!(image >= 0 && image < count)) throw new InputError(`There is no image ${image}. The last is ${count - 1}.`);
  const { transpose, flipColumns, flipRows } = mergeSettings(scan.defaults, recipe.settings);
  const orientation = { transpose: transpose === true, flipColumns: flipColumns === true, flipRows: flipRows === true };
  return work.pool.run(readStoredImage, { scan: referTo(scan), orientation, image }, work);
}
