import { useLayoutEffect, useRef } from 'react';
import { autoWindow, extentOf, type GreyWindow, type Palette, type Picture, paint } from './picture';
import type { Viewport } from './viewport';

interface CanvasProps {
  readonly pictures: readonly Picture[];
  readonly window: GreyWindow;
  readonly palette?: Palette;
  readonly smooth?: boolean;
  readonly viewport: Viewport;
}

interface Painted {
  readonly canvas: HTMLCanvasElement;
  readonly values: Float32Array;
  readonly window: GreyWindow;
  readonly palette?: Palette;
}

/** Draws pictures in their places, with the 2D canvas alone. Each is coloured again only when the window changes. */
export function PictureCanvas({ pictures, window, palette, smooth, viewport }: CanvasProps) {
  const element = useRef<HTMLCanvasElement>(null);
  // The canvases are used again, since the browser is slow to free them while slices are paged.
  const painted = useRef<Painted[]>([]);
  const [width, height] = [viewport.width, viewport.height].map((length) => Math.round(length * devicePixelRatio));
  useLayoutEffect(() => {
    const context = element.current?.getContext('2d');
    if (!context) return;
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    for (const [index, picture] of pictures.entries()) {
      const known = painted.current.at(index);
      const canvas = known?.canvas ?? document.createElement('canvas');
      const { values } = picture;
      const isPainted = known?.values === values && known.window.join() === window.join() && known.palette === palette;
      if (!isPainted) paint(canvas, picture, window, palette);
      painted.current[index] = { canvas, values, window, palette };

      const { x, y } = extentOf(picture);
      const [left, top] = viewport.toScreen([x[0], y[0]]).map((length) => length * devicePixelRatio);
      const [right, bottom] = viewport.toScreen([x[1], y[1]]).map((length) => length * devicePixelRatio);
      const [across, down] = [(right - left) / picture.width, (bottom - top) / picture.height];
      context.setTransform(across, 0, 0, down, left, top);
      // Repeating pixels two or three times, unevenly, would draw a false pattern.
      context.imageSmoothingEnabled = smooth ?? Math.min(Math.abs(across), Math.abs(down)) < 4;
      context.drawImage(canvas, 0, 0);
    }
  }, [pictures, window, palette, smooth, viewport, width, height]);
  return <canvas ref={element} width={width} height={height} />;
}

/** A small picture with nothing to handle, and with row 0 at the bottom. */
export function StillPicture({ picture, window }: { readonly picture: Picture; readonly window?: GreyWindow }) {
  const element = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (element.current) paint(element.current, picture, window ?? autoWindow(picture.values));
  }, [picture, window]);
  return <canvas ref={element} style={{ transform: 'scaleY(-1)' }} />;
}
