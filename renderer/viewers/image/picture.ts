/** A rectangle in a viewer's own coordinates, such as millimetres. */
export interface Extent {
  readonly x: readonly [first: number, last: number];
  readonly y: readonly [first: number, last: number];
}

export interface Picture {
  /** As [row][column]. Values that are not finite are left transparent. */
  readonly values: Float32Array;
  readonly width: number;
  readonly height: number;
  /** Where the outer edges of the first and last column and row lie. By default pixel i is centred on i. */
  readonly extent?: Extent;
  /** Draws it in one colour, from clear at 0 to solid at `full`. Its values are not read out. */
  readonly tint?: { readonly colour: readonly number[]; readonly full: number };
}

/** The values that are drawn as the darkest and the brightest. */
export type GreyWindow = readonly [low: number, high: number];

/** 256 colours as red, green and blue bytes. */
export type Palette = ArrayLike<number>;

export const extentOf = ({ extent, width, height }: Picture): Extent =>
  extent ?? { x: [-0.5, width - 0.5], y: [-0.5, height - 0.5] };

/** The value of the pixel at a point, or nothing outside the picture. */
export function valueAt(picture: Picture, x: number, y: number): number | undefined {
  const extent = extentOf(picture);
  const column = Math.floor(((x - extent.x[0]) / (extent.x[1] - extent.x[0])) * picture.width);
  const row = Math.floor(((y - extent.y[0]) / (extent.y[1] - extent.y[0])) * picture.height);
  const isInside = column >= 0 && column < picture.width && row >= 0 && row < picture.height;
  return isInside ? picture.values[row * picture.width + column] : undefined;
}

/** The value in the last of the pictures, which is drawn on top, that covers the point. */
export function topValueAt(pictures: readonly Picture[], x: number, y: number): number | undefined {
  return pictures.reduce<number | undefined>(
    (below, picture) => (picture.tint ? below : (valueAt(picture, x, y) ?? below)),
    undefined,
  );
}

const mostSamples = 50_000;

/** A window that leaves out a share of the values at each end, judged from an even sample of them. */
export function autoWindow(values: Float32Array, tail = 0.001): GreyWindow {
  const count = Math.min(values.length, mostSamples);
  const sample = Float32Array.from({ length: count }, (_, i) => values[Math.floor((i * values.length) / count)])
    .filter(Number.isFinite)
    .sort();
  if (sample.length === 0) return [0, 1];
  const skipped = Math.floor(tail * sample.length);
  const [low, high] = [sample[skipped], sample[sample.length - 1 - skipped]];
  return high > low ? [low, high] : [low, low + (Math.abs(low) || 1)];
}

/** The last picture's pixels. Paging paints one size again and again, and would leave much garbage. */
let scratch: ImageData | undefined;

/** Draws a picture onto a canvas of its own size, with row 0 at the top. */
export function paint(canvas: HTMLCanvasElement, picture: Picture, window: GreyWindow, palette?: Palette): void {
  const { values, width, height, tint } = picture;
  const [low, high] = tint ? [0, tint.full] : window;
  const colours = new Uint32Array(256).map((_, level) => {
    const [red, green, blue] = [0, 1, 2].map(
      (channel) => tint?.colour[channel] ?? palette?.[3 * level + channel] ?? level,
    );
    return ((tint ? level : 255) << 24) | (blue << 16) | (green << 8) | red;
  });
  if (scratch?.width !== width || scratch.height !== height) scratch = new ImageData(width, height);
  const image = scratch;
  const pixels = new Uint32Array(image.data.buffer);
  const gain = 256 / (high - low);
  for (let i = 0; i < pixels.length; i++) {
    const level = (values[i] - low) * gain;
    pixels[i] = Number.isFinite(values[i]) ? colours[level < 0 ? 0 : level > 255 ? 255 : level | 0] : 0;
  }
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
}
