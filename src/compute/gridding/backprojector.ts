import { lengthOf, overlapOf, type Range, splitRange, wholeRange } from '../../model/range';
import {
  type BackprojectionSpace,
  cornersOf,
  type FilteredViews,
  isOutside,
  poseLength,
  type SlabSums,
  type Tile,
} from '../backprojector';
import {
  byteOffsetOf,
  cellsFor,
  correctionAt,
  elementBytes,
  fillPicks,
  guardCells,
  openWorkspace,
  type Workspace,
} from './workspace';

/** Up to eight slices of a tile. */
export interface Brick extends Tile {
  readonly slices: Range;
}

/** The tiles that reach into the field of view. */
export function griddingTilesOf(space: BackprojectionSpace): Tile[] {
  const [columns, rows] = [0, 1].map((axis) => {
    const length = space.size[axis];
    return splitRange(wholeRange(length), Math.ceil(length / Math.ceil((2 * length) / cellsFor(space))));
  });
  const tiles = rows.flatMap((part) => columns.map((columnPart) => ({ columns: columnPart, rows: part })));
  return tiles.filter((tile) => !isOutside(cornersOf(space, tile), space.radius));
}

/**
 * Adds parallel views to a brick, by gridding (O'Sullivan 1985).
 *
 * By the Fourier slice theorem, the spectrum of the part of a view that shades a tile lies on a line through the
 * origin of the tile's spectrum. It is spread onto a periodic grid of cells, which is then transformed.
 */
export function backprojectByGridding(
  space: BackprojectionSpace,
  views: FilteredViews,
  brick: Brick,
  slab: SlabSums,
): void {
  const workspace = openWorkspace(space, lengthOf(views.lines));
  const middle = positionOf(space, middleOf(brick.columns), middleOf(brick.rows));
  for (let view = 0; view < views.poses.length / poseLength; view++) {
    const [cosine, sine, centre] = views.poses.subarray(view * poseLength, (view + 1) * poseLength);
    const columnsAlong = (way: readonly number[]) => (way[1] * cosine - way[0] * sine) * space.columnsPerLength;
    const middleColumn = centre + columnsAlong(middle);
    const first = Math.round(middleColumn) - workspace.length / 2;
    transformShadow(views, view, first, brick.slices, workspace);
    spread(middleColumn - first, columnsAlong(space.perColumn), columnsAlong(space.perRow), workspace);
  }
  transformAlongY(workspace);
  addRows(space, brick, slab, workspace);
}

const middleOf = (range: Range) => range.first + (lengthOf(range) >> 1);

function positionOf({ origin, perColumn, perRow }: BackprojectionSpace, column: number, row: number): number[] {
  return [0, 1].map((axis) => origin[axis] + column * perColumn[axis] + row * perRow[axis]);
}

/** Fills the spectrum from a view's columns from `first` on. Those that the view lacks are zero. */
function transformShadow(
  views: FilteredViews,
  view: number,
  first: number,
  slices: Range,
  { kernels, columns, spectrum, spectrumTwiddles, fade, length }: Workspace,
): void {
  const lines = lengthOf(views.lines);
  const held = overlapOf({ first, end: first + length }, wholeRange(views.columns));
  if (lengthOf(held) < length) spectrum.fill(0);
  if (lengthOf(held) <= 0) return;
  const start = view * views.columns;
  columns.set(views.values.subarray((start + held.first) * lines, (start + held.end) * lines));
  kernels.gather(
    spectrum.byteOffset + elementBytes * (held.first - first),
    columns.byteOffset + 4 * (slices.first - views.lines.first),
    4 * lines,
    lengthOf(held),
    fade.byteOffset + 4 * (held.first - first),
  );
  kernels.transform(spectrum.byteOffset, length, spectrumTwiddles.byteOffset);
}

/** The scale of the 24 bits of a position that lie below a step of the window's table. */
const perFraction = 2 ** -24;

/** The tile's middle voxel lies at the column `middle` of the shadow, and its neighbours so many columns on. */
function spread(middle: number, perColumn: number, perRow: number, workspace: Workspace): void {
  const { kernels, cells, side, rowBytes, spectrum, terms, length, reach, table } = workspace;
  // The grid goes through a forward transform too, so the terms lie at minus their frequencies.
  const cellsPerTerm = -side / length;
  kernels.spread(
    cells.byteOffset,
    side,
    rowBytes,
    spectrum.byteOffset,
    terms.byteOffset,
    reach,
    table.byteOffset,
    cellsPerTerm * perColumn,
    cellsPerTerm * perRow,
    (2 * Math.PI * middle) / length,
    perFraction,
  );
}

/** Folds the guard cells back round the grid first. */
function transformAlongY({ kernels, cells, rowTwiddles, side, rowBytes }: Workspace): void {
  kernels.addRun(cells.byteOffset, cells.byteOffset + side * rowBytes, guardCells * rowBytes);
  for (let x = 0, start = cells.byteOffset; x < side; x++, start += rowBytes) {
    kernels.addRun(start, start + side * elementBytes, guardCells * elementBytes);
    kernels.transform(start, side, rowTwiddles.byteOffset);
  }
}

/** Transforms along x the rows that the brick has, and adds their voxels within the field of view to the slab. */
function addRows(space: BackprojectionSpace, brick: Brick, slab: SlabSums, workspace: Workspace): void {
  const { kernels, cells, row, rowTwiddles, voxelPicks, voxels, ones, side, rowBytes } = workspace;
  const [width, left] = [lengthOf(brick.columns), brick.columns.first];
  fillPicks(voxelPicks, left - middleOf(brick.columns), side, (step) => correctionAt(step, side));
  for (let y = brick.rows.first; y < brick.rows.end; y++) {
    const { first, end } = overlapOf(brick.columns, columnsInField(space, y));
    if (first >= end) continue;
    const step = y - middleOf(brick.rows);
    kernels.gather(row.byteOffset, cells.byteOffset + byteOffsetOf(step, side), rowBytes, side, ones.byteOffset);
    kernels.transform(row.byteOffset, side, rowTwiddles.byteOffset);
    kernels.partSlices(
      voxels.byteOffset,
      4 * width,
      row.byteOffset,
      voxelPicks.byteOffset,
      width,
      correctionAt(step, side),
    );
    for (let lane = 0; lane < lengthOf(brick.slices); lane++) {
      const start = ((brick.slices.first + lane - slab.slices.first) * space.size[1] + y) * space.size[0];
      addTo(slab, start + first, voxels.subarray(lane * width + first - left, lane * width + end - left));
    }
  }
}

function addTo({ values, isEmpty }: SlabSums, start: number, run: Float32Array): void {
  if (isEmpty) values.set(run, start);
  else for (let i = 0; i < run.length; i++) values[start + i] += run[i];
}

function columnsInField(space: BackprojectionSpace, row: number): Range {
  const [x, y] = positionOf(space, 0, row);
  const [stepX, stepY] = space.perColumn;
  const stepSquared = stepX ** 2 + stepY ** 2;
  const nearest = -(x * stepX + y * stepY) / stepSquared;
  const halfSquared = nearest ** 2 + (space.radius ** 2 - x ** 2 - y ** 2) / stepSquared;
  if (halfSquared < 0) return wholeRange(0);
  return { first: Math.ceil(nearest - Math.sqrt(halfSquared)), end: Math.floor(nearest + Math.sqrt(halfSquared)) + 1 };
}
