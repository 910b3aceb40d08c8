// An iterative method must explain all that its rays pass through. So it solves on a grid that holds the whole object
// along those rays, of which the grid that was asked for is a part.
import { clamp } from '../../math/scalar';
import { type Grid, positionAt, sizeOf, spacingOf, withRegion, withSlices } from '../../model/grid';
import { indicesOf, type Range, wholeRange } from '../../model/range';
import { averagingFor } from '../fbp/layout';
import { type FieldOfView, fieldOfView } from '../field-of-view';
import { binned, type Geometry, magnification, type Pair, radians, sourceHeight } from '../geometry';
import { type UprightDetector, uprightDetector } from '../upright';

export interface Support {
  readonly grid: Grid;
  /** Pixels averaged along u and v, and the geometry after that. */
  readonly averaging: Pair;
  readonly averaged: Geometry;
  /** The views whose rays touch the wanted slices. */
  readonly views: readonly number[];
  /** The fractional rows that do, on the detector without its roll. */
  readonly rows: readonly number[];
  /** That detector, cut down to those rows, for all views. */
  readonly level: Geometry;
}

/** What a circular or helical scan covers. For a helix that is the travel of its source. */
export function coveredField(geometry: Geometry): FieldOfView {
  if (geometry.pitch === 0) return fieldOfView(geometry);
  const heights = geometry.angles.map((angle) => sourceHeight(geometry, angle));
  return {
    ...fieldOfView(geometry),
    bottom: heights.reduce((a, b) => Math.min(a, b)),
    top: heights.reduce((a, b) => Math.max(a, b)),
  };
}

/** The grid, grown along x and y on its own lattice until it holds the field of view. */
export function widenedToField(grid: Grid, geometry: Geometry): Grid {
  const { radius } = fieldOfView(geometry);
  const turn = radians(grid.rotation ?? 0);
  const [x, y] = grid.centre;
  const middle = [x * Math.cos(turn) + y * Math.sin(turn), y * Math.cos(turn) - x * Math.sin(turn)];
  const [columns, rows] = middle.map((place, axis) => {
    const indexAt = (length: number) => Math.round((length - place) / grid.spacing[axis] + (grid.size[axis] - 1) / 2);
    return { first: Math.min(0, indexAt(-radius)), end: Math.max(grid.size[axis], indexAt(radius) + 1) };
  });
  return withRegion(grid, columns, rows);
}

/** A rolled detector is resampled upright. Any other serves as it is, curved too. */
function levelled(geometry: Geometry): Geometry {
  if (geometry.roll === 0) return geometry;
  const { columns, rows, origin }: UprightDetector = uprightDetector(geometry);
  const offset: Pair = [
    origin[0] + ((columns - 1) * geometry.pixel[0]) / 2,
    origin[1] + ((rows - 1) * geometry.pixel[1]) / 2,
  ];
  return { ...geometry, curved: false, roll: 0, columns, rows, offset };
}

/** The views, rows and slices that belong to a grid which already holds the object along x and y. */
export function supportOf(scanned: Geometry, wanted: Grid): Support {
  const averaging = averagingFor(scanned, wanted);
  const averaged = binned(scanned, averaging);
  const level = levelled(averaged);
  const allViews = indicesOf(wholeRange(level.angles.length));
  const isCircular = level.pitch === 0;
  const [depth, thickness] = [sizeOf(wanted)[2], spacingOf(wanted)[2]];
  const middleZ = wanted.centre[2] ?? level.startZ;
  const grid = {
    ...wanted,
    size: [...sizeOf(wanted)],
    spacing: [...spacingOf(wanted)],
    centre: [wanted.centre[0], wanted.centre[1], middleZ],
  };
  const rowAt = (v: number) => (v - level.offset[1]) / level.pixel[1] + (level.rows - 1) / 2;

  const shiftsAlongV = (level.shifts ?? []).reduce((most, shift) => Math.max(most, Math.abs(shift[1])), 0);
  if (isCircular && (level.rows === 1 || (!level.source && depth === 1 && shiftsAlongV === 0))) {
    const rows = [clamp(rowAt(middleZ - level.startZ), 0, level.rows - 1)];
    return {
      grid: { ...grid, size: [grid.size[0], grid.size[1], 1] },
      averaging,
      averaged,
      views: allViews,
      rows,
      level: { ...level, rows: 1 },
    };
  }

  // A point at a height h above the source lies at v = h × zoom, with the zoom between these two.
  const rim = level.source ? fieldOfView(level).radius / level.source.toAxis : 0;
  const zooms = [1 + rim, 1 - rim].map((depthShare) => magnification(level) / depthShare);
  const extentOf = (values: readonly number[]): Pair => [Math.min(...values), Math.max(...values)];
  const slab: Pair = [positionAt(grid, 2, -0.5), positionAt(grid, 2, depth - 0.5)];
  const [lowV, highV] = extentOf(slab.flatMap((z) => zooms.map((zoom) => (z - level.startZ) * zoom)));
  const rowWithin = (row: number) => clamp(row, 0, level.rows - 1);
  const rows: Range = isCircular
    ? {
        first: rowWithin(Math.floor(rowAt(lowV - shiftsAlongV))),
        end: rowWithin(Math.ceil(rowAt(highV + shiftsAlongV))) + 1,
      }
    : wholeRange(level.rows);
  const [firstV, lastV] = [rows.first, rows.end - 1].map(
    (row) => level.offset[1] + (row - (level.rows - 1) / 2) * level.pixel[1],
  );
  const [below, above] = extentOf(
    [firstV - shiftsAlongV, lastV + shiftsAlongV].flatMap((v) => zooms.map((zoom) => v / zoom)),
  );

  const heightOf = (view: number) => sourceHeight(level, level.angles[view]);
  const touching = allViews.filter((view) => heightOf(view) + above >= slab[0] && heightOf(view) + below <= slab[1]);
  const sliceAt = (z: number) => (z - positionAt(grid, 2, 0)) / thickness;
  const slices = {
    first: touching.reduce((least, view) => Math.min(least, Math.floor(sliceAt(heightOf(view) + below) + 1e-6)), 0),
    end: touching.reduce((most, view) => Math.max(most, Math.ceil(sliceAt(heightOf(view) + above) - 1e-6) + 1), depth),
  };
  const cut: Geometry = { ...level, rows: rows.end - rows.first, offset: [level.offset[0], (firstV + lastV) / 2] };
  return { grid: withSlices(grid, slices), averaging, averaged, views: touching, rows: indicesOf(rows), level: cut };
}

/** The samples that one pass of the projector takes. */
export const samplesOf = ({ grid, views, level }: Support): number =>
  views.length * level.columns * level.rows * Math.max(grid.size[0], grid.size[1]);
