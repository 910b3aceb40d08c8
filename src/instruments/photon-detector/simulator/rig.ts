import { circle } from '../../../model/drawing';
import type { Triple } from '../../../model/grid';
import type { RigPart } from '../../simulator';
import type { CounterControls } from './controls';

const height = 0.5;
const box = (role: RigPart['role'], centre: Triple, size: Triple): RigPart => ({ role, shape: 'box', centre, size });
const can = (role: RigPart['role'], centre: Triple, width: number, tall: number): RigPart => ({
  role,
  shape: 'cylinder',
  centre,
  size: [width, width, tall],
});

/** A laser, a wheel of filters that turns from probe to probe, and a cryostat, on an optical table. */
const bench: readonly RigPart[] = [
  box('frame', [0, 0.4, -0.1], [7.4, 3.4, 0.2]),
  box('source', [-2.7, 0, 0.4], [1.4, 0.7, 0.8]),
  ...[-1.3, 0.1].map((x) => can('frame', [x, 0, height / 2 - 0.05], 0.08, height - 0.1)),
  { ...can('frame', [0, 0, height - 0.15], 1, 0.05), mount: 'wheel' },
  ...circle(0.38)
    .filter((_, corner) => corner % 16 === 8)
    .map(([x, y]) => ({ ...can('detail', [x, y, height], 0.2, 0.25), mount: 'wheel' })),
  can('object', [2.6, 0, 0.9], 1.4, 1.8),
  can('frame', [2.6, 0, 1.85], 1.55, 0.12),
  {
    role: 'beam',
    shape: 'rays',
    lines: [
      [
        [-2, 0, height],
        [2.6, 0, height],
      ],
    ],
  },
];

export const wheelPlace: Triple = [-1.3, 0, 0];

function fibreLoop(): RigPart[] {
  const turns = [0, 1, 2, 3, 4].flatMap((turn) =>
    circle(0.8, [0.1, 0.85]).map(([x, y]): Triple => [x, y, height - 0.1 + 0.05 * turn]),
  );
  return [
    box('frame', [0.1, 0, height], [0.5, 0.18, 0.25]),
    can('frame', [0.1, 0.85, 0.15], 1.7, 0.3),
    can('object', [0.1, 0.85, height], 1.55, 0.4),
    { role: 'beam', shape: 'rays', lines: turns.slice(1).map((point, index) => [turns[index], point]) },
    box('detector', [2.6, 0, height], [0.15, 0.4, 0.4]),
  ];
}

function pixelArray(pixels: number): RigPart[] {
  const side = Math.ceil(Math.sqrt(pixels));
  const pitch = 0.8 / side;
  const places = Array.from({ length: pixels }, (_, pixel): Triple => {
    const [across, up] = [pixel % side, Math.floor(pixel / side)].map((index) => (index - (side - 1) / 2) * pitch);
    return [2.6, across, height + up];
  });
  return [
    { role: 'detail', shape: 'ellipsoid', centre: [0.1, 0, height], size: [0.12, 0.5, 0.5] },
    { role: 'beam', shape: 'rays', lines: places.map((place) => [[0.1, 0, height], place]) },
    ...places.map((place) => box('detector', place, [0.05, 0.8 * pitch, 0.8 * pitch])),
  ];
}

export const benchRig = ({ device, pixels }: CounterControls): RigPart[] => [
  ...bench,
  ...(device === 'loop' ? fibreLoop() : pixelArray(pixels)),
];
