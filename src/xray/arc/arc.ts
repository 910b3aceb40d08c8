import { InputError } from '../../model/errors';
import { coverageOf } from '../coverage';
import type { Geometry, Pair } from '../geometry';

/** A circular scan's views by rising angle. Angles are radians. */
export interface Arc {
  readonly views: readonly number[];
  readonly start: number;
  /** Each view's angle from the first. */
  readonly along: readonly number[];
  readonly length: number;
}

/** A view closer to the one before than this share of the mean step repeats it. Their difference would be all noise. */
const repeatShare = 0.1;

export function arcOf({ angles }: Geometry): Arc {
  const coverage = coverageOf(angles);
  const leastStep = (repeatShare * coverage.length) / angles.length;
  const views: number[] = [];
  for (const view of coverage.order) {
    if (views.length === 0 || coverage.along[view] - coverage.along[views[views.length - 1]] > leastStep)
      views.push(view);
  }
  if (views.length < 3)
    throw new InputError(
      `An arc needs at least 3 different angles, and there are ${views.length}. Check angles and views.`,
    );
  const along = views.map((view) => coverage.along[view] - coverage.along[views[0]]);
  return { views, start: angles[views[0]], along, length: along[along.length - 1] };
}

const outlinePoints = 96;

/**
 * The part of the field of view that lies on the arc's side of the chord between its two ends, where the result is exact.
 * It is a polygon, which is empty if there is no such part, and absent if it is the whole field.
 */
export function exactOutline(
  { start, length }: Pick<Arc, 'start' | 'length'>,
  toAxis: number,
  radius: number,
): Pair[] | undefined {
  const chord = (toAxis * Math.cos(length / 2)) / radius;
  if (chord <= -1) return undefined;
  if (chord >= 1) return [];
  return Array.from({ length: outlinePoints + 1 }, (_, i) => {
    const bearing = start + length / 2 + Math.acos(chord) * ((2 * i) / outlinePoints - 1);
    return [radius * Math.cos(bearing), radius * Math.sin(bearing)];
  });
}
