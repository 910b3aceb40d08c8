import type { PointerEvent as ReactPointerEvent } from 'react';
import type { Point, Viewport } from './viewport';

/** What follows a press. Points are in the viewer's own coordinates. */
export interface Drag {
  move?(point: Point, event: PointerEvent): void;
  end?(point: Point): void;
}

/** Where a pointer event lies in the CSS pixels of the viewer that holds `element`. */
export function screenPointOf(event: { clientX: number; clientY: number }, element: Element): Point {
  const { left, top } = (element.closest('.image-viewer') ?? element).getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** Follows the pointer until it is let go. An overlay calls it from `onPointerDown`, and the viewer then does not pan. */
export function startDrag(press: ReactPointerEvent, viewport: Viewport, begin: (start: Point) => Drag): void {
  press.stopPropagation();
  const viewer = press.currentTarget.closest('.image-viewer') ?? press.currentTarget;
  const pointOf = (event: { clientX: number; clientY: number }) => viewport.toWorld(screenPointOf(event, viewer));
  const drag = begin(pointOf(press));
  const listening = new AbortController();
  const { signal } = listening;
  const end = (event: PointerEvent) => {
    listening.abort();
    drag.end?.(pointOf(event));
  };
  window.addEventListener('pointermove', (event) => drag.move?.(pointOf(event), event), { signal });
  window.addEventListener('pointerup', end, { signal });
  window.addEventListener('pointercancel', end, { signal });
}
