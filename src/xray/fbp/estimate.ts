import { type BackprojectionSpace, backprojectTile, poseLength, tileSide } from '../../compute/backprojector';
import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { secondsOf } from '../../compute/timing';
import { type Grid, voxelCount } from '../../model/grid';
import { lengthOf, wholeRange } from '../../model/range';
import type { FilterSettings } from '../settings';
import { planSlabs } from '../slabs/slab-plan';
import type { PreparedViews } from '../views/view-supply';
import { fbpMethod } from './fbp';
import { layoutOf, linesFor } from './layout';
import { redundancyOf } from './redundancy';
import { directSummation } from './summation';
import { type FilterInput, filterViews } from './tasks';

const trialViews = 3;
/** Ring removal takes about as long for one sample as the cone kernel does for this many updates. */
const updatesPerRingSample = 150;
const writtenBytesPerSecond = 5e8;

/** The seconds that the cone kernel takes for one update on this machine, from one tile of made-up views. */
export const timeUpdate = defineTask('fbp.timeUpdate', async () => {
  const [views, columns, slices] = [64, 2 * tileSide, 128];
  const poses = Float32Array.from({ length: views * poseLength }, (_, i) => [1, 0, tileSide, slices][i % poseLength]);
  const filtered = {
    values: new Float32Array(views * columns * 2 * slices),
    poses,
    columns,
    lines: wholeRange(2 * slices),
  };
  const space: BackprojectionSpace = {
    kernel: 'addCone',
    size: [tileSide, tileSide, slices],
    origin: [-tileSide / 2, -tileSide / 2, -slices / 2],
    perColumn: [1, 0],
    perRow: [0, 1],
    perSlice: 1,
    radius: tileSide,
    inverseSourceDistance: 1e-3,
    columnsPerLength: 1,
    linesPerLength: 1,
  };
  const slab = { values: new Float32Array(tileSide ** 2 * slices), slices: wholeRange(slices), isEmpty: true };
  const tile = { columns: wholeRange(tileSide), rows: wholeRange(tileSide) };
  return (await secondsOf(() => backprojectTile(space, filtered, tile, slab))) / (views * slab.values.length);
});

/** `timeUpdate`, measured once for all methods. */
export function secondsPerUpdate({ pool, cache, signal }: Work): Promise<number> {
  return cache.remember('update time', () => pool.run(timeUpdate, undefined, { signal }));
}

/** The seconds that reading and filtering one view take. */
export const timeFiltering = defineTask('fbp.timeFiltering', async (input: Omit<FilterInput, 'target'>, context) => {
  const target = new Float32Array(
    lengthOf(input.views) * lengthOf(input.layout.filteredColumns) * lengthOf(input.lines),
  );
  return (await secondsOf(() => filterViews.run({ ...input, target }, context))) / lengthOf(input.views);
});

/** The time and memory of a run, from short trials on this machine and this scan. A slow disk or network adds to the time. */
export async function estimateFbp(
  views: PreparedViews,
  settings: FilterSettings,
  grid: Grid,
  work: Work,
  summation = directSummation,
) {
  const layout = layoutOf(views.geometry, grid);
  const plan = planSlabs(views, fbpMethod(layout, settings, summation), work);
  if (plan.slabs.length === 0) return { seconds: 0, memoryBytes: plan.bytes };
  const { pool, cache, signal } = work;
  const { angles, columns } = views.geometry;
  const lines = linesFor(layout, plan.slabs[0]);
  const trial = {
    source: { kind: 'scan', correction: views.correction, hardening: views.finishing.hardening } as const,
    layout,
    redundancy: redundancyOf(layout.geometry),
    settings,
    lines,
    views: wholeRange(Math.min(trialViews, angles.length)),
  };
  const trialKey = ['filter time', views.correctionKey, lengthOf(lines), layout.averaging, layout.geometry.roll === 0];
  const perView = await cache.remember(trialKey, () => pool.run(timeFiltering, trial, { signal }));
  const perUpdate = await secondsPerUpdate(work);

  const { size, radius } = layout.space;
  const slices = lengthOf(layout.seenSlices);
  const seenPerSlice = Math.min(size[0] * size[1], (Math.PI * radius ** 2) / (grid.spacing[0] * grid.spacing[1]));
  const ringRows =
    views.finishing.rings === 'off' ? 0 : Math.min(views.geometry.rows, plan.mostRows * plan.slabs.length);
  const updates =
    angles.length *
    (seenPerSlice * slices * summation.updateCost(layout.space) + ringRows * columns * updatesPerRingSample);
  const computing = (updates * perUpdate + plan.slabs.length * angles.length * perView) / pool.threads;
  return { seconds: computing + (4 * voxelCount(grid)) / writtenBytesPerSecond, memoryBytes: plan.bytes };
}
