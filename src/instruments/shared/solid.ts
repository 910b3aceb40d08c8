import type { Triple } from '../../model/grid';

export const solidShapes = ['ellipsoid', 'cylinder', 'box'] as const;

/** A simple body. Before it is turned, a cylinder stands along z; its section may be an ellipse. */
export interface Solid {
  readonly shape: (typeof solidShapes)[number];
  readonly centre: Triple;
  /** The full extent along its own x, y and z. */
  readonly size: Triple;
  /** Degrees about its centre: around x, then y, then z, all three fixed in space. */
  readonly rotation?: Triple;
}

/** Where something stands: turned about the z axis, from x toward y, and then shifted. */
export interface Pose {
  readonly turn: number;
  readonly shift: Triple;
}

export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** A vector turned by some degrees around x, then y, then z. */
export function turned([x, y, z]: Triple, [aboutX, aboutY, aboutZ]: Triple): Triple {
  [y, z] = turnedInPlane(y, z, aboutX);
  [z, x] = turnedInPlane(z, x, aboutY);
  [x, y] = turnedInPlane(x, y, aboutZ);
  return [x, y, z];
}

function turnedInPlane(first: number, second: number, degrees: number): [number, number] {
  const cosine = Math.cos((degrees * Math.PI) / 180);
  const sine = Math.sin((degrees * Math.PI) / 180);
  return [first * cosine - second * sine, first * sine + second * cosine];
}

export function posed<S extends Solid>(solid: S, { turn, shift }: Pose): S {
  const [x, y, z] = turned(solid.centre, [0, 0, turn]);
  const [aboutX, aboutY, aboutZ] = solid.rotation ?? [0, 0, 0];
  return { ...solid, centre: [x + shift[0], y + shift[1], z + shift[2]], rotation: [aboutX, aboutY, aboutZ + turn] };
}

/** The solid in a world that is enlarged about its origin. */
export function scaled<S extends Solid>(solid: S, factor: number): S {
  const times = ([x, y, z]: Triple): Triple => [x * factor, y * factor, z * factor];
  return { ...solid, centre: times(solid.centre), size: times(solid.size) };
}

/** The solid's own x, y and z, as unit vectors. */
export function axesOf({ rotation = [0, 0, 0] }: Solid): Triple[] {
  return [turned([1, 0, 0], rotation), turned([0, 1, 0], rotation), turned([0, 0, 1], rotation)];
}

/** How far the solid reaches from the origin along a unit vector. */
export function reachAlong(solid: Solid, direction: Triple): number {
  const along = ([x, y, z]: Triple) => x * direction[0] + y * direction[1] + z * direction[2];
  const [a, b, c] = axesOf(solid).map((axis, i) => Math.abs((along(axis) * solid.size[i]) / 2));
  const fromCentre = { ellipsoid: Math.hypot(a, b, c), cylinder: Math.hypot(a, b) + c, box: a + b + c };
  return along(solid.centre) + fromCentre[solid.shape];
}
