import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import { lengthOf, type Range } from '../../model/range';
import { binBand, rowsBeforeBinning } from '../band';
import { averagingFor, type Layout, seenSlices, spaceOf } from '../fbp/layout';
import { binned, type Geometry, type Pair, pixelAt, shiftOf } from '../geometry';
import { bicubic, rowsUnder, uprightDetector } from '../upright';
import type { ReadView } from '../views/view-source';

/**
 * The scan's own kind of detector, flat or curved. Its `geometry` has no roll and no shifts, since a difference or a
 * blend of views needs them all on one lattice.
 */
export interface LevelDetector extends Pick<Layout, 'averaging' | 'geometry' | 'detector'> {
  /** The geometry after averaging, with its roll and shifts. */
  readonly measured: Geometry;
}

export function levelDetector(scanned: Geometry, averaging: Pair): LevelDetector {
  const measured = binned(scanned, averaging);
  const geometry = { ...measured, roll: 0, shifts: undefined };
  return { averaging, measured, geometry, detector: uprightDetector({ ...geometry, curved: false }) };
}

export interface NativeLayout extends Layout, LevelDetector {
  /** The filtered samples lie this many columns beyond the detector's. */
  readonly columnShift: number;
}

export function sourceOf({ source }: Geometry): NonNullable<Geometry['source']> {
  if (source) return source;
  throw new InputError('This method needs a fan or a cone beam. Check setup.beam.');
}

/** Half as much as for a ramp filter, as a finite difference smooths over two pixels by itself. */
export function gentleAveraging(geometry: Geometry, grid: Grid): Pair {
  const [across, down] = averagingFor(geometry, grid);
  return [Math.max(1, across >> 1), Math.max(1, down >> 1)];
}

export function nativeLayout(
  scanned: Geometry,
  grid: Grid,
  { radius, averaging, columnShift }: { radius: number; averaging: Pair; columnShift: number },
): NativeLayout {
  const level = levelDetector(scanned, averaging);
  const { geometry, detector } = level;
  const { toAxis, toDetector } = sourceOf(geometry);
  const halfFan = Math.asin(radius / toAxis);
  const reach = (toDetector * (geometry.curved ? halfFan : Math.tan(halfFan))) / geometry.pixel[0];
  const centre = -detector.origin[0] / geometry.pixel[0] - columnShift;
  return {
    ...level,
    columnShift,
    filteredColumns: { first: Math.floor(centre - reach) - 1, end: Math.ceil(centre + reach) + 2 },
    space: spaceOf(geometry, grid, radius),
    seenSlices: seenSlices(scanned, grid),
  };
}

/** The position of a fractional column (axis 0) or row (axis 1). */
export const placeOf = ({ detector, geometry }: LevelDetector, axis: number, index: number): number =>
  detector.origin[axis] + index * geometry.pixel[axis];

/** The rows of the scan, before averaging, that some of the layout's rows are made from. */
export function scanRowsFor({ measured, detector, averaging }: LevelDetector, rows: Range): Range {
  const shift = (measured.shifts ?? []).reduce((most, [, v]) => Math.max(most, Math.abs(v)), 0);
  const margin = measured.shifts ? 2 + shift / measured.pixel[1] : 0;
  const under = rowsUnder({ ...measured, curved: false }, detector, rows.first - margin, rows.end - 1 + margin);
  return rowsBeforeBinning(under, averaging[1]);
}

/** Gives some rows of a view, as [row][column]. The caller must not change them. */
export type ReadLevel = (view: number) => Promise<Float32Array>;

const viewsKept = 4;

/** Reads views with their roll and shift undone. It keeps the last few, which neighbouring derivatives share. */
export function levelReader(layout: LevelDetector, rows: Range, read: ReadView): ReadLevel {
  const { measured, averaging } = layout;
  const scanRows = scanRowsFor(layout, rows);
  const kept = new Map<number, Float32Array>();

  async function level(view: number): Promise<Float32Array> {
    const band = binBand(await read(view, scanRows), averaging);
    if (measured.roll === 0 && !measured.shifts) return band.values;
    const shift = shiftOf(measured, view);
    const at = (column: number, row: number) =>
      pixelAt(measured, placeOf(layout, 0, column) - shift[0], placeOf(layout, 1, row) - shift[1]);
    const values = new Float32Array(lengthOf(rows) * band.columns);
    for (let row = rows.first, index = 0; row < rows.end; row++) {
      const [[x, y], [nextX, nextY]] = [at(0, row), at(1, row)];
      for (let column = 0; column < band.columns; column++) {
        values[index++] = bicubic(band, x + column * (nextX - x), y + column * (nextY - y));
      }
    }
    return values;
  }

  return async (view) => {
    const values = kept.get(view) ?? (await level(view));
    kept.set(view, values);
    if (kept.size > viewsKept) kept.delete([...kept.keys()][0]);
    return values;
  };
}
