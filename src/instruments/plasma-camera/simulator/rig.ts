import type { PlanePoint } from '../../../model/drawing';
import type { Triple } from '../../../model/grid';
import { turned } from '../../shared/solid';
import type { RigPart } from '../../simulator';
import type { Camera } from './cameras';
import { magneticAxis, minorRadius, wall } from './plasma';

/** The torus is cut open at the cameras' plane, and drawn for these degrees behind it. */
const ribs = Array.from({ length: 10 }, (_, rib) => 30 * rib);
const finely = Array.from({ length: 46 }, (_, step) => 6 * step);

const at = ([radius, height]: PlanePoint, degrees: number): Triple => turned([radius, 0, height], [0, 0, degrees]);
const joined = (points: readonly Triple[]) => points.slice(1).map((point, index) => [points[index], point] as const);

/** The ribs and hoops of the vessel round the central solenoid, the ring of plasma, and each camera with its fan. */
export function tokamakRig(cameras: readonly Camera[], elongation: number): RigPart[] {
  const plasma = finely.slice(1).map(
    (degrees): RigPart => ({
      role: 'detail',
      shape: 'cylinder',
      centre: at(magneticAxis, degrees - 3),
      rotation: [90, 0, degrees - 3],
      size: [1.6 * minorRadius, 1.6 * minorRadius * elongation, 0.35],
    }),
  );
  const cage = [
    ...ribs.flatMap((degrees) => joined([...wall, wall[0]].map((corner) => at(corner, degrees)))),
    ...wall.flatMap((corner) => joined(finely.map((degrees) => at(corner, degrees)))),
  ];
  return [
    { role: 'frame', shape: 'cylinder', centre: [0, 0, 0], size: [1.6, 1.6, 4] },
    { role: 'frame', shape: 'rays', lines: cage },
    ...plasma,
    ...cameras.flatMap(({ pinhole, chords }): RigPart[] => [
      { role: 'detector', shape: 'box', centre: pinhole, size: [0.25, 0.25, 0.25] },
      { role: 'beam', shape: 'rays', lines: chords },
    ]),
  ];
}
