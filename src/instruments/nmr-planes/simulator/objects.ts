import type { Triple } from '../../../model/grid';
import type { Part } from '../../shared/ellipsoids';
import { scaled } from '../../shared/solid';
import type { PlaneControls } from './controls';

function part(centre: Triple, [a, b, c]: Triple, density: number, rotation?: Triple): Part {
  return { shape: 'ellipsoid', centre, size: [2 * a, 2 * b, 2 * c], density, rotation };
}

const ball = (centre: Triple, radius: number, density: number) => part(centre, [radius, radius, radius], density);

// The head is Table 1 of Shepp (1980), with its axis vectors written as turns.
const skull = [
  part([0, 0, 0], [0.7233, 0.9644, 1.27], 2),
  part([0, -0.0184, -0.0185], [0.7008, 0.9246, 1.2241], -0.98),
];
const eyes = [1, -1].map((side) => ball([0.2583 * side, 0.7534, 0], 0.127, -1));
const ears = [1, -1].map((side) =>
  part([0.7076 * side, -0.1378, -0.1905], [0.0635, 0.3175, 0.3175], 1, [0, 4.96 * side, -6.25 * side]),
);
const nose = part([0, 1.1398, -0.1957], [0.127, 0.34, 0.17], 1.5, [-57, 0, 0]);
const mouth = part([0, 0, -0.762], [0.4575, 0.6099, 0.508], -1);
const tumours = [
  part([-0.08, -0.605, 0.381], [0.046, 0.023, 0.023], 0.01),
  part([0, -0.605, 0.381], [0.023, 0.023, 0.046], 0.01),
  part([0.06, -0.605, 0.381], [0.023, 0.046, 0.023], 0.01),
  ball([0, 0.1, 0.381], 0.046, 0.01),
  ball([0, -0.1, 0.127], 0.2581, 0.01),
  part([0, 0.35, 0.381], [0.21, 0.25, 0.23], 0.01),
];
const ventricles = [
  part([0.22, 0, 0.381], [0.11, 0.31, 0.254], -0.02, [0, 0, -18]),
  part([-0.22, 0, 0.381], [0.16, 0.41, 0.381], -0.02, [0, 0, 18]),
];
const clot = part([0.56, -0.4, 0.381], [0.03, 0.2, 0.2], 0.03, [0, -11.65, -20.19]);
const plainHead = [...skull, ...tumours, ...ventricles, clot];

const objects: Record<PlaneControls['object'], readonly Part[]> = {
  head: [...plainHead, ...eyes, ...ears, nose, mouth],
  'plain-head': plainHead,
  beads: [
    ball([0, 0, 0], 1, 1),
    ball([0.45, 0.2, 0.05], 0.28, -1),
    ball([-0.35, 0.45, -0.05], 0.2, 0.6),
    ball([-0.3, -0.4, 0], 0.14, -0.5),
    ball([0.25, -0.55, 0], 0.08, 1),
    ball([0.1, -0.1, 0.6], 0.22, 0.3),
    ball([-0.2, 0.05, -0.6], 0.16, -1),
  ],
  ball: [ball([0, 0, 0.4], 0.3, 1)],
};

/** In millimetres. The first part is the outline. */
export const partsOf = ({ object, scale }: PlaneControls): Part[] => objects[object].map((one) => scaled(one, scale));

export const isBall = ({ size }: Part): boolean => size.every((length) => length === size[0]);
