import { clamp } from '../math/scalar';
import { lengthOf, type Range } from '../model/range';
import type { Band } from './band';
import { type Geometry, type Pair, pixelAt, shiftOf } from './geometry';

/**
 * A flat detector with no roll and the real one's pixel, which covers it and shifts with it.
 * For a real detector that is flat and upright already, it is that detector, and no value is interpolated.
 */
export interface UprightDetector {
  readonly columns: number;
  readonly rows: number;
  /** The position of column 0 and row 0, in a view with no shift. */
  readonly origin: Pair;
}

/** Interpolation reaches this many rows to either side. */
const reach = 2;

export function uprightDetector({ source, curved, columns, rows, pixel, offset }: Geometry): UprightDetector {
  const edge = (axis: number, count: number, side: number) => offset[axis] + (side * (count - 1) * pixel[axis]) / 2;
  if (!source || !curved) return { columns, rows, origin: [edge(0, columns, -1), edge(1, rows, -1)] };

  const [left, right] = [-1, 1].map((side) => source.toDetector * Math.tan(edge(0, columns, side) / source.toDetector));
  const stretch = rows === 1 ? 1 : Math.hypot(1, Math.max(-left, right) / source.toDetector);
  const bottom = Math.min(edge(1, rows, -1), edge(1, rows, -1) * stretch);
  const top = Math.max(edge(1, rows, 1), edge(1, rows, 1) * stretch);
  return {
    columns: Math.ceil((right - left) / pixel[0]) + 1,
    rows: Math.ceil((top - bottom) / pixel[1] - 1e-9) + 1,
    origin: [left, bottom],
  };
}

const isUpright = (geometry: Geometry): boolean => geometry.roll === 0 && !geometry.curved;

/** Where an upright column lies on the real detector: its u there, and the factor from upright v to real v. */
function columnTrace(geometry: Geometry, detector: UprightDetector, shift: Pair, column: number): Pair {
  const u = detector.origin[0] + shift[0] + column * geometry.pixel[0];
  if (!geometry.curved || !geometry.source) return [u, 1];
  const gamma = Math.atan(u / geometry.source.toDetector);
  return [gamma * geometry.source.toDetector, Math.cos(gamma)];
}

/** The real rows that `resampleUpright` needs for upright rows between two fractional ones, in any view. */
export function rowsUnder(geometry: Geometry, detector: UprightDetector, lowest: number, highest: number): Range {
  const ends = [lowest, highest].map((row) => clamp(row, 0, detector.rows - 1));
  const within = (row: number) => clamp(row, 0, geometry.rows - 1);
  if (isUpright(geometry)) return { first: Math.floor(ends[0]), end: Math.ceil(ends[1]) + 1 };

  // On a curved detector a row bows, and its apex lies at the central ray. Shifts in v bend it a little more.
  const apex = clamp(-detector.origin[0] / geometry.pixel[0], 0, detector.columns - 1);
  const rows = [0, apex / 2, apex, (apex + detector.columns) / 2, detector.columns - 1].flatMap((column) => {
    const [u, factor] = columnTrace(geometry, detector, [0, 0], column);
    return ends.map((row) => pixelAt(geometry, u, (detector.origin[1] + row * geometry.pixel[1]) * factor)[1]);
  });
  const largestShift = (geometry.shifts ?? []).reduce((most, shift) => Math.max(most, Math.hypot(...shift)), 0);
  const margin = reach + (geometry.curved ? 1 + largestShift / geometry.pixel[1] : 0);
  return {
    first: within(Math.floor(Math.min(...rows) - margin)),
    end: within(Math.ceil(Math.max(...rows) + margin)) + 1,
  };
}

/**
 * Fills `target`, as [line][column], with a view's values along the given fractional rows of the upright detector.
 * Beyond the real detector its last row and column repeat.
 */
export function resampleUpright(
  geometry: Geometry,
  view: number,
  band: Band,
  rows: ArrayLike<number>,
  target: Float32Array,
): void {
  if (isUpright(geometry)) {
    for (let line = 0; line < rows.length; line++) copyRow(band, rows[line], target.subarray(line * band.columns));
    return;
  }
  const detector = uprightDetector(geometry);
  const shift = shiftOf(geometry, view);
  // Each upright column is a straight line on the real detector: its place at row 0, and its step for each row.
  const traces = new Float64Array(4 * detector.columns);
  for (let column = 0; column < detector.columns; column++) {
    const [u, factor] = columnTrace(geometry, detector, shift, column);
    const v = (detector.origin[1] + shift[1]) * factor - shift[1];
    const start = pixelAt(geometry, u - shift[0], v);
    traces[4 * column] = start[0];
    traces[4 * column + 1] = start[1];
    traces[4 * column + 2] = (Math.sin(geometry.roll) * geometry.pixel[1] * factor) / geometry.pixel[0];
    traces[4 * column + 3] = Math.cos(geometry.roll) * factor;
  }
  for (let line = 0, index = 0; line < rows.length; line++) {
    const row = rows[line];
    for (let at = 0; at < traces.length; at += 4) {
      target[index++] = bicubic(band, traces[at] + row * traces[at + 2], traces[at + 1] + row * traces[at + 3]);
    }
  }
}

function copyRow({ values, columns, rows }: Band, row: number, target: Float32Array): void {
  const inside = clamp(row, rows.first, rows.end - 1);
  const share = inside - Math.floor(inside);
  const start = (Math.floor(inside) - rows.first) * columns;
  if (share === 0) {
    target.set(values.subarray(start, start + columns));
    return;
  }
  for (let column = 0, at = start; column < columns; column++, at++) {
    target[column] = values[at] + share * (values[at + columns] - values[at]);
  }
}

/** Catmull-Rom interpolation. It blurs much less than bilinear, which would also draw a moiré on a rolled detector. */
export function bicubic({ values, columns, rows }: Band, column: number, row: number): number {
  const [x, y] = [clamp(column, 0, columns - 1), clamp(row, rows.first, rows.end - 1)];
  const middle = Math.floor(x);
  const left = Math.max(middle - 1, 0);
  const right = Math.min(middle + 1, columns - 1);
  const farRight = Math.min(middle + 2, columns - 1);
  const line = Math.floor(y) - rows.first;
  const lastLine = lengthOf(rows) - 1;
  const along = (index: number) => {
    const start = index * columns;
    return cubic(
      values[start + left],
      values[start + middle],
      values[start + right],
      values[start + farRight],
      x - middle,
    );
  };
  const [below, above, farAbove] = [Math.max(line - 1, 0), Math.min(line + 1, lastLine), Math.min(line + 2, lastLine)];
  return cubic(along(below), along(line), along(above), along(farAbove), y - Math.floor(y));
}

function cubic(before: number, from: number, to: number, after: number, share: number): number {
  const bend = 2 * before - 5 * from + 4 * to - after + share * (3 * (from - to) + after - before);
  return from + 0.5 * share * (to - before + share * bend);
}
