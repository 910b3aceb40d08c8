import type { Triple } from '../../../model/grid';
import { turned } from '../../shared/solid';
import type { RigPart } from '../../simulator';
import { detectorAngle, type Hull } from '../hull';
import type { Phantom } from './phantom';

const headsPerRadian = 7;

/** The phantom on its pedestal with the inclusions inside, and an arc of detector heads that each gather a fan of light. */
export function arcRig({ radius, inclusions }: Phantom, hull: Hull): RigPart[] {
  const at = (x: number, y: number, z: number): Triple => [x * radius, y * radius, z * radius];
  const count = Math.round(headsPerRadian * (hull.to - hull.from));
  const heads = Array.from({ length: count }, (_, head): RigPart[] => {
    const rotation: Triple = [0, 0, (detectorAngle(hull, count, head) * 180) / Math.PI];
    const place = (x: number, y: number, z: number) => turned(at(x, y, z), rotation);
    return [
      { role: 'detector', shape: 'box', centre: place(1.35, 0, 0), size: at(0.3, 0.14, 0.16), rotation },
      { role: 'frame', shape: 'box', centre: place(1.42, 0, -0.35), size: at(0.1, 0.22, 0.55), rotation },
      { role: 'beam', shape: 'rays', lines: [-0.07, 0, 0.07].map((y) => [place(1, 0, 0), place(1.2, y, 0)]) },
    ];
  });
  return [
    { role: 'frame', shape: 'cylinder', centre: at(0, 0, -0.66), size: at(3.3, 3.3, 0.08) },
    { role: 'frame', shape: 'cylinder', centre: at(0, 0, -0.46), size: at(1.4, 1.4, 0.32) },
    { role: 'object', shape: 'cylinder', centre: [0, 0, 0], size: at(2, 2, 0.6) },
    ...inclusions.map(
      ({ shape, x, y, width, height, source }): RigPart => ({
        role: source > 0 ? 'source' : 'detail',
        centre: [x, y, 0],
        size: [width, height, 0.4 * radius],
        shape: ({ disc: 'cylinder', box: 'box', gaussian: 'ellipsoid' } as const)[shape],
      }),
    ),
    ...heads.flat(),
  ];
}
