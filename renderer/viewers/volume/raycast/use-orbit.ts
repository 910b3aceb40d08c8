import {
  type KeyboardEvent,
  type PointerEvent,
  type RefObject,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
} from 'react';
import { type Camera, homeCamera, orbited, panned, zoomed } from './camera';

const degreesPerPixel = 0.45;
const degreesPerKey = 15;

/** What the pointer and the keys do in the 3D view. The sheet of keys is made from the same tables. */
const drags = [
  {
    action: 'Pan',
    input: 'Shift + drag, or drag with the middle button',
    matches: (press: PointerEvent) => press.shiftKey || press.button === 1,
    apply: (camera: Camera, right: number, down: number, pixel: number) => panned(camera, right * pixel, down * pixel),
  },
  {
    action: 'Zoom',
    input: 'Wheel, or drag with the right button',
    matches: (press: PointerEvent) => press.button === 2,
    apply: (camera: Camera, _right: number, down: number) => zoomed(camera, Math.exp(-down / 200)),
  },
  {
    action: 'Turn',
    input: 'Drag',
    matches: () => true,
    apply: (camera: Camera, right: number, down: number) =>
      orbited(camera, right * degreesPerPixel, down * degreesPerPixel),
  },
];

const keys: readonly { action: string; input: string; moves: Partial<Record<string, (camera: Camera) => Camera>> }[] = [
  {
    action: 'Turn by steps',
    input: 'Arrow keys',
    moves: {
      ArrowLeft: (camera) => orbited(camera, -degreesPerKey, 0),
      ArrowRight: (camera) => orbited(camera, degreesPerKey, 0),
      ArrowUp: (camera) => orbited(camera, 0, -degreesPerKey),
      ArrowDown: (camera) => orbited(camera, 0, degreesPerKey),
    },
  },
  {
    action: 'Zoom by steps',
    input: '+ and −',
    moves: {
      '+': (camera) => zoomed(camera, 1.25),
      '=': (camera) => zoomed(camera, 1.25),
      '-': (camera) => zoomed(camera, 0.8),
    },
  },
  { action: 'Fit', input: '0', moves: { 0: () => homeCamera } },
];

export const orbitShortcuts = [...drags, ...keys].map(({ action, input }) => [action, input]);

/** `pixel` is the true length of a CSS pixel. */
export function useOrbit(
  element: RefObject<HTMLElement | null>,
  camera: Camera,
  pixel: number,
  onChange: (camera: Camera) => void,
) {
  const drag = useRef<(event: PointerEvent) => void>(undefined);
  const [isMoving, setMoving] = useState(false);
  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    onChange(zoomed(camera, Math.exp(-event.deltaY / 600)));
  });
  useEffect(() => {
    const [viewer, listener] = [element.current, (event: WheelEvent) => onWheel(event)];
    viewer?.addEventListener('wheel', listener, { passive: false });
    return () => viewer?.removeEventListener('wheel', listener);
  }, [element]);

  const handlers = {
    onPointerDown(press: PointerEvent) {
      const { apply } = drags.find(({ matches }) => matches(press)) ?? drags[0];
      press.currentTarget.setPointerCapture(press.pointerId);
      drag.current = ({ clientX, clientY }) => {
        setMoving(true);
        onChange(apply(camera, clientX - press.clientX, clientY - press.clientY, pixel));
      };
    },
    onPointerMove: (event: PointerEvent) => drag.current?.(event),
    onLostPointerCapture() {
      drag.current = undefined;
      setMoving(false);
    },
    onKeyDown(event: KeyboardEvent) {
      const move = keys.find(({ moves }) => moves[event.key])?.moves[event.key];
      if (!move || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      onChange(move(camera));
    },
    onContextMenu: (event: { preventDefault(): void }) => event.preventDefault(),
  };
  return { isMoving, handlers };
}
