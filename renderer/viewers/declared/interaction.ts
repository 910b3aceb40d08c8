import type { Action } from '../../../src/instruments/raw-data';
import type { PlanePoint } from '../../../src/model/drawing';

/** What the views around it let a declared view know and do. */
export interface Interaction {
  /** The frame of the raw data that is shown. */
  readonly frame?: number;
  readonly point?: PlanePoint;
  act?(action: Action): void;
  pickPoint?(point: PlanePoint): void;
}

export interface ViewProps<View> {
  readonly view: View;
  readonly interaction: Interaction;
}

/** The index of the shape, a point or a polyline, that passes nearest to a point. */
export function nearestShape(shapes: readonly (readonly PlanePoint[])[], point: PlanePoint): number {
  const distances = shapes.map((shape) =>
    shape.reduce((least, from, i) => Math.min(least, distanceToSegment(point, from, shape[i + 1] ?? from)), Infinity),
  );
  return distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance), Infinity));
}

function distanceToSegment([x, y]: PlanePoint, from: PlanePoint, to: PlanePoint): number {
  const [across, up] = [to[0] - from[0], to[1] - from[1]];
  const along = ((x - from[0]) * across + (y - from[1]) * up) / (across ** 2 + up ** 2 || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(x - from[0] - share * across, y - from[1] - share * up);
}
