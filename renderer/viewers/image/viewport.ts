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
  toScreen(point: Point): Point;
  toWorld(point: Point): Point;
}

export interface Framing {
  readonly extent: Extent;
  readonly yUp?: boolean;
  readonly stretch?: boolean;
}

const filledShare = 0.96;

export function createViewport(width: number, height: number, framing: Framing, given?: View): Viewport {
  const { x, y } = framing.extent;
  const view = given ?? { centre: [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2], zoom: 1 };
  const fits = [width / Math.abs(x[1] - x[0]), height / Math.abs(y[1] - y[0])];
  const [across, down] = fits.map((fit) => (framing.stretch ? fit : Math.min(...fits)) * filledShare * view.zoom);
  const scale: Point = [across, framing.yUp ? -down : down];
  const [middleX, middleY] = view.centre;
  const [reachX, reachY] = [width / 2 / across, height / 2 / down];
  return {
    width,
    height,
    view,
    scale,
    visible: { x: [middleX - reachX, middleX + reachX], y: [middleY - reachY, middleY + reachY] },
    toScreen: (point) => [width / 2 + (point[0] - middleX) * scale[0], height / 2 + (point[1] - middleY) * scale[1]],
    toWorld: (point) => [middleX + (point[0] - width / 2) / scale[0], middleY + (point[1] - height / 2) / scale[1]],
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
