import type { Grid } from '../../model/grid';

/** The mean over `width` × `width` nodes, for an odd width. At the border only the nodes that exist count. */
export function boxMean(image: Float64Array, { size: [columns, rows] }: Grid, width: number): Float64Array {
  const reach = (width - 1) / 2;
  const along = (values: Float64Array, stride: number, count: number) =>
    values.map((_, node) => {
      const index = Math.floor(node / stride) % count;
      const [first, last] = [Math.max(-reach, -index), Math.min(reach, count - 1 - index)];
      let sum = 0;
      for (let step = first; step <= last; step++) sum += values[node + step * stride];
      return sum / (last - first + 1);
    });
  return along(along(image, 1, columns), columns, rows);
}

export const largestMagnitude = (image: Iterable<number>): number =>
  [...image].reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Drops all that is fainter than a share of the strongest value, and smooths the rest (5.14). */
export function cleaned(image: Float64Array, grid: Grid, threshold: number, smoothing: number): Float32Array {
  const least = threshold * largestMagnitude(image);
  return Float32Array.from(
    boxMean(
      image.map((value) => (Math.abs(value) < least ? 0 : value)),
      grid,
      smoothing,
    ),
  );
}
