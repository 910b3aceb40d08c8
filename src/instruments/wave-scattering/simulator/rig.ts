import type { PlanePoint } from '../../../model/drawing';
import type { Triple } from '../../../model/grid';
import type { RigPart } from '../../simulator';
import type { Inclusion, ScatteringControls } from './controls';

const drawnReceivers = 48;

/** A shallow tank with the emitter at its top and an absorber at its bottom. The pulse's front moves on the mount `front`. */
export function scatteringRig(
  { tank, side }: ScatteringControls,
  inclusions: readonly Inclusion[],
  receivers: readonly PlanePoint[],
): RigPart[] {
  const [left, right, bottom, top] = tank;
  const [middle, width, depth] = [(left + right) / 2, right - left, side / 5];
  const wall = (role: RigPart['role'], y: number): RigPart => ({
    role,
    shape: 'box',
    centre: [middle, y, 0],
    size: [width, depth / 3, depth],
  });
  const upright = (x: number): [Triple, Triple] => [
    [x, top, -depth / 2],
    [x, top, depth / 2],
  ];
  return [
    { role: 'object', shape: 'box', centre: [middle, (bottom + top) / 2, 0], size: [width, top - bottom, depth] },
    wall('source', top + depth / 6),
    wall('frame', bottom - depth / 6),
    { role: 'beam', mount: 'front', shape: 'rays', filled: true, lines: [upright(left), upright(right)] },
    ...inclusions.map(
      ({ shape, x, y, size }): RigPart => ({
        role: 'detail',
        shape: shape === 'square' ? 'box' : 'cylinder',
        centre: [x, y, 0],
        size: [size, size, 0.95 * depth],
      }),
    ),
    ...receivers
      .filter((_, index) => index % Math.ceil(receivers.length / drawnReceivers) === 0)
      .map(
        ([x, y]): RigPart => ({
          role: 'detector',
          shape: 'cylinder',
          centre: [x, y, 0.1 * depth],
          size: [side / 50, side / 50, 1.2 * depth],
        }),
      ),
  ];
}
