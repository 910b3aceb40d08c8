import type { Grid } from '../../../src/model/grid';
import type { Point } from '../../viewers/image/viewport';
import { indexAt, withSpan } from '../lattice';

function turned([x, y]: Point, degrees = 0): Point {
  const angle = (degrees * Math.PI) / 180;
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}

/** A point of a region, given from −1 to 1 along each of its own axes. */
export function pointOf({ size, spacing, centre, rotation }: Grid, [along, across]: Point): Point {
  const [x, y] = turned([(along * size[0] * spacing[0]) / 2, (across * size[1] * spacing[1]) / 2], rotation);
  return [centre[0] + x, centre[1] + y];
}

/** The region, with its turn, that has two opposite corners at these points. */
export function spanning(region: Grid, field: Grid, from: Point, to: Point): Grid {
  const diagonal = turned([to[0] - from[0], to[1] - from[1]], -(region.rotation ?? 0));
  const size = region.size.map((count, axis) =>
    axis < 2 ? Math.max(2, Math.round(Math.abs(diagonal[axis]) / region.spacing[axis])) : count,
  );
  return centredOn({ ...region, size }, field, [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]);
}

/** The region with its middle as near to a point as the voxels of the field allow. */
export function centredOn(region: Grid, field: Grid, middle: Point): Grid {
  return middle.reduce((moved, position, axis) => {
    const first = Math.round(indexAt(field, axis, position) - (region.size[axis] - 1) / 2);
    return withSpan(moved, field, axis, [first, first + region.size[axis] - 1]);
  }, region);
}

/** The region turned, to a tenth of a degree, so that its y axis points at a point. */
export function facing(region: Grid, [x, y]: Point): Grid {
  const degrees = (Math.atan2(region.centre[0] - x, y - region.centre[1]) * 180) / Math.PI;
  return { ...region, rotation: Math.round(degrees * 10) / 10 };
}
