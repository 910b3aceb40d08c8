import type { Part } from '../../shared/ellipsoids';
import type { ModuloControls } from './controls';

type Ellipse = readonly [x: number, y: number, a: number, b: number, turn: number, value: number];

/** The longest path through the bull's eye, which is scaled to a line integral of 1. */
const bullsEyePath = 2 * Math.sqrt(0.75 ** 2 - 0.5 ** 2);

const objects: Record<ModuloControls['object'], readonly Ellipse[]> = {
  // Shepp and Logan (1974), with the contrasts of Toft (1996).
  'shepp-logan': [
    [0, 0, 0.69, 0.92, 0, 1],
    [0, -0.0184, 0.6624, 0.874, 0, -0.8],
    [0.22, 0, 0.11, 0.31, -18, -0.2],
    [-0.22, 0, 0.16, 0.41, 18, -0.2],
    [0, 0.35, 0.21, 0.25, 0, 0.1],
    [0, 0.1, 0.046, 0.046, 0, 0.1],
    [0, -0.1, 0.046, 0.046, 0, 0.1],
    [-0.08, -0.605, 0.046, 0.023, 0, 0.1],
    [0, -0.605, 0.023, 0.023, 0, 0.1],
    [0.06, -0.605, 0.023, 0.046, 0, 0.1],
  ],
  'bulls-eye': [
    [0, 0, 0.75, 0.75, 0, 1 / bullsEyePath],
    [0, 0, 0.5, 0.5, 0, -0.75 / bullsEyePath],
    [0, 0, 0.25, 0.25, 0, 0.25 / bullsEyePath],
  ],
};

/** Ellipsoids whose section at z = 0 is the object, in mm and 1/mm. The first is the outline. */
export function partsOf({ object, radius }: Pick<ModuloControls, 'object' | 'radius'>): Part[] {
  return objects[object].map(([x, y, a, b, turn, value]) => ({
    shape: 'ellipsoid',
    centre: [x * radius, y * radius, 0],
    size: [2 * a * radius, 2 * b * radius, 0.4 * radius],
    rotation: [0, 0, turn],
    density: value / radius,
  }));
}
