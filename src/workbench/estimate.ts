import type { RunOptions } from '../compute/pool';
import { chunkSizeOf, levelSizes } from '../formats/zarr/layout';
import type { Cost, Plan } from '../instruments/instrument';
import type { Grid } from '../model/grid';
import { layerCount } from '../model/volume';

export interface Estimate extends Partial<Cost> {
  /** Of the result as OME-Zarr, with its pyramid. */
  readonly diskBytes: number;
}

/** What running a plan would take. The time and the memory are absent if the method does not say. */
export async function estimateRun(plan: Plan, options: RunOptions, grid: Grid = plan.header.grid): Promise<Estimate> {
  const storedVoxels = levelSizes(grid).map((size) =>
    chunkSizeOf(size, plan.header).reduce((product, chunk, axis) => product * chunk * Math.ceil(size[axis] / chunk), 1),
  );
  const diskBytes = Float32Array.BYTES_PER_ELEMENT * layerCount(plan.header) * storedVoxels.reduce((a, b) => a + b);
  return { ...(await plan.estimate?.(grid, options)), diskBytes };
}
