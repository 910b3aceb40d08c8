import type { Triple } from '../model/grid';
import { lengthOf, type Range, splitRange, wholeRange } from '../model/range';
import type { Tile } from './backprojector';
import { lazyKernelModule } from './kernel-module';

type Kernel = (
  voxels: number,
  rays: number,
  tile: number,
  view: number,
  first: number,
  end: number,
  line: number,
) => void;

const kernelModule = lazyKernelModule<{ project: Kernel; transpose: Kernel }>('joseph');

/** Doubles for each view in `RaySystem.views`. */
export const rayViewLength = 9;

/**
 * The rays of a scan through a grid, in voxel indices, for a detector with no roll.
 * Volumes are [y][x][z] and projections [view][column][row]. With one slice and one row, rays stay in that plane.
 */
export interface RaySystem {
  readonly size: Triple;
  readonly columns: number;
  readonly rows: number;
  /** D in mm, or 0 for a parallel beam. */
  readonly distance: number;
  readonly curved: boolean;
  /** Millimetres from one column to the next, and slices from one row to the next. */
  readonly pitch: readonly [number, number];
  readonly millimetresPerSlice: number;
  /** The least and the greatest share of the way from the source to the detector at which the grid lies. */
  readonly shares: readonly [number, number];
  /**
   * For each view: the source's x, y and z; the steps in x and y for one mm along the central ray, and along u; the u of
   * column 0 in mm; and the v of row 0 in slices. In a parallel beam, the foot of the axis stands for the source.
   */
  readonly views: Float64Array;
}

/** A tile of about this many voxels stays in the second-level cache. */
const tileVoxels = 2 ** 17;
const narrowestTile = 24;

export function rayTilesOf({ size }: RaySystem): Tile[] {
  const side = Math.min(128, Math.max(narrowestTile, Math.floor(Math.sqrt(tileVoxels / size[2]))));
  const [columns, rows] = [0, 1].map((axis) =>
    splitRange(wholeRange(size[axis]), Math.ceil(size[axis] / Math.ceil(size[axis] / side))),
  );
  return rows.flatMap((part) => columns.map((columnPart) => ({ columns: columnPart, rows: part })));
}

/** The kernels run past the ends of a column of voxels or rays, and find zeros there. A tile also has a border of zeros. */
function marginsOf({ size, rows, pitch, shares }: RaySystem) {
  if (size[2] === 1 && rows === 1) return { depthMargin: 0, depthStride: 1, rowMargin: 0, rowStride: 1 };
  const roundUp = (length: number) => 4 * Math.ceil(length / 4);
  const rowMargin = roundUp(8 + 7 / (pitch[1] * shares[0]));
  return {
    depthMargin: 4,
    depthStride: roundUp(size[2] + 12 + 8 * pitch[1] * shares[1]),
    rowMargin,
    rowStride: roundUp(rows) + 2 * rowMargin,
  };
}

/** The kernel's memory for one tile at a time, and for the rays of so many detector columns. */
function openWorkspace(system: RaySystem, tiles: readonly Tile[], rayColumns: number) {
  const margins = marginsOf(system);
  const { depthMargin, depthStride, rowMargin, rowStride } = margins;
  const area = Math.max(...tiles.map((tile) => (lengthOf(tile.columns) + 3) * (lengthOf(tile.rows) + 3)));
  const { kernels, reserve } = kernelModule();
  const { records, line, voxels, rays } = reserve({
    records: 64,
    line: depthStride + 32,
    voxels: area * depthStride,
    rays: rayColumns * rowStride,
  });
  const doubles = new Float64Array(records.buffer, records.byteOffset, 32);
  const viewField = 16;
  rays.fill(0);

  function startTile({ columns, rows }: Tile): void {
    voxels.fill(0);
    doubles.set([
      ...[columns.first, rows.first, lengthOf(columns), lengthOf(rows), system.size[2], depthMargin, depthStride],
      ...[system.rows, rowMargin, rowStride, system.distance, Number(system.curved), ...system.pitch, system.shares[0]],
    ]);
  }

  /** `firstRay` is the place in `rays` of the first of the columns. */
  function run(kernel: keyof typeof kernels, view: number, columns: Range, firstRay: number): void {
    doubles.set(system.views.subarray(view * rayViewLength, (view + 1) * rayViewLength), viewField);
    const [tileAt, viewAt, raysAt] = [
      records.byteOffset,
      records.byteOffset + 8 * viewField,
      rays.byteOffset + 4 * firstRay * rowStride,
    ];
    kernels[kernel](voxels.byteOffset, raysAt, tileAt, viewAt, columns.first, columns.end, line.byteOffset);
  }

  /** Visits each column of a tile with its start in the whole volume and in `voxels`. */
  function forEachColumn({ columns, rows }: Tile, visit: (inVolume: number, inTile: number) => void): void {
    for (let y = 0; y < lengthOf(rows); y++) {
      for (let x = 0; x < lengthOf(columns); x++) {
        visit(
          ((rows.first + y) * system.size[0] + columns.first + x) * system.size[2],
          ((y + 1) * (lengthOf(columns) + 3) + x + 1) * depthStride + depthMargin,
        );
      }
    }
  }
  return { voxels, rays, rowMargin, rowStride, startTile, run, forEachColumn };
}

function copy(from: Float32Array, start: number, to: Float32Array, at: number, length: number): void {
  if (length > 32) to.set(from.subarray(start, start + length), at);
  else for (let i = 0; i < length; i++) to[at + i] = from[start + i];
}

/** The detector columns whose rays may touch a tile. */
function shadowOf(system: RaySystem, view: number, { columns, rows }: Tile): Range {
  const [sourceX, sourceY, , aheadX, aheadY, sideX, sideY, firstU] = system.views.subarray(view * rayViewLength);
  const determinant = aheadX * sideY - aheadY * sideX;
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const x of [columns.first - 1 - sourceX, columns.end - sourceX]) {
    for (const y of [rows.first - 1 - sourceY, rows.end - sourceY]) {
      const [ahead, side] = [(x * sideY - y * sideX) / determinant, (y * aheadX - x * aheadY) / determinant];
      if (system.distance > 0 && ahead <= 0) return wholeRange(system.columns);
      const u =
        system.distance === 0 ? side : system.distance * (system.curved ? Math.atan(side / ahead) : side / ahead);
      [least, most] = [Math.min(least, u), Math.max(most, u)];
    }
  }
  const columnAt = (u: number) => Math.min(system.columns, Math.max(0, Math.ceil((u - firstU) / system.pitch[0])));
  return { first: columnAt(least), end: columnAt(most) };
}

/** Multiplies a view's rays by how much longer each is than its shadow in the plane of the orbit. */
function lengthen(system: RaySystem, view: number, rays: Float32Array): void {
  const { columns, rows, distance, pitch, millimetresPerSlice } = system;
  if (distance === 0 || (rows === 1 && system.size[2] === 1)) return;
  const [firstU, firstV] = system.views.subarray((view + 1) * rayViewLength - 2);
  for (let column = 0, index = 0; column < columns; column++) {
    const perSlice =
      millimetresPerSlice / (system.curved ? distance : Math.hypot(distance, firstU + column * pitch[0]));
    for (let row = 0; row < rows; row++) rays[index++] *= Math.sqrt(1 + ((firstV + row * pitch[1]) * perSlice) ** 2);
  }
}

/** Fills some views of `projections` with the volume's line integrals, in the volume's unit times mm. */
export function projectViews(
  system: RaySystem,
  volume: Float32Array,
  views: Range,
  projections: Float32Array,
  beforeTile: () => void,
): void {
  const { columns, rows, size } = system;
  const tiles = rayTilesOf(system);
  const space = openWorkspace(system, tiles, lengthOf(views) * columns);
  for (const tile of tiles) {
    beforeTile();
    space.startTile(tile);
    space.forEachColumn(tile, (inVolume, inTile) => copy(volume, inVolume, space.voxels, inTile, size[2]));
    for (let view = views.first; view < views.end; view++) {
      const shadow = shadowOf(system, view, tile);
      space.run('project', view, shadow, (view - views.first) * columns + shadow.first);
    }
  }
  for (let ray = 0; ray < lengthOf(views) * columns; ray++) {
    copy(space.rays, ray * space.rowStride + space.rowMargin, projections, (views.first * columns + ray) * rows, rows);
  }
  lengthenViews(system, views, projections);
}

/** The transpose of `projectViews` needs its rays lengthened first. */
export function lengthenViews(system: RaySystem, views: Range, projections: Float32Array): void {
  for (let view = views.first; view < views.end; view++)
    lengthen(system, view, projections.subarray(view * system.columns * system.rows));
}

/** Fills some tiles of `volume` with the transpose of the projection, applied to some lengthened views. */
export function transposeTiles(
  system: RaySystem,
  projections: Float32Array,
  views: Range,
  tiles: readonly Tile[],
  volume: Float32Array,
  beforeTile: () => void,
): void {
  const { columns, rows, size } = system;
  const space = openWorkspace(system, tiles, columns);
  for (const tile of tiles) {
    beforeTile();
    space.startTile(tile);
    for (let view = views.first; view < views.end; view++) {
      const shadow = shadowOf(system, view, tile);
      for (let column = shadow.first; column < shadow.end; column++) {
        const [from, to] = [
          (view * columns + column) * rows,
          (column - shadow.first) * space.rowStride + space.rowMargin,
        ];
        copy(projections, from, space.rays, to, rows);
      }
      space.run('transpose', view, shadow, 0);
    }
    space.forEachColumn(tile, (inVolume, inTile) => copy(space.voxels, inTile, volume, inVolume, size[2]));
  }
}
