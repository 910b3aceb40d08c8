import type { PlanePoint } from '../../../model/drawing';
import type { Triple } from '../../../model/grid';
import { type Solid, scaled } from '../../shared/solid';
import type { RigPart } from '../../simulator';
import type { Beam } from '../beams';
import type { Puff } from './plumes';

const sides = 24;
/** The ring stands upright, and the engine blows through it along −y. */
const upright = ([x, y]: PlanePoint, depth = 0): Triple => [x, depth, y];
const lying = { shape: 'cylinder', rotation: [90, 0, 0] } as const;

/** In units of the ring's radius: the engine on its pylon, the ring's feet, and the ring. */
const stand: readonly Solid[] = [
  { ...lying, centre: [0, 1.25, 0], size: [0.7, 0.7, 0.7] },
  { ...lying, centre: [0, 0.75, 0], size: [0.4, 0.4, 0.4] },
  { shape: 'ellipsoid', centre: [0, 0.55, 0], size: [0.2, 0.45, 0.2] },
  { shape: 'box', centre: [0, 1.25, -0.75], size: [0.12, 0.35, 0.85] },
  { shape: 'box', centre: [0, 0, -1.14], size: [1.2, 0.4, 0.08] },
  ...Array.from({ length: sides }, (_, side): Solid => {
    const angle = (2 * Math.PI * side) / sides;
    return {
      shape: 'box',
      centre: [1.07 * Math.cos(angle), 0, 1.07 * Math.sin(angle)],
      size: [0.06, 0.08, 0.29],
      rotation: [0, (-360 * side) / sides, 0],
    };
  }),
];

export function ringRig(radius: number, beams: readonly Beam[], puffs: readonly Puff[]): RigPart[] {
  const head = (role: RigPart['role'], at: PlanePoint): RigPart => ({
    role,
    shape: 'box',
    centre: upright(at),
    size: [0.02 * radius, 0.05 * radius, 0.02 * radius],
  });
  return [
    ...stand.map((solid): RigPart => ({ ...scaled(solid, radius), role: 'frame' })),
    ...beams.flatMap(([source, detector]) => [head('source', source), head('detector', detector)]),
    { role: 'beam', shape: 'rays', lines: beams.map(([source, detector]) => [upright(source), upright(detector)]) },
    ...puffs.map(
      ({ centre, widths }): RigPart => ({
        role: 'detail',
        shape: 'ellipsoid',
        centre: upright(centre, -0.2 * radius),
        size: [3 * widths[0], 1.4 * radius, 3 * widths[1]],
      }),
    ),
  ];
}
