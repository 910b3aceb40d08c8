/** Numbers that can be written in place, in either precision. */
export type Floats = Float32Array | Float64Array;

export function dot(left: ArrayLike<number>, right: ArrayLike<number>, length = left.length): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += left[i] * right[i];
  return sum;
}

export const norm = (values: ArrayLike<number>): number => Math.sqrt(dot(values, values));

/** target += factor · values */
export function addScaled(target: Floats, factor: number, values: ArrayLike<number>, length = target.length): void {
  for (let i = 0; i < length; i++) target[i] += factor * values[i];
}
