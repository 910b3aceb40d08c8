import { besselI0 } from './bessel';

/** The window that gridding spreads a sample with (Jackson and others, 1991). Its width is in cells. */
export interface KaiserBessel {
  readonly width: number;
  readonly shape: number;
}

/** It is 0 on both edges, so that a sample on a cell spreads evenly to both sides. */
export function kaiserBessel({ width, shape }: KaiserBessel, distance: number): number {
  const inside = 1 - ((2 * distance) / width) ** 2;
  return inside > 0 ? besselI0(shape * Math.sqrt(inside)) : 0;
}

/** Its Fourier transform, within the main lobe. The frequency is in cycles per cell. */
export function kaiserBesselTransform({ width, shape }: KaiserBessel, frequency: number): number {
  const root = Math.sqrt(shape ** 2 - (Math.PI * width * frequency) ** 2);
  return (width * Math.sinh(root)) / root;
}
