import type { Triple } from '../../../model/grid';
import type { RigPart } from '../../simulator';
import type { RailSetup } from '../setup';
import type { RailControls } from './controls';
import { blobsOf, drumRadius, unitOf } from './objects';

/** The measured plane stands upright, so its y is the model's z. The source rides on the mount `carriage`. */
export function railRig(controls: RailControls, setup: RailSetup): RigPart[] {
  const { sourceHalfLength, halfWidth, near, far } = setup;
  const [unit, middle] = [unitOf(setup), (near + far) / 2];
  const thickness = unit / 7;
  const box = (role: RigPart['role'], centre: Triple, size: Triple): RigPart => ({ role, shape: 'box', centre, size });
  const floor = -3 * thickness;
  const sides = [-1, 1].flatMap((side) => [
    box('detector', [side * (halfWidth + thickness / 2), 0, middle], [thickness, 2 * thickness, far - near]),
    ...[-1, 1].map((end) =>
      box(
        'frame',
        [side * halfWidth, 1.6 * end * unit, (near + floor) / 2],
        [thickness / 2, thickness / 2, near - floor],
      ),
    ),
  ]);
  const fan = [-0.8, 0.8].map(
    (side) =>
      [
        [0, 0, 0],
        [side * near, 0, near],
      ] as const,
  );
  return [
    box('frame', [0, 0, floor + thickness / 2], [2 * sourceHalfLength + 4 * thickness, 1.5 * thickness, thickness]),
    box('frame', [0, 0, near - thickness / 6], [2 * halfWidth, 3.6 * unit, thickness / 3]),
    box('detector', [0, 0, far + thickness / 2], [2 * (halfWidth + thickness), 2 * thickness, thickness]),
    ...sides,
    { ...box('source', [0, 0, -thickness], [3 * thickness, 2.5 * thickness, 2 * thickness]), mount: 'carriage' },
    { role: 'beam', shape: 'rays', filled: true, mount: 'carriage', lines: fan },
    ...cargoOf(controls, unit, middle),
  ];
}

function cargoOf({ object, absorber }: RailControls, unit: number, middle: number): RigPart[] {
  const at = (x: number, y: number): Triple => [x * unit, 0, middle + y * unit];
  const sized = (x: number, y: number, z: number): Triple => [x * unit, y * unit, z * unit];
  const outline: RigPart =
    absorber > 0
      ? {
          role: 'object',
          shape: 'cylinder',
          centre: at(0, 0),
          size: sized(2 * drumRadius, 2 * drumRadius, 2.4),
          rotation: [90, 0, 0],
        }
      : { role: 'object', shape: 'box', centre: at(0, 0), size: sized(1.94, 2.4, 1.98) };
  const contents = blobsOf[object]?.map(
    ({ centre, radii }): RigPart => ({
      role: 'detail',
      shape: 'ellipsoid',
      centre: at(...centre),
      size: sized(1.7 * radii[0], 1.2, 1.7 * radii[1]),
    }),
  );
  const ring: RigPart = {
    role: 'detail',
    shape: 'box',
    centre: at(0, 0),
    size: sized(0.85, 1.2, 0.85),
    rotation: [0, 45, 0],
  };
  return [outline, ...(contents ?? [ring])];
}
