import type { Triple } from '../../../model/grid';
import type { RigPart } from '../../simulator';
import type { Tissue } from './tissue';

/** The layers along x between two detectors, and a stage above them that carries the source fibre. */
export function slabRig({ length, layers }: Tissue): RigPart[] {
  const at = (x: number, y: number, z: number): Triple => [x * length, y * length, z * length];
  const box = (role: RigPart['role'], centre: Triple, size: Triple): RigPart => ({ role, shape: 'box', centre, size });
  const stage = { mount: 'stage' };
  return [
    box('frame', at(0.5, 0.05, -0.33), at(1.9, 0.9, 0.06)),
    box('frame', at(0.5, 0.42, 0.55), at(1.3, 0.06, 0.06)),
    ...[-0.12, 1.12].map((x) => box('frame', at(x, 0.42, 0.12), at(0.06, 0.06, 0.86))),
    ...layers.map(({ front, thickness }, layer) =>
      box(
        layer % 2 === 0 ? 'object' : 'detail',
        [front + thickness / 2, 0, 0],
        [thickness, 0.6 * length, 0.6 * length],
      ),
    ),
    ...[-0.17, 1.17].map(
      (x): RigPart => ({
        role: 'detector',
        shape: 'cylinder',
        centre: at(x, 0, 0),
        size: at(0.22, 0.22, 0.32),
        rotation: [0, 90, 0],
      }),
    ),
    { ...box('frame', at(0, 0.22, 0.6), at(0.12, 0.5, 0.05)), ...stage },
    { ...box('source', at(0, 0, 0.52), at(0.12, 0.12, 0.14)), ...stage },
    { role: 'source', shape: 'cylinder', centre: at(0, 0, 0.23), size: at(0.015, 0.015, 0.46), ...stage },
    {
      role: 'beam',
      shape: 'rays',
      filled: true,
      lines: [-0.28, 0.28].map((y) => [at(0, y, -0.28), at(0, y, 0.28)]),
      ...stage,
    },
  ];
}
