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

interface Binding {
  readonly action: string;
  /** In words, for the sheet of keys. */
  readonly input: string;
  /** By `KeyboardEvent.key`. One that returns false leaves the key to others. */
  readonly keys?: Partial<Record<string, (gestures: Gestures) => unknown>>;
  readonly drags?: Partial<Record<number, (gestures: Gestures, start: Point) => Drag>>;
}

const step =
  (steps: number) =>
  ({ onStep }: Gestures) =>
    onStep ? onStep(steps) : false;
const zoom =
  (factor: number) =>
  ({ viewport: { view }, setView }: Gestures) =>
    setView(zoomedAbout(view, view.centre, factor));

const bindings: readonly Binding[] = [
  {
    action: 'Pan',
    input: 'Drag with the middle button, or the left without a tool',
    drags: { 0: panDrag, 1: panDrag },
  },
  {
    action: 'Zoom',
    input: 'Ctrl + wheel, + and −',
    keys: { '+': zoom(zoomPerKey), '=': zoom(zoomPerKey), '-': zoom(1 / zoomPerKey) },
  },
  { action: 'Fit', input: '0', keys: { 0: ({ setView }) => setView(undefined) } },
  { action: 'Grey window', input: 'Drag with the right button', drags: { 2: windowDrag } },
  {
    action: 'Next slice, view or row',
    input: 'Wheel, ↑ and ↓, Page Up and Down',
    keys: { ArrowUp: step(1), ArrowDown: step(-1), PageUp: step(10), PageDown: step(-10) },
  },
];

export const pictureShortcuts = bindings.map(({ action, input }) => [action, input]);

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
      const tool = event.button === 0 ? gestures.onPress?.(start, event) : undefined;
      const begin = bindings.map(({ drags }) => drags?.[event.button]).find(Boolean);
      return tool ?? begin?.(gestures, start) ?? {};
    });

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey) return;
    const run = bindings.map(({ keys }) => keys?.[event.key]).find(Boolean);
    if (run && run(gestures) !== false) event.preventDefault();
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
