import type { DrawnQuestion } from '../../../src/analysis/measurement';
import type { Triple } from '../../../src/model/grid';
import { attempt } from '../../controls/toasts';
import type { Drag } from '../../viewers/image/drag';
import type { Point, Viewport } from '../../viewers/image/viewport';
import type { Plane, SliceName } from '../../viewers/volume/plane';
import type { Inspected } from '../inspected';
import type { DrawingTool } from '../view-state';
import { addMeasurement } from './measurements';

const pointsNeeded: Record<DrawingTool, number> = {
  distance: 2,
  angle: 3,
  profile: 2,
  ellipse: 2,
  rectangle: 2,
  contrast: 4,
};

/** A release nearer than this to the last point, in pixels, is a click that starts the next leg. */
const leastLeg = 4;

export function questionFor(tool: DrawingTool, points: Triple[], { right, up }: Plane): DrawnQuestion {
  const drawn = { points, axes: [right, up] as const };
  if (tool === 'ellipse' || tool === 'rectangle') return { kind: 'region', ...drawn, shape: tool, depth: 1 };
  if (tool === 'contrast') return { kind: tool, ...drawn, shape: 'ellipse', depth: 1 };
  return tool === 'profile' ? { kind: tool, ...drawn, width: 1 } : { kind: tool, ...drawn };
}

/** Whether the next press starts a shape, as opposed to going on from the last point. */
export const startsShape = (tool: DrawingTool, pointCount: number): boolean =>
  pointCount === 0 || (tool === 'contrast' && pointCount === 2);

/** A leg is drawn by a drag or by two clicks. Between clicks the slice can be changed, for a distance in 3D. */
export function beginDrawing(
  tool: DrawingTool,
  start: Point,
  { inspected, name, plane, viewport }: { inspected: Inspected; name: SliceName; plane: Plane; viewport: Viewport },
): Drag {
  const { view } = inspected;
  const { draft } = view.getState();
  const earlier = draft?.pane === name ? draft.points : [];
  const points = startsShape(tool, earlier.length) ? [...earlier, plane.indexAt(start)] : earlier;
  view.setState({ draft: { pane: name, points, pointer: plane.indexAt(start) } });
  return {
    end(point) {
      const last = plane.project(points[points.length - 1]);
      const leg = Math.hypot(point[0] - last[0], point[1] - last[1], last[2]) * viewport.scale[0];
      if (leg < leastLeg || !view.getState().draft) return;
      const all = [...points, plane.indexAt(point)];
      if (all.length < pointsNeeded[tool])
        return view.setState({ draft: { pane: name, points: all, pointer: plane.indexAt(point) } });
      view.setState({ draft: undefined });
      void attempt(() => addMeasurement(inspected, questionFor(tool, all, plane)));
    },
  };
}
