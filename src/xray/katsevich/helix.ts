import { minimiseWithin } from '../../math/minimise';
import { median } from '../../math/summaries';
import { InputError } from '../../model/errors';
import type { Triple } from '../../model/grid';
import type { FieldOfView } from '../field-of-view';
import { degrees, fanAngle, type Geometry, type Pair, sourceHeight } from '../geometry';
import { sourceOf } from '../native/layout';

/** A view at one of the equal steps: `share` of the way from one measured view to the next. */
export interface Station {
  readonly view: number;
  readonly next: number;
  readonly share: number;
}

/** A helix's views at equal, rising steps. Angles are radians. */
export interface Helix {
  readonly first: number;
  readonly last: number;
  readonly step: number;
  readonly stations: readonly Station[];
  /** The largest step between two measured views. */
  readonly widestGap: number;
}

/** An angle this share of a step from its place is taken as it is. */
const harmlessJitter = 1e-3;

/** Resamples measured angles, which may jitter, fall or lack some views. */
export function helixOf({ angles }: Geometry): Helix {
  const jump = angles.findIndex((angle, view) => Math.abs(angle - angles[view - 1]) > Math.PI / 2);
  if (jump >= 0 || angles.length < 3) {
    const fault =
      jump < 0
        ? `There are only ${angles.length} views`
        : `The angle jumps from ${degrees(angles[jump - 1]).toFixed(1)}° to ${degrees(angles[jump]).toFixed(1)}° at view ${jump}`;
    throw new InputError(
      `${fault}. A helix needs views in sequence, with angles that count on past 360°. Check angles and views.`,
    );
  }
  const order = [...angles.keys()].sort((a, b) => angles[a] - angles[b]);
  const gaps = order.slice(1).map((view, i) => angles[view] - angles[order[i]]);
  const [first, last] = [angles[order[0]], angles[order[gaps.length]]];
  // Lost views must not stretch the step, or every view would be interpolated.
  const usual = median(gaps.filter((gap) => gap > 0));
  const lost = gaps.reduce((sum, gap) => sum + Math.max(0, Math.floor(gap / usual + 0.25) - 1), 0);
  const steps = gaps.length + Math.min(lost, gaps.length);
  const step = (last - first) / steps;
  let below = 0;
  const stations = Array.from({ length: steps + 1 }, (_, index): Station => {
    const angle = first + index * step;
    while (below < gaps.length && angles[order[below + 1]] <= angle + harmlessJitter * step) below++;
    const [view, past] = [order[below], angle - angles[order[below]]];
    return past <= harmlessJitter * step
      ? { view, next: view, share: 0 }
      : { view, next: order[below + 1], share: past / gaps[below] };
  });
  return { first, last, step, stations, widestGap: gaps.reduce((a, b) => Math.max(a, b)) };
}

/** The radius that every view sees: out to the ray through the nearer outermost column. */
export function fullySeenRadius(geometry: Geometry): number {
  const { columns, pixel, offset } = geometry;
  return sourceOf(geometry).toAxis * Math.sin(fanAngle(geometry, ((columns - 1) * pixel[0]) / 2 - Math.abs(offset[0])));
}

/** How far the Tam-Danielsson window reaches up and down the detector within the field of view, for each mm of pitch. */
export function windowPerPitch(
  geometry: Pick<Geometry, 'curved'> & Required<Pick<Geometry, 'source'>>,
  radius: number,
): number {
  const { toAxis, toDetector } = geometry.source;
  const halfFan = Math.asin(radius / toAxis);
  return (
    (toDetector * (Math.PI / 2 + halfFan)) / (2 * Math.PI * toAxis * Math.cos(halfFan) ** (geometry.curved ? 1 : 2))
  );
}

/** The pitch at which the window just fits the rows: (37) and (79) of Noo, Pack and Heuscher (2003). */
export function largestPitch(
  geometry: Pick<Geometry, 'curved' | 'rows' | 'pixel' | 'offset'> & Required<Pick<Geometry, 'source'>>,
  radius: number,
): number {
  const { rows, pixel, offset } = geometry;
  return Math.max(0, ((rows - 1) * pixel[1]) / 2 - Math.abs(offset[1])) / windowPerPitch(geometry, radius);
}

/** How far the helix turns from `angle` to the height at which the π-line that starts (1) or ends (−1) there passes over a point. */
function turnToChord(geometry: Geometry, [x, y]: Pair, angle: number, way: number): number {
  const { toAxis } = sourceOf(geometry);
  const depth = toAxis - x * Math.cos(angle) - y * Math.sin(angle);
  const slope = (y * Math.cos(angle) - x * Math.sin(angle)) / depth;
  return ((1 + slope ** 2) * depth * ((way * Math.PI) / 2 - Math.atan(slope))) / toAxis;
}

/** The two angles, less than a turn apart, whose source positions lie on one line with a point. */
export function piInterval(geometry: Geometry, [x, y, z]: Triple): number[] {
  const level = (2 * Math.PI * (z - geometry.startZ)) / geometry.pitch;
  return [1, -1].map((way) => {
    const miss = (angle: number) => Math.abs(angle + turnToChord(geometry, [x, y], angle, way) - level);
    return minimiseWithin(miss, level, level - way * 2 * Math.PI, 1e-9);
  });
}

/** The heights on the line through (x, y) whose π-intervals lie wholly between the first and the last filtered view. */
export function completeHeights(
  geometry: Geometry,
  helix: Pick<Helix, 'first' | 'last' | 'step'>,
  x: number,
  y: number,
): [number, number] {
  const edge = (angle: number, way: number) =>
    sourceHeight(geometry, angle + turnToChord(geometry, [x, y], angle, way));
  const [entering, leaving] = [edge(helix.first + helix.step / 2, 1), edge(helix.last - helix.step / 2, -1)];
  return geometry.pitch > 0 ? [entering, leaving] : [leaving, entering];
}

const rimPoints = 180;

/** The heights between which whole slices are complete, and those between which some voxels are. Either may be empty. */
export function helicalFields(
  geometry: Geometry,
  helix: Helix,
  radius: number,
): Record<'whole' | 'partial', FieldOfView> {
  const rim = Array.from({ length: rimPoints }, (_, i) => (2 * Math.PI * i) / rimPoints).map((bearing) =>
    completeHeights(geometry, helix, radius * Math.cos(bearing), radius * Math.sin(bearing)),
  );
  const [bottoms, tops] = [0, 1].map((end) => rim.map((heights) => heights[end]));
  return {
    whole: { radius, bottom: Math.max(...bottoms), top: Math.min(...tops) },
    partial: { radius, bottom: Math.min(...bottoms), top: Math.max(...tops) },
  };
}
