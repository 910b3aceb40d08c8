import { extentOf, type Picture, topValueAt } from '../../viewers/image/picture';
import type { Point } from '../../viewers/image/viewport';

const isAlike = (a: Picture, b: Picture) =>
  a.width === b.width && a.height === b.height && JSON.stringify(a.extent) === JSON.stringify(b.extent);

/** `after` minus `before`, for each layer that both have on the same pixels. */
export function differenceOf(after: readonly Picture[], before: readonly Picture[]): Picture[] {
  return after.flatMap((picture, layer) => {
    const other = before.at(layer);
    if (!other || !isAlike(picture, other)) return [];
    return [{ ...picture, values: picture.values.map((value, i) => value - other.values[i]) }];
  });
}

/** Distances along a line, about a pixel apart. */
export function distancesAlong([from, to]: readonly [Point, Point], pixel: number): number[] {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const steps = Math.max(1, Math.min(4096, Math.ceil(length / pixel)));
  return Array.from({ length: steps + 1 }, (_, step) => (length * step) / steps);
}

/** The values at evenly spaced points from one end of a line to the other. */
export function valuesAlong(
  pictures: readonly Picture[],
  [from, to]: readonly [Point, Point],
  count: number,
): number[] {
  return Array.from({ length: count }, (_, i) => {
    const [x, y] = [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * i) / (count - 1));
    return topValueAt(pictures, x, y) ?? Number.NaN;
  });
}

/** The mean of the pixels whose middles lie in a disc, or nothing if there are none. */
export function meanInDisc(picture: Picture, middle: Point, radius: number): number | undefined {
  const { x, y } = extentOf(picture);
  let [sum, count] = [0, 0];
  for (let row = 0; row < picture.height; row++) {
    const down = y[0] + ((row + 0.5) * (y[1] - y[0])) / picture.height - middle[1];
    if (Math.abs(down) > radius) continue;
    for (let column = 0; column < picture.width; column++) {
      const across = x[0] + ((column + 0.5) * (x[1] - x[0])) / picture.width - middle[0];
      if (Math.hypot(across, down) > radius) continue;
      sum += picture.values[row * picture.width + column];
      count++;
    }
  }
  return count === 0 ? undefined : sum / count;
}
