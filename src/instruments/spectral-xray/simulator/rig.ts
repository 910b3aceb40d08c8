import type { Triple } from '../../../model/grid';
import { reachAlong } from '../../shared/solid';
import type { RigPart } from '../../simulator';
import type { SpectralControls } from './controls';
import type { MaterialPart } from './objects';

const modules = 8;

/** A tube behind a slit, and a row of CdTe modules, on an arm that circles the object. Its mount is `gantry`. */
export function spectralRig(
  { columns, rows, pixel, diameter }: SpectralControls,
  parts: readonly MaterialPart[],
): RigPart[] {
  const [width, height] = [columns * pixel, rows * pixel];
  const unit = Math.max(width, diameter) / 10;
  const [front, back] = [12 * unit, -8 * unit];
  const tall = Math.max(height, diameter * 0.75);
  const floor = -tall / 2 - 2 * unit;
  const box = (role: RigPart['role'], centre: Triple, size: Triple): RigPart => ({ role, shape: 'box', centre, size });
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ].map(([u, v]) => [(u * width) / 2, (v * height) / 2]);
  const gantry: RigPart[] = [
    {
      role: 'source',
      shape: 'cylinder',
      centre: [front + 2.2 * unit, 0, 0],
      size: [3 * unit, 3 * unit, 5 * unit],
      rotation: [90, 0, 0],
    },
    box('source', [front + unit / 3, 0, 0], [unit / 1.5, width + unit, height + unit]),
    ...Array.from({ length: modules }, (_, index) =>
      box(
        'detector',
        [back - unit / 4, ((index + 0.5) / modules - 0.5) * width, 0],
        [unit / 2, (0.94 * width) / modules, height],
      ),
    ),
    box('frame', [back - unit, 0, 0], [unit, width + unit, height + unit]),
    box('frame', [(front + back) / 2 + unit / 2, 0, floor], [front - back + 5 * unit, 2 * unit, unit / 2]),
    ...[front + 2.2 * unit, back - unit].map((x) => box('frame', [x, 0, floor / 2], [unit, unit, -floor])),
    {
      role: 'beam',
      shape: 'rays',
      filled: true,
      lines: corners.map(([y, z]) => [
        [front, y, z],
        [back, y, z],
      ]),
    },
  ];
  const [outline, ...details] = parts;
  return [
    ...gantry.map((part) => ({ ...part, mount: 'gantry' })),
    { role: 'object', shape: 'cylinder', centre: outline.centre, size: [outline.size[0], outline.size[1], tall] },
    ...details
      .filter((part) => reachAlong(part, [0, 0, 1]) > -tall / 2)
      .map(({ densities: _, ...solid }): RigPart => ({ ...solid, role: 'detail' })),
  ];
}
