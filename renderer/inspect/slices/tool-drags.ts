import { cross } from '../../../src/analysis/vectors';
import type { Drag } from '../../viewers/image/drag';
import { autoWindow, type Extent, type Picture, topValueAt } from '../../viewers/image/picture';
import type { Point, Viewport } from '../../viewers/image/viewport';
import type { Plane, SliceName } from '../../viewers/volume/plane';
import { isDrawingTool } from '../bindings';
import { type Inspected, setWindow } from '../inspected';
import { beginDrawing } from '../measure/drawing';
import { moveFocus, setAxes, turnedAbout } from '../navigate';
import type { Tool } from '../view-state';

interface Surroundings {
  readonly inspected: Inspected;
  readonly name: SliceName;
  readonly plane: Plane;
  readonly viewport: Viewport;
  readonly pictures: readonly Picture[];
  setBand(band: Extent | undefined): void;
}

/** What a press of the left button starts. Nothing means that the viewer pans. */
export function beginTool(tool: Tool, start: Point, surroundings: Surroundings): Drag | undefined {
  const { inspected, plane } = surroundings;
  if (isDrawingTool(tool)) return beginDrawing(tool, start, surroundings);
  if (tool === 'window') return fitWindow(start, surroundings);
  if (tool === 'turn') return turnSlices(start, surroundings);
  if (tool === 'pan' || inspected.axisCount < 3) return undefined;
  const move = (point: Point) => moveFocus(inspected, plane.indexAt(point));
  move(start);
  return { move };
}

const windowSamples = 160;

function fitWindow(start: Point, { inspected, pictures, setBand }: Surroundings): Drag {
  return {
    move: (point) => setBand({ x: [start[0], point[0]], y: [start[1], point[1]] }),
    end(point) {
      setBand(undefined);
      const along = (axis: number, step: number) => start[axis] + ((point[axis] - start[axis]) * step) / windowSamples;
      const values = Float32Array.from(
        { length: windowSamples ** 2 },
        (_, i) =>
          topValueAt(pictures, along(0, i % windowSamples), along(1, Math.floor(i / windowSamples))) ?? Number.NaN,
      ).filter(Number.isFinite);
      if (values.some((value) => value !== values[0])) setWindow(inspected, autoWindow(values));
    },
  };
}

/** The picture follows the pointer around the crosshair. */
function turnSlices(start: Point, { inspected, plane }: Surroundings): Drag {
  const { frame, focus } = inspected.view.getState();
  const [pivotX, pivotY] = plane.project(focus);
  const angleOf = ([x, y]: Point) => Math.atan2(y - pivotY, x - pivotX);
  const about = cross(plane.right, plane.up);
  return { move: (point) => setAxes(inspected, turnedAbout(frame.axes, about, angleOf(start) - angleOf(point))) };
}
