import type { Triple } from '../model/grid';
import { lengthOf, type Range, splitRange, wholeRange } from '../model/range';
import { type KernelModule, lazyKernelModule } from './kernel-module';
import { exchange } from './tile-exchange';

export type Kernel = (volume: number, tile: number, views: number, viewCount: number, line: number) => void;

export type BackprojectionKernel = 'addCone' | 'addParallel' | 'addSlice';

/** A kernel works on this many slices at once, so a slab is rounded up to a multiple of it. */
export const sliceMultiple: Readonly<Record<BackprojectionKernel, number>> = {
  addCone: 8,
  addParallel: 16,
  addSlice: 1,
};
export const tileSide = 64;
const columnsPerBlock = 16;
/** The views that a kernel takes in one call. */
const viewsPerPass = 16;
/** Floats for each view in `FilteredViews.poses`. */
export const poseLength = 4;

/** A module of kernels, with what it needs beyond the space. */
export interface KernelFamily {
  readonly module: () => KernelModule<Record<BackprojectionKernel, Kernel>>;
  /** Floats for each view. The first four are those of `FilteredViews.poses`. */
  readonly poseLength: number;
  /** Appended to the tile's record. */
  readonly fields: readonly number[];
  /** Columns are equal steps of the fan angle. */
  readonly curved: boolean;
}

const feldkampKernels: KernelFamily = {
  module: lazyKernelModule('backproject'),
  poseLength,
  fields: [],
  curved: false,
};

/** The voxels and the beam. Lengths are in one unit, with the rotation axis at x = y = 0 and the source at z = 0. */
export interface BackprojectionSpace {
  readonly kernel: BackprojectionKernel;
  readonly size: Triple;
  /** The position of voxel (0, 0, 0). */
  readonly origin: Triple;
  /** The steps in x and y to the next voxel of a row, and to the next row. */
  readonly perColumn: readonly [number, number];
  readonly perRow: readonly [number, number];
  readonly perSlice: number;
  /** Voxels farther than this from the axis are left at 0. */
  readonly radius: number;
  /** 1/R, or 0 for a parallel beam. */
  readonly inverseSourceDistance: number;
  /** Detector samples for each unit of length at the axis. */
  readonly columnsPerLength: number;
  readonly linesPerLength: number;
}

/** Filtered views on an upright flat detector that holds the shadow of every voxel, with a sample to spare. */
export interface FilteredViews {
  /** [view][column][line], with lines innermost, as z is in a tile. */
  readonly values: Float32Array;
  /** For each view: cos β, sin β, and the fractional column and line of the central ray. */
  readonly poses: Float32Array;
  readonly columns: number;
  readonly lines: Range;
}

export interface Tile {
  readonly columns: Range;
  readonly rows: Range;
}

/** Whole slices of the grid, as [z][y][x]. */
export interface SlabSums {
  readonly values: Float32Array;
  readonly slices: Range;
  /** The values are still zero, and need not be read. */
  readonly isEmpty: boolean;
}

export function tilesOf({ size }: BackprojectionSpace): Tile[] {
  const columns = splitRange(wholeRange(size[0]), tileSide);
  return splitRange(wholeRange(size[1]), tileSide).flatMap((rows) => columns.map((part) => ({ columns: part, rows })));
}

/** The most bytes of kernel memory that `backprojectTile` takes. */
export function backprojectionScratchBytes(
  space: BackprojectionSpace,
  slices: number,
  columns: number,
  lines: number,
): number {
  const side = tileSide * Math.max(Math.hypot(...space.perColumn), Math.hypot(...space.perRow));
  const shadow = Math.min(
    columns,
    (2 * side * space.columnsPerLength) / (1 - space.radius * space.inverseSourceDistance),
  );
  return 4 * (tileSide ** 2 * slices + viewsPerPass * shadow * lines);
}

/**
 * Adds each view's value at a voxel's shadow to the voxels of one tile. The usual kernels weight it by (R / depth)².
 * Every voxel's sum runs through the views in order, so no bit depends on how views, tiles and slabs are split.
 * Only a cone's slabs of fewer than 8 slices round differently.
 */
export function backprojectTile(
  space: BackprojectionSpace,
  views: FilteredViews,
  tile: Tile,
  slab: SlabSums,
  family = feldkampKernels,
): void {
  const { poseLength } = family;
  const viewRecordLength = poseLength + 1;
  const multiple = sliceMultiple[space.kernel];
  const depth = Math.ceil(lengthOf(slab.slices) / multiple) * multiple;
  const width = Math.ceil(lengthOf(tile.columns) / 4) * 4;
  const lines = lengthOf(views.lines);
  const corners = cornersOf(space, {
    ...tile,
    columns: { first: tile.columns.first, end: tile.columns.first + width },
  });
  if (isOutside(corners, space.radius)) return;

  const shadows = Array.from({ length: views.poses.length / poseLength }, (_, view) =>
    shadowOf(space, family, views, view, corners),
  );
  const widest = shadows.reduce((most, shadow) => Math.max(most, lengthOf(shadow)), 0);
  const record = [
    ...[width, lengthOf(tile.rows), depth, slab.slices.first],
    ...[...corners[0], ...space.perColumn, ...space.perRow, space.origin[2], space.perSlice, space.radius ** 2],
    ...[space.inverseSourceDistance, space.columnsPerLength, space.linesPerLength, views.lines.first, lines],
    ...family.fields,
  ];
  const { kernels, reserve } = family.module();
  const { tileRecord, viewRecords, line, voxels, columns } = reserve({
    tileRecord: 2 * record.length,
    viewRecords: viewsPerPass * viewRecordLength,
    line: columnsPerBlock * (lines + 24),
    voxels: width * lengthOf(tile.rows) * depth,
    columns: viewsPerPass * widest * lines,
  });
  new Float64Array(tileRecord.buffer, tileRecord.byteOffset, record.length).set(record);
  const addresses = new Int32Array(viewRecords.buffer, viewRecords.byteOffset, viewRecords.length);
  voxels.fill(0);
  if (!slab.isEmpty) exchange('load', { voxels, width, depth }, tile, slab, space.size);

  for (const pass of splitRange(wholeRange(shadows.length), viewsPerPass)) {
    for (let view = pass.first, slot = 0; view < pass.end; view++, slot++) {
      const { first, end } = shadows[view];
      const start = view * views.columns * lines;
      columns.set(views.values.subarray(start + first * lines, start + end * lines), slot * widest * lines);
      for (let i = 0; i < poseLength; i++)
        viewRecords[slot * viewRecordLength + i] = views.poses[view * poseLength + i];
      addresses[slot * viewRecordLength + poseLength] = columns.byteOffset + 4 * (slot * widest - first) * lines;
    }
    kernels[space.kernel](
      voxels.byteOffset,
      tileRecord.byteOffset,
      viewRecords.byteOffset,
      lengthOf(pass),
      line.byteOffset,
    );
  }
  exchange('store', { voxels, width, depth }, tile, slab, space.size);
}

type Point = readonly [x: number, y: number];

/** The positions of a tile's corner voxels. The first is voxel (0, 0) of the tile, and the last lies opposite. */
export function cornersOf({ origin, perColumn, perRow }: BackprojectionSpace, { columns, rows }: Tile): Point[] {
  return [rows.first, rows.end - 1].flatMap((row) =>
    [columns.first, columns.end - 1].map(
      (column): Point => [
        origin[0] + column * perColumn[0] + row * perRow[0],
        origin[1] + column * perColumn[1] + row * perRow[1],
      ],
    ),
  );
}

export function isOutside([near, , , far]: readonly Point[], radius: number): boolean {
  const halfDiagonal = Math.hypot(far[0] - near[0], far[1] - near[1]) / 2;
  return Math.hypot(near[0] + far[0], near[1] + far[1]) / 2 - halfDiagonal > radius;
}

/** The columns that a tile projects onto. A projection keeps lines straight, so its corners bound them. */
function shadowOf(
  space: BackprojectionSpace,
  { poseLength, curved }: KernelFamily,
  { poses, columns }: FilteredViews,
  view: number,
  corners: readonly Point[],
): Range {
  const [cosine, sine, centre] = [poses[view * poseLength], poses[view * poseLength + 1], poses[view * poseLength + 2]];
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const [x, y] of corners) {
    const depth = 1 - (x * cosine + y * sine) * space.inverseSourceDistance;
    if (depth <= 0) return wholeRange(columns);
    const side = (y * cosine - x * sine) / depth;
    const along = curved ? Math.atan(side * space.inverseSourceDistance) / space.inverseSourceDistance : side;
    const column = along * space.columnsPerLength + centre;
    least = Math.min(least, column);
    most = Math.max(most, column);
  }
  const clamp = (column: number) => Math.min(columns, Math.max(0, Math.floor(column)));
  return { first: clamp(least - 1), end: clamp(most + 3) };
}
