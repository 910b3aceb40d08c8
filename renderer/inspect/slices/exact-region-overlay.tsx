import { type Grid, sizeOf, type Triple } from '../../../src/model/grid';
import { Outlines } from '../../viewers/declared/overlays';
import { ExactRegion } from '../../viewers/image/exact-region';
import type { Point } from '../../viewers/image/viewport';
import type { Plane } from '../../viewers/volume/plane';
import { indexBetween } from '../../viewers/volume/space';
import { useInspected } from '../inspected';

/** The grid whose indices are positions in the object's frame. */
const objectFrame: Grid = { size: [1, 1, 1], spacing: [1, 1, 1], centre: [0, 0, 0] };

/** The result's exact region, which is a convex prism along z, as any plane cuts it. */
export function ExactRegionOverlay({ plane }: { readonly plane: Plane }) {
  const { exactRegion, grid } = useInspected().header;
  if (!exactRegion) return null;
  const indexOf = indexBetween(objectFrame, grid);
  const [bottom, top] = [-0.5, sizeOf(grid)[2] - 0.5].map((slice) =>
    exactRegion.map(([x, y]) => {
      const [column, row] = indexOf([x, y, 0]);
      return plane.project([column, row, slice]);
    }),
  );
  const next = (ring: readonly Triple[], i: number) => ring[(i + 1) % ring.length];
  const corners = bottom.flatMap((low, i) =>
    [crossing(low, top[i]), crossing(low, next(bottom, i)), crossing(top[i], next(top, i))].flat(),
  );
  return <ExactRegion polygon={inTurn(corners)} />;
}

/** The header's outlines, as seen along z. */
export function OutlineOverlay({ plane }: { readonly plane: Plane }) {
  const { outlines, grid } = useInspected().header;
  const indexOf = indexBetween(objectFrame, grid);
  const onPlane = ([x, y]: Point): Point => {
    const [across, up] = plane.project(indexOf([x, y, grid.centre[2] ?? 0]));
    return [across, up];
  };
  return <Outlines lines={outlines?.map((line) => line.map(onPlane))} />;
}

/** Where an edge passes through the plane, if it does. */
function crossing(from: Triple, to: Triple): Point[] {
  if (from[2] > 0 === to[2] > 0) return [];
  const share = from[2] / (from[2] - to[2]);
  return [[from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]];
}

function inTurn(corners: readonly Point[]): Point[] {
  const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const bearingOf = (corner: Point) => Math.atan2(corner[1] - y, corner[0] - x);
  return [...corners].sort((a, b) => bearingOf(a) - bearingOf(b));
}
