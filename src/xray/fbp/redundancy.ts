import { coverageOf } from '../coverage';
import type { Geometry } from '../geometry';

/** How the rays that a scan measures twice are counted once. `shares` are the views' angles of arc, in radians. */
export type Redundancy = { readonly shares: readonly number[] } & (
  | { readonly kind: 'even'; readonly weight: number }
  | { readonly kind: 'offset'; readonly side: number; readonly overlap: number; readonly band: number }
  | { readonly kind: 'short'; readonly along: readonly number[]; readonly arc: number }
);

/** Up to this share of the detector's width, an offset is a misalignment and not a way to widen the field. */
export const largestPlainOffset = 0.05;

export const hasOffsetDetector = ({ offset, columns, pixel }: Geometry): boolean =>
  Math.abs(offset[0]) > largestPlainOffset * columns * pixel[0];

/** An offset detector needs a full turn, so an open arc never gets its weights. */
export function redundancyOf(geometry: Geometry): Redundancy {
  const { closed, shares, along, length } = coverageOf(geometry.angles);
  if (closed)
    return hasOffsetDetector(geometry) ? offsetRedundancy(geometry, shares) : { kind: 'even', weight: 0.5, shares };
  if (geometry.source) return { kind: 'short', shares, along, arc: length };
  return { kind: 'even', weight: 1, shares: coverageOf(geometry.angles, Math.PI).shares };
}

function offsetRedundancy(geometry: Geometry, shares: readonly number[]): Redundancy {
  const { offset, columns, rows, pixel, roll, shifts = [] } = geometry;
  const side = Math.sign(offset[0]);
  const worstShift = shifts.reduce((worst, shift) => Math.max(worst, side * shift[0]), 0);
  const halfWidth = ((columns - 1) * pixel[0] * Math.cos(roll) - (rows - 1) * pixel[1] * Math.abs(Math.sin(roll))) / 2;
  const overlap = Math.max(pixel[0] / 2, halfWidth - Math.abs(offset[0]) - worstShift);
  return { kind: 'offset', shares, side, overlap, band: Math.min(overlap, 2 * Math.abs(offset[0])) };
}

/** Rises smoothly from 0 to 1 as `part` goes from 0 to `whole`, and is 1 if there is no room to rise in. */
export function smoothStep(part: number, whole: number): number {
  if (whole <= 0 || part >= whole) return 1;
  return part <= 0 ? 0 : Math.sin((Math.PI / 2) * (part / whole)) ** 2;
}

/**
 * The view's share of the arc, times a weight that adds up to 1 over a ray and its reverse.
 * Short scans follow Parker (1982), with all of a longer arc used. `u` lies on a flat detector at `distance` from the source.
 */
export function rayWeight(redundancy: Redundancy, view: number, u: number, distance: number): number {
  const share = redundancy.shares[view];
  if (redundancy.kind === 'even') return share * redundancy.weight;
  if (redundancy.kind === 'offset') {
    const { side, overlap, band } = redundancy;
    return (share * (smoothStep(side * u + overlap, band) + smoothStep(side * u - overlap + band, band))) / 2;
  }
  const along = redundancy.along[view];
  const gamma = Math.atan(u / distance);
  const spare = redundancy.arc - Math.PI;
  return share * smoothStep(along, spare + 2 * gamma) * smoothStep(redundancy.arc - along, spare - 2 * gamma);
}
