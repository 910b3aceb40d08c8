import {
  type BackprojectionKernel,
  type BackprojectionSpace,
  cornersOf,
  sliceMultiple,
} from '../../compute/backprojector';
import { type Grid, positionAt, sizeOf, spacingOf } from '../../model/grid';
import { indicesOf, lengthOf, type Range, wholeRange } from '../../model/range';
import { rowsBeforeBinning } from '../band';
import { fieldOfView } from '../field-of-view';
import { binned, type Geometry, magnification, type Pair, radians, shiftOf } from '../geometry';
import { rowsUnder, type UprightDetector, uprightDetector } from '../upright';

/** How a scan and a grid meet: what is filtered, on which detector, for which slices. It is plain data. */
export interface Layout {
  /** Pixels averaged along u and v, where the voxels are at least twice as coarse. Sampling them would alias. */
  readonly averaging: Pair;
  /** The geometry after averaging. */
  readonly geometry: Geometry;
  readonly detector: UprightDetector;
  /** The upright columns kept after filtering. They cover the field of view on both sides, even beyond the detector. */
  readonly filteredColumns: Range;
  readonly space: BackprojectionSpace;
  /** The slices in the field of view. It is empty or negative if there are none. */
  readonly seenSlices: Range;
}

/** A grid with no more slices than this is computed one slice at a time. */
const mostSingleSlices = 2;

export function layoutOf(scanned: Geometry, grid: Grid): Layout {
  const averaging = averagingFor(scanned, grid);
  const geometry = binned(scanned, averaging);
  const detector = uprightDetector(geometry);
  const space = spaceOf(geometry, grid, fieldOfView(scanned).radius);
  const { radius, inverseSourceDistance, columnsPerLength } = space;
  const reach = (radius * columnsPerLength) / Math.sqrt(1 - (radius * inverseSourceDistance) ** 2);
  const [least, most] = centralRayBounds(geometry, detector, 0);
  const filteredColumns = { first: Math.floor(least - reach) - 1, end: Math.ceil(most + reach) + 2 };
  return { averaging, geometry, detector, filteredColumns, space, seenSlices: seenSlices(scanned, grid) };
}

export function averagingFor(geometry: Geometry, grid: Grid): Pair {
  const [x, y, z] = spacingOf(grid).map((step) => step * magnification(geometry));
  const factor = (ratio: number, most: number) => Math.max(1, Math.min(Math.floor(ratio + 0.01), Math.floor(most)));
  const down = grid.size.length < 3 ? 1 : factor(z / geometry.pixel[1], geometry.rows / 2);
  return [factor(Math.min(x, y) / geometry.pixel[0], geometry.columns / 8), down];
}

function kernelFor({ source, rows }: Geometry, slices: number): BackprojectionKernel {
  if (slices <= mostSingleSlices || rows === 1) return 'addSlice';
  return source ? 'addCone' : 'addParallel';
}

export function spaceOf(geometry: Geometry, grid: Grid, radius: number): BackprojectionSpace {
  const [size, spacing] = [sizeOf(grid), spacingOf(grid)];
  const [cosine, sine] = [Math.cos(radians(grid.rotation ?? 0)), Math.sin(radians(grid.rotation ?? 0))];
  const [x, y] = [0, 1].map((axis) => positionAt(grid, axis, 0) - grid.centre[axis]);
  const z = grid.size.length < 3 ? 0 : positionAt(grid, 2, 0) - geometry.startZ;
  return {
    kernel: kernelFor(geometry, size[2]),
    size,
    origin: [grid.centre[0] + x * cosine - y * sine, grid.centre[1] + x * sine + y * cosine, z],
    perColumn: [spacing[0] * cosine, spacing[0] * sine],
    perRow: [-spacing[1] * sine, spacing[1] * cosine],
    perSlice: spacing[2],
    radius,
    inverseSourceDistance: geometry.source ? 1 / geometry.source.toAxis : 0,
    columnsPerLength: magnification(geometry) / geometry.pixel[0],
    linesPerLength: magnification(geometry) / geometry.pixel[1],
  };
}

/** A single row stands for every height. A grid without z lies in the plane of the source. */
export function seenSlices(geometry: Geometry, grid: Grid): Range {
  const count = sizeOf(grid)[2];
  if (geometry.rows === 1) return wholeRange(count);
  const { bottom, top } = fieldOfView(geometry);
  const lowest = grid.size.length < 3 ? geometry.startZ : positionAt(grid, 2, 0);
  const sliceAt = (z: number) => (z - lowest) / spacingOf(grid)[2];
  return {
    first: Math.max(0, Math.ceil(sliceAt(bottom) - 1e-6)),
    end: Math.min(count, Math.floor(sliceAt(top) + 1e-6) + 1),
  };
}

/** The fractional upright column (axis 0) or row (axis 1) of a view's central ray. */
export function centralRayAt(geometry: Geometry, detector: UprightDetector, view: number, axis: number): number {
  return -(detector.origin[axis] + shiftOf(geometry, view)[axis]) / geometry.pixel[axis];
}

function centralRayBounds(geometry: Geometry, detector: UprightDetector, axis: number): Pair {
  const places = (geometry.shifts ?? [0]).map((_, view) => centralRayAt(geometry, detector, view, axis));
  return [places.reduce((a, b) => Math.min(a, b)), places.reduce((a, b) => Math.max(a, b))];
}

/** In a parallel beam or a fan, each slice has one line of its own. In a cone, lines are the upright detector's rows. */
const hasLinePerSlice = ({ source, rows }: Geometry): boolean => !source || rows === 1;

/** The lines to filter for a slab. */
export function linesFor(layout: Layout, slices: Range): Range {
  const { geometry, detector, space } = layout;
  const multiple = sliceMultiple[space.kernel];
  const end = slices.first + Math.ceil(lengthOf(slices) / multiple) * multiple;
  if (hasLinePerSlice(geometry)) return { first: slices.first, end };

  // A kernel may round the width up to 4 voxels.
  const corners = cornersOf(space, { columns: wholeRange(space.size[0] + 3), rows: wholeRange(space.size[1]) });
  const farthest = Math.min(space.radius, Math.max(...corners.map((corner) => Math.hypot(...corner))));
  const heights = [slices.first, end - 1].flatMap((slice) =>
    [-farthest, farthest].map(
      (toward) =>
        ((space.origin[2] + slice * space.perSlice) * space.linesPerLength) /
        (1 - toward * space.inverseSourceDistance),
    ),
  );
  const [least, most] = centralRayBounds(geometry, detector, 1);
  // The cone kernel loads one line beyond those that it interpolates between.
  const slack = space.kernel === 'addCone' ? 1.01 : 0.01;
  return {
    first: Math.floor(least + Math.min(...heights) - slack),
    end: Math.floor(most + Math.max(...heights) + slack) + 2,
  };
}

/** The fractional upright row of each line, in one view. */
export function rowsOfLines(layout: Layout, lines: Range, view: number): number[] {
  const centre = centralRayAt(layout.geometry, layout.detector, view, 1);
  return indicesOf(lines).map((line) =>
    Math.min(layout.detector.rows - 1, Math.max(0, rowOfLine(layout, line, centre))),
  );
}

function rowOfLine({ geometry, space }: Layout, line: number, centralRow: number): number {
  if (!hasLinePerSlice(geometry)) return line;
  const row = centralRow + (space.origin[2] + line * space.perSlice) * space.linesPerLength;
  // A slice that lies on a row should need that row alone, whatever the rounding.
  return Math.abs(row - Math.round(row)) < 1e-6 ? Math.round(row) : row;
}

/** The rows of the scan, before averaging, that some lines are made from in any view. */
export function rowsFor(layout: Layout, lines: Range): Range {
  const { geometry, detector, averaging } = layout;
  const [least, most] = centralRayBounds(geometry, detector, 1);
  const rows = rowsUnder(
    geometry,
    detector,
    rowOfLine(layout, lines.first, least),
    rowOfLine(layout, lines.end - 1, most),
  );
  return rowsBeforeBinning(rows, averaging[1]);
}
