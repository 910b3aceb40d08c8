import { extentOf, type Picture } from '../../viewers/image/picture';

/** The first picture minus the second, which lies in the same place. */
export const subtracted = (first: Picture, second: Picture): Picture => ({
  ...first,
  values: first.values.map((value, i) => value - second.values[i]),
});

/** The first picture to the left of `x`, and the second to the right. */
export function wiped(first: Picture, second: Picture, x: number): Picture {
  const { width, height } = first;
  const [left, right] = extentOf(first).x;
  const column = Math.max(0, Math.min(width, Math.round(((x - left) / (right - left)) * width)));
  const values = second.values.slice();
  for (let row = 0; row < height; row++)
    values.set(first.values.subarray(row * width, row * width + column), row * width);
  return { ...first, values };
}

export function rootMeanSquare(values: Float32Array): number {
  let [sum, count] = [0, 0];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    sum += value * value;
    count++;
  }
  return Math.sqrt(sum / count);
}
