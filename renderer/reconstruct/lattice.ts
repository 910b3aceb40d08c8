// Grids in the preview and the region. All of them share the voxels of the field of view, so a preview is a true slice.
import { clamp } from '../../src/math/scalar';
import { type Grid, positionAt, sizeOf, spacingOf, withRegion } from '../../src/model/grid';
import { wholeRange } from '../../src/model/range';
import type { Extent } from '../viewers/image/picture';

/** The fractional index of a position along one axis. */
export const indexAt = (grid: Grid, axis: number, position: number): number =>
  (position - grid.centre[axis]) / grid.spacing[axis] + (grid.size[axis] - 1) / 2;

/** The outer edges of a grid along x and y, before any turn. */
export function extentOfGrid(grid: Grid): Extent {
  const edges = (axis: number) => {
    const half = (sizeOf(grid)[axis] * spacingOf(grid)[axis]) / 2;
    const middle = grid.centre[axis] ?? 0;
    return [middle - half, middle + half] as const;
  };
  return { x: edges(0), y: edges(1) };
}

/** The same space in voxels of another size. An axis without a spacing takes the first. */
export function withSpacing(grid: Grid, wanted: readonly number[]): Grid {
  const spacing = grid.size.map((_, axis) => wanted[axis] ?? wanted[0]);
  const size = grid.size.map((count, axis) => Math.max(1, Math.round((count * grid.spacing[axis]) / spacing[axis])));
  return { ...grid, size, spacing };
}

/** The slice nearest to a height. */
export const sliceIndexAt = (grid: Grid, height: number): number =>
  clamp(Math.round(indexAt(grid, 2, height)), 0, grid.size[2] - 1);

/** The grid with only the voxels `first` to `last` of one axis of `field`. */
export function withSpan(grid: Grid, field: Grid, axis: number, [first, last]: readonly number[]): Grid {
  const replace = (entries: readonly number[], entry: number) => entries.map((old, at) => (at === axis ? entry : old));
  return {
    ...grid,
    size: replace(grid.size, last - first + 1),
    centre: replace(grid.centre, positionAt(field, axis, (first + last) / 2)),
  };
}

/** The first and last voxel of `field` that a grid covers along one axis. */
export function spanOf(grid: Grid, field: Grid, axis: number): [first: number, last: number] {
  const first = Math.round(indexAt(field, axis, positionAt(grid, axis, 0)) + 1e-3);
  return [first, first + grid.size[axis] - 1];
}

/** Parts grow to whole blocks of voxels, so that a small pan needs no new picture. */
const blockVoxels = 32;

/** The part of a slice that holds an extent. A curve is always whole. */
export function partWithin(slice: Grid, extent: Extent): Grid {
  if (slice.size.length === 1) return slice;
  const [columns, rows] = [extent.x, extent.y].map((edges, axis) => {
    const [from, to] = edges.map((edge) => (indexAt(slice, axis, edge) + 0.5) / blockVoxels);
    const first = clamp(Math.floor(from) * blockVoxels, 0, slice.size[axis] - 1);
    return { first, end: clamp(Math.ceil(to) * blockVoxels, first + 1, slice.size[axis]) };
  });
  return withRegion(slice, columns, rows);
}

/** A slice in voxels that are larger along x and y by a whole factor, so that no side has more than `mostVoxels`. */
export function coarsened(slice: Grid, mostVoxels: number): Grid {
  const [width, height] = sizeOf(slice);
  return withRegion(slice, wholeRange(width), wholeRange(height), Math.ceil(Math.max(width, height) / mostVoxels));
}
