import { type FilteredViews, poseLength } from '../../compute/backprojector';
import type { Work } from '../../compute/resources';
import { type Grid, voxelCount } from '../../model/grid';
import { lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { Slab } from '../../model/volume';
import type { FilterSettings } from '../settings';
import type { SlabMethod } from '../slabs/slab-method';
import { type SlabTarget, sumSlabs } from '../slabs/sum-slabs';
import type { PreparedViews } from '../views/view-supply';
import { centralRayAt, type Layout, layoutOf, linesFor, rowsFor } from './layout';
import { redundancyOf } from './redundancy';
import { directSummation, type Summation } from './summation';
import { filterViews } from './tasks';

const filterTasksPerThread = 6;

/** Filtered backprojection of a circular scan; in a cone beam, that of Feldkamp, Davis and Kress (1984). */
export function fbpMethod(layout: Layout, settings: FilterSettings, summation: Summation): SlabMethod {
  const { space, seenSlices, geometry, detector } = layout;
  const columns = lengthOf(layout.filteredColumns);
  const redundancy = redundancyOf(geometry);
  return {
    space,
    seenSlices,
    columns,
    thickestSlab: summation.thickestSlab,
    usefulBatch: summation.usefulBatch,
    remembersRows: space.size[2] === 1,
    needs(slices) {
      const lines = linesFor(layout, slices);
      return { frames: wholeRange(geometry.angles.length), lines, scanRows: rowsFor(layout, lines) };
    },
    threadBytes: ({ slices, lines }) =>
      (columns + detector.columns) * lines * Float32Array.BYTES_PER_ELEMENT +
      summation.scratchBytes(space, slices, columns, lines),
    filter(source, { slices, frames, values }, work) {
      const lines = linesFor(layout, slices);
      const parts = splitRange(frames, Math.ceil(lengthOf(frames) / (filterTasksPerThread * work.pool.threads)));
      const inputs = parts.map((views) => {
        const target = values.subarray((views.first - frames.first) * columns * lengthOf(lines));
        return { source, layout, redundancy, settings, lines, views, target };
      });
      return work.pool.map(filterViews, inputs, work);
    },
    add({ slices, frames, values }, slab, work) {
      const views: FilteredViews = { values, poses: posesOf(layout, frames), columns, lines: linesFor(layout, slices) };
      return summation.add(space, views, slab, work);
    },
  };
}

/** Voxels outside the field of view are 0. It gives the warnings that reading the views raised. */
export function filteredBackprojection(
  views: PreparedViews,
  settings: FilterSettings,
  grid: Grid,
  write: SlabTarget['write'],
  work: Work,
  summation = directSummation,
  slices?: Range,
): Promise<string[]> {
  return sumSlabs(views, fbpMethod(layoutOf(views.geometry, grid), settings, summation), { write, slices }, work);
}

/** The whole of a small grid, such as one slice, as [z][y][x]. */
export async function fbpInMemory(
  views: PreparedViews,
  settings: FilterSettings,
  grid: Grid,
  work: Work,
): Promise<Float32Array> {
  const values = new Float32Array(voxelCount(grid));
  const write = async (slab: Slab) => values.set(slab.values, slab.firstSlice * grid.size[0] * grid.size[1]);
  await filteredBackprojection(views, settings, grid, write, work);
  return values;
}

function posesOf({ geometry, detector, filteredColumns }: Layout, views: Range): Float32Array {
  const poses = new Float32Array(poseLength * lengthOf(views));
  for (let view = views.first; view < views.end; view++) {
    const [column, line] = [0, 1].map((axis) => centralRayAt(geometry, detector, view, axis));
    const angle = geometry.angles[view];
    poses.set(
      [Math.cos(angle), Math.sin(angle), column - filteredColumns.first, line],
      poseLength * (view - views.first),
    );
  }
  return poses;
}
