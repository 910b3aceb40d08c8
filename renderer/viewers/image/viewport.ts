import { createContext, useContext } from 'react';
import type { Extent } from './picture';

export type Point = readonly [x: number, y: number];

/** What a viewer shows: the point in its middle, and the zoom, where 1 fits the whole extent. */
export interface View {
  readonly centre: Point;
  readonly zoom: number;
}

/** The mapping between a viewer's own coordinates and its CSS pixels. */
export interface Viewport {
  readonly width: number;
  readonly height: number;
  readonly view: View;
  /** CSS pixels for each unit along x and y. The second is negative where y points up. */
  readonly scale: Point;
  /** What lies inside the viewer, in ascending order. It may reach beyond the pictures. */
  readonly visible: Extent;
  /** The part of the viewer, inside its margins, that the extent covers. */
  readonly frame: Sides;
  toScreen(point: Point): Point;
  toWorld(point: Point): Point;
}

interface Sides {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Framing {
  readonly extent: Extent;
  readonly yUp?: boolean;
  readonly stretch?: boolean;
  /** Leaves room for axes and a colour bar. */
  readonly hasAxes?: boolean;
}

const axisMargins: Sides = { left: 38, top: 20, right: 22, bottom: 30 };
const noMargins: Sides = { left: 0, top: 0, right: 0, bottom: 0 };

export function createViewport(width: number, height: number, framing: Framing, given?: View): Viewport {
  const { x, y } = framing.extent;
  const view = given ?? { centre: [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2], zoom: 1 };
  const [{ left, top, right, bottom }, filledShare] = framing.hasAxes ? [axisMargins, 1] : [noMargins, 0.96];
  const room = [Math.max(1, width - left - right), Math.max(1, height - top - bottom)];
  const fits = [room[0] / Math.abs(x[1] - x[0]), room[1] / Math.abs(y[1] - y[0])];
  const [across, down] = fits.map((fit) => (framing.stretch ? fit : Math.min(...fits)) * filledShare * view.zoom);
  const scale: Point = [across, framing.yUp ? -down : down];
  const middle = [left + room[0] / 2, top + room[1] / 2];
  const onScreen = (axis: number, at: number) => middle[axis] + (at - view.centre[axis]) * scale[axis];
  const inWorld = (axis: number, at: number) => view.centre[axis] + (at - middle[axis]) / scale[axis];
  const ascending = (a: number, b: number) => [Math.min(a, b), Math.max(a, b)] as const;
  const [columns, rows] = [x, y].map((edges, axis) => ascending(onScreen(axis, edges[0]), onScreen(axis, edges[1])));
  return {
    width,
    height,
    view,
    scale,
    visible: { x: ascending(inWorld(0, 0), inWorld(0, width)), y: ascending(inWorld(1, 0), inWorld(1, height)) },
    frame: {
      left: Math.max(left, columns[0]),
      top: Math.max(top, rows[0]),
      right: Math.min(width - right, columns[1]),
      bottom: Math.min(height - bottom, rows[1]),
    },
    toScreen: (point) => [onScreen(0, point[0]), onScreen(1, point[1])],
    toWorld: (point) => [inWorld(0, point[0]), inWorld(1, point[1])],
  };
}

const zoomLimits = [0.25, 512];

/** The view after a zoom that keeps one point where it is on the screen. */
export function zoomedAbout({ centre, zoom }: View, fixed: Point, factor: number): View {
  const next = Math.min(zoomLimits[1], Math.max(zoomLimits[0], zoom * factor));
  const toward = (axis: number) => fixed[axis] + ((centre[axis] - fixed[axis]) * zoom) / next;
  return { centre: [toward(0), toward(1)], zoom: next };
}

export const ViewportContext = createContext<Viewport | undefined>(undefined);

/** For the overlays of an `ImageViewer`. */
export function useViewport(): Viewport {
  const viewport = useContext(ViewportContext);
  if (!viewport) throw new Error('An overlay must be a child of an ImageViewer.');
  return viewport;
}
