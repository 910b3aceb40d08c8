/** A position or a length on the detector, along u and v, in mm. */
export type Pair = readonly [number, number];

/**
 * Where every ray of a scan runs. Lengths are mm and angles are radians; `docs/scan-folder.md` defines the axes.
 * It is plain data, and describes the views after turning, selecting and binning.
 */
export interface Geometry {
  /** Absent for a parallel beam. A fan is a cone with one row. */
  readonly source?: { readonly toAxis: number; readonly toDetector: number };
  /** The detector is a cylinder about the source, on which u is the arc length. */
  readonly curved: boolean;
  /** The columns lie at Chebyshev nodes on a disc, and `pixel` gives only their mean width. */
  readonly nodes?: { readonly type: 1 | 2; readonly radius: number };
  readonly columns: number;
  readonly rows: number;
  readonly pixel: Pair;
  /** From the central ray to the detector's middle. */
  readonly offset: Pair;
  readonly roll: number;
  readonly angles: readonly number[];
  /** Added to the offset, view by view. */
  readonly shifts?: readonly Pair[];
  /** The source is at the height `startZ + pitch * angle / 2π`. */
  readonly pitch: number;
  readonly startZ: number;
}

export const radians = (angle: number): number => (angle * Math.PI) / 180;
export const degrees = (angle: number): number => (angle * 180) / Math.PI;

export const magnification = ({ source }: Geometry): number => (source ? source.toDetector / source.toAxis : 1);

export const sourceHeight = ({ startZ, pitch }: Geometry, angle: number): number =>
  startZ + (pitch * angle) / (2 * Math.PI);

export const shiftOf = (geometry: Geometry, view: number): Pair => geometry.shifts?.[view] ?? [0, 0];

/** The angle between the central ray and the ray through u, in the plane of the orbit. */
export function fanAngle({ source, curved }: Geometry, u: number): number {
  if (!source) return 0;
  return curved ? u / source.toDetector : Math.atan(u / source.toDetector);
}

/** A step of so many columns and rows, as lengths along u and v. */
export function pixelStep({ pixel, roll }: Geometry, columns: number, rows: number): Pair {
  const [along, across] = [columns * pixel[0], rows * pixel[1]];
  return [along * Math.cos(roll) - across * Math.sin(roll), along * Math.sin(roll) + across * Math.cos(roll)];
}

/** The fractional column and row at (u, v), for a view with no shift. */
export function pixelAt({ offset, roll, pixel, columns, rows }: Geometry, u: number, v: number): Pair {
  const [along, across] = [u - offset[0], v - offset[1]];
  return [
    (along * Math.cos(roll) + across * Math.sin(roll)) / pixel[0] + (columns - 1) / 2,
    (across * Math.cos(roll) - along * Math.sin(roll)) / pixel[1] + (rows - 1) / 2,
  ];
}

/** The column that the rotation axis projects onto in the middle row. */
export function centreOf({ columns, offset, pixel, roll }: Geometry): number {
  return (columns - 1) / 2 - offset[0] / (pixel[0] * Math.cos(roll));
}

/** The geometry with the rotation axis at the given column of the middle row, and the given roll. */
export function withAxis(geometry: Geometry, centre: number, roll: number): Geometry {
  const offset = ((geometry.columns - 1) / 2 - centre) * geometry.pixel[0] * Math.cos(roll);
  return { ...geometry, roll, offset: [offset, geometry.offset[1]] };
}

/** The geometry after averaging blocks of pixels. Columns and rows left over at the end are dropped, which moves the middle. */
export function binned(geometry: Geometry, [across, down]: Pair): Geometry {
  const { columns, rows, pixel, offset } = geometry;
  const moved = pixelStep(geometry, -(columns % across) / 2, -(rows % down) / 2);
  return {
    ...geometry,
    columns: Math.floor(columns / across),
    rows: Math.floor(rows / down),
    pixel: [pixel[0] * across, pixel[1] * down],
    offset: [offset[0] + moved[0], offset[1] + moved[1]],
  };
}

/** The height v of the line that is best for work in one plane: that of the orbit, or the nearest that is well on the detector. */
export function midPlaneHeight({ offset, rows, pixel }: Geometry): number {
  const reach = 0.4 * (rows - 1) * pixel[1];
  return Math.min(offset[1] + reach, Math.max(offset[1] - reach, 0));
}

/** The fractional row that the point of the axis at height z projects onto, in a circular scan. */
export function rowOfHeight(geometry: Geometry, z: number): number {
  return pixelAt(geometry, 0, (z - geometry.startZ) * magnification(geometry))[1];
}

/** The inverse of `rowOfHeight`. */
export function heightOfRow(geometry: Geometry, row: number): number {
  const atZero = rowOfHeight(geometry, 0);
  return (row - atZero) / (rowOfHeight(geometry, 1) - atZero);
}
