import type { Triple } from '../model/grid';

export const perAxis = (valueAt: (axis: number) => number): Triple => [valueAt(0), valueAt(1), valueAt(2)];

export const add = (a: Triple, b: Triple): Triple => perAxis((axis) => a[axis] + b[axis]);
export const subtract = (a: Triple, b: Triple): Triple => perAxis((axis) => a[axis] - b[axis]);
export const multiply = (a: Triple, b: Triple): Triple => perAxis((axis) => a[axis] * b[axis]);
export const divide = (a: Triple, b: Triple): Triple => perAxis((axis) => a[axis] / b[axis]);
export const scale = (a: Triple, factor: number): Triple => perAxis((axis) => a[axis] * factor);

/** The point that lies a number of steps from `start`. */
export const advance = (start: Triple, step: Triple, steps: number): Triple => add(start, scale(step, steps));

export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Triple): number => Math.hypot(...a);
export const normalise = (a: Triple): Triple => scale(a, 1 / norm(a));
export const product = (a: Triple): number => a[0] * a[1] * a[2];

export const cross = (a: Triple, b: Triple): Triple => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Turns a vector about a unit axis, by the right-hand rule (Rodrigues' formula). */
export function rotate(vector: Triple, axis: Triple, radians: number): Triple {
  const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
  const turned = advance(scale(vector, cosine), cross(axis, vector), sine);
  return advance(turned, axis, dot(axis, vector) * (1 - cosine));
}

/** The axis along which a direction mostly points. */
export function dominantAxis(direction: Triple): number {
  const lengths = direction.map(Math.abs);
  return lengths.indexOf(Math.max(...lengths));
}

/** The length along a unit direction that crosses one voxel. */
export const voxelLengthAlong = (direction: Triple, spacing: Triple): number => 1 / norm(divide(direction, spacing));

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));
