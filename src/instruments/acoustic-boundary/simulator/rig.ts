import type { RigPart } from '../../simulator';
import type { TankControls } from './controls';
import type { Transducer } from './firing';
import { bumpsOf } from './phantoms';

/** A water tank, lined with transducers. Those that fire look like sources. */
export function tankRig(controls: TankControls, transducers: readonly Transducer[]): RigPart[] {
  const { width, height } = controls;
  const depth = 0.3 * Math.min(width, height);
  const plate = ({ middle, normal, length, fires }: Transducer): RigPart => ({
    role: fires ? 'source' : 'detector',
    shape: 'box',
    centre: [middle[0] + 0.06 * depth * normal[0], middle[1] + 0.06 * depth * normal[1], 0],
    size: [0.12 * depth, 0.8 * length, 0.6 * depth],
    rotation: [0, 0, (180 * Math.atan2(normal[1], normal[0])) / Math.PI],
  });
  const [x, y] = (transducers.find(({ fires }) => fires) ?? transducers[0]).middle;
  const heard = transducers.filter((_, index) => index % 3 === 1);
  return [
    { role: 'object', shape: 'box', centre: [0, 0, 0], size: [width, height, depth] },
    { role: 'frame', shape: 'box', centre: [0, 0, -0.6 * depth], size: [width + depth, height + depth, 0.2 * depth] },
    ...transducers.map(plate),
    ...bumpsOf(controls).map(
      (bump): RigPart => ({
        role: 'detail',
        shape: 'ellipsoid',
        centre: [(bump.x * width) / 2, (bump.y * height) / 2, 0],
        size: [0.7 * Math.min(1, bump.size) * width, 0.7 * Math.min(1, bump.size) * height, 0.8 * depth],
      }),
    ),
    {
      role: 'beam',
      shape: 'rays',
      lines: heard.map(({ middle }) => [
        [x, y, 0],
        [...middle, 0],
      ]),
    },
  ];
}
