import { type KeyboardEvent, type PointerEvent, type RefObject, useEffect, useEffectEvent } from 'react';
import { type Drag, screenPointOf, startDrag } from './drag';
import type { GreyWindow } from './picture';
import { type Point, type View, type Viewport, zoomedAbout } from './viewport';

export interface Gestures {
  readonly viewport: Viewport;
  readonly window: GreyWindow;
  setView(view: View | undefined): void;
  setWindow(window: GreyWindow): void;
  onPress?(point: Point, event: PointerEvent): Drag | undefined;
  onStep?(steps: number): void;
}

const zoomPerWheelPixel = 0.002;
const zoomPerKey = 1.25;
/** A drag this long, in CSS pixels, moves the window by its own width, or widens it e times. */
const windowDragPixels = 250;
const stepKeys: Partial<Record<string, number>> = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 };

/** The pointer, the wheel and the keys of an image viewer. */
export function useGestures(element: RefObject<HTMLElement | null>, gestures: Gestures) {
  const { viewport, setView, onStep } = gestures;
  const { view } = viewport;

  const onWheel = useEffectEvent((event: WheelEvent, viewer: HTMLElement) => {
    event.preventDefault();
    if (onStep && !event.ctrlKey && !event.metaKey) return onStep(-Math.sign(event.deltaY));
    const fixed = viewport.toWorld(screenPointOf(event, viewer));
    setView(zoomedAbout(view, fixed, Math.exp(-event.deltaY * zoomPerWheelPixel)));
  });
  useEffect(() => {
    // React's own wheel listener is passive, and so cannot keep Ctrl + wheel from zooming the page.
    const viewer = element.current;
    const listener = (event: WheelEvent) => viewer && onWheel(event, viewer);
    viewer?.addEventListener('wheel', listener, { passive: false });
    return () => viewer?.removeEventListener('wheel', listener);
  }, [element]);

  const onPointerDown = (event: PointerEvent) =>
    startDrag(event, viewport, (start) => {
      if (event.button === 2) return windowDrag(gestures, start);
      const tool = event.button === 0 ? gestures.onPress?.(start, event) : undefined;
      return tool ?? panDrag(gestures, start);
    });

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey) return;
    const steps = stepKeys[event.key];
    if (steps && onStep) onStep(steps);
    else if (event.key === '+' || event.key === '=') setView(zoomedAbout(view, view.centre, zoomPerKey));
    else if (event.key === '-') setView(zoomedAbout(view, view.centre, 1 / zoomPerKey));
    else if (event.key === '0') setView(undefined);
    else return;
    event.preventDefault();
  };

  return { onPointerDown, onKeyDown };
}

function panDrag({ viewport: { view }, setView }: Gestures, start: Point): Drag {
  return {
    move: ([x, y]) => setView({ ...view, centre: [view.centre[0] + start[0] - x, view.centre[1] + start[1] - y] }),
  };
}

/** Right widens the window, and down darkens the picture. */
function windowDrag({ viewport: { scale }, window: [low, high], setWindow }: Gestures, start: Point): Drag {
  return {
    move(point) {
      const [right, down] = [0, 1].map((axis) => ((point[axis] - start[axis]) * scale[axis]) / windowDragPixels);
      const level = (low + high) / 2 + down * (high - low);
      const half = ((high - low) / 2) * Math.exp(right);
      setWindow([level - half, level + half]);
    },
  };
}
