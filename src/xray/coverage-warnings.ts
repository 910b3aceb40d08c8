import { type Grid, sizeOf } from '../model/grid';
import { lengthOf } from '../model/range';
import { coverageOf } from './coverage';
import { layoutOf } from './fbp/layout';
import { hasOffsetDetector } from './fbp/redundancy';
import { fieldOfView } from './field-of-view';
import { centreOf, degrees, fanAngle, type Geometry, radians } from './geometry';

/** A view for every 8 columns in half a turn. Exact sampling takes 12 times as many, but few scans have them. */
const columnsPerView = 8;
const arcSlack = radians(1);

/** The angle by which an arc falls short of half a turn plus the fan, or 0. */
export function missingArc(geometry: Geometry): number {
  const { angles, columns, pixel, offset } = geometry;
  const { closed, length } = coverageOf(angles);
  const missing = Math.PI + 2 * fanAngle(geometry, (columns * pixel[0]) / 2 - Math.abs(offset[0])) - length;
  return closed || missing <= arcSlack ? 0 : missing;
}

export function hasFewViews({ angles, columns }: Geometry): boolean {
  return (angles.length * Math.PI) / coverageOf(angles).length < columns / columnsPerView;
}

/** What a circular scan lacks for filtered backprojection, in plain words. */
export function coverageWarnings(geometry: Geometry): string[] {
  const { angles, columns, source } = geometry;
  const { closed, length } = coverageOf(angles);
  const arc = `${degrees(length).toFixed(0)}°`;
  const warnings: string[] = [];

  if (missingArc(geometry) > 0) {
    const rule = source
      ? `half a turn plus the fan, ${degrees(length + missingArc(geometry)).toFixed(0)}°`
      : 'half a turn';
    warnings.push(
      `The views cover only ${arc}, and a complete scan needs ${rule}. Expect smeared edges and wrong values. Check the angles.`,
    );
  }
  if (!closed && hasOffsetDetector(geometry)) {
    const nearer = Math.round(Math.min(centreOf(geometry), columns - 1 - centreOf(geometry)));
    warnings.push(
      `The detector is offset, but the views cover only ${arc} and not a full turn. Only what lies within ${nearer} pixels of the axis is seen from all sides.`,
    );
  }
  if (hasFewViews(geometry)) {
    warnings.push(
      `For ${columns} columns, the number of views is low: ${angles.length}. Expect streaks. Binning softens them, and the method tv avoids them.`,
    );
  }
  return warnings;
}

/** Says so if the grid lies mostly beside what the detector sees, or slices of it above or below. */
export function gridWarnings(geometry: Geometry, grid: Grid): string[] {
  const { radius } = fieldOfView(geometry);
  if (Math.hypot(grid.centre[0], grid.centre[1]) > radius) {
    return [
      `The middle of the grid lies outside the field of view, whose radius is ${Number(radius.toPrecision(4))}. Voxels there are left empty.`,
    ];
  }
  const count = sizeOf(grid)[2];
  const unseen = count - Math.max(0, lengthOf(layoutOf(geometry, grid).seenSlices));
  if (unseen === 0) return [];
  const [bottom, top] = [fieldOfView(geometry).bottom, fieldOfView(geometry).top].map((z) => Number(z.toPrecision(4)));
  return [
    `The detector sees z from ${bottom} to ${top}. ${unseen} of the ${count} slices lie beyond that, and are left empty.`,
  ];
}
