import type { Work } from '../../compute/resources';
import { StageCache } from '../../compute/stage-cache';
import { openScan } from '../../formats/open-scan';
import { sizeOf } from '../../model/grid';
import { emptyRecipe } from '../../model/recipe';
import { previewSlice } from '../preview';
import { planReconstruction } from '../reconstruct';

const longestSide = 512;
const cacheBytes = 2 ** 26;

/** The middle slice of a growing scan, by its default method, from the frames that are on disk now. */
export async function liveSlice(folder: string, given: Work) {
  // The next call meets a longer scan, so these stages would only crowd out those that Reconstruct keeps.
  const work = { ...given, cache: new StageCache(cacheBytes) };
  const plan = await planReconstruction(await openScan({ path: folder }), emptyRecipe, work);
  const { grid, lengthUnit, valueUnit, quantity, colourMap, outlines, profile, channels, frames = 1 } = plan.header;
  const [columns, rows, slices] = sizeOf(grid);
  const layer = (plan.header.time?.opening ?? frames - 1) * (channels?.length ?? 1);
  const request = {
    layer,
    slice: Math.floor(slices / 2),
    coarsening: grid.size.length === 1 ? 1 : Math.ceil(Math.max(columns, rows) / longestSide),
  };
  return {
    ...(await previewSlice(plan, request, work)),
    lengthUnit,
    valueUnit,
    quantity,
    colourMap,
    outlines,
    profile,
    channel: channels?.[0],
  };
}
