import type { Triple } from '../../../model/grid';
import type { Part } from '../../shared/ellipsoids';
import { scaled } from '../../shared/solid';
import type { RigPart } from '../../simulator';

/** A magnet with its yoke and receiving coils, in units of the object's scale. */
const magnet = [
  ...[1, -1].flatMap(
    (side) =>
      [
        { role: 'source', shape: 'cylinder', centre: [0, 0, 1.95 * side], size: [2.6, 2.6, 0.35] },
        { role: 'frame', shape: 'box', centre: [-1, 0, 2.25 * side], size: [3.2, 1.2, 0.25] },
        { role: 'detector', shape: 'cylinder', centre: [0, 0, 1.7 * side], size: [1.9, 1.9, 0.1] },
      ] as const,
  ),
  { role: 'frame', shape: 'box', centre: [-2.4, 0, 0], size: [0.4, 1.2, 4.25] },
] as const;

/** The object in the magnet, cut by a few planes of equal field. They turn with the gradient's azimuth. */
export function magnetRig(parts: readonly Part[], scale: number): RigPart[] {
  const at = (x: number, y: number, z: number): Triple => [x * scale, y * scale, z * scale];
  const plane = (x: number): RigPart => ({
    role: 'beam',
    mount: 'gradient',
    shape: 'rays',
    filled: true,
    lines: [-1.35, 1.35].map((y) => [at(x, y, -1.35), at(x, y, 1.35)]),
  });
  return [
    ...magnet.map((solid) => scaled(solid, scale)),
    ...parts.map(({ density: _, ...solid }, index): RigPart => ({ ...solid, role: index === 0 ? 'object' : 'detail' })),
    ...[-0.6, 0, 0.6].map(plane),
  ];
}
