// Bodies. Each is drawn within a radius of 1 about the z axis, with y to the front and z to the head.
import { posed } from '../../../shared/solid';
import { around, ball, cylinder, ellipsoid, type Piece, rod, times } from './piece';

/** Centre, semi-axes, turn about z, and the step in density of each feature of the head. */
const headFeatures = [
  [-0.22, 0, 0, 0.41, 0.16, 0.21, 108, -2],
  [0.22, 0, 0, 0.31, 0.11, 0.22, 72, -2],
  [0, 0.35, 0, 0.21, 0.25, 0.5, 0, 1],
  [0, 0.1, 0, 0.046, 0.046, 0.046, 0, 1],
  [-0.08, -0.605, 0, 0.046, 0.023, 0.02, 0, 1],
  [0.06, -0.605, 0, 0.046, 0.023, 0.02, 90, 1],
  [0.06, -0.105, 0.625, 0.056, 0.04, 0.1, 90, 2],
  [0, 0.1, 0.625, 0.056, 0.056, 0.1, 0, -2],
];

/**
 * Shepp and Logan's head in three dimensions, made of bone and water. The contrasts are ten times the original's, so
 * that they show through noise, and the main features lie in the middle slice.
 */
export function sheppLogan(): Piece[] {
  return [
    ellipsoid('corticalBone', [0, 0, 0], [1.38, 1.84, 1.8]),
    ellipsoid('water', [0, 0, 0], [1.3248, 1.748, 1.76]),
    ...headFeatures.map(([x, y, z, a, b, c, turn, step]) =>
      ellipsoid('water', [x, y, z], [2 * a, 2 * b, 2 * c], { rotation: [0, 0, turn], density: step / 10, adds: true }),
    ),
  ];
}

/** A chest with slanting ribs, a spine, lungs, a heart with contrast in the aorta, and two nodules. */
export function thorax(): Piece[] {
  const rib = (level: number) => {
    const centre = [0, 0, 0.2 * level - 0.5] as const;
    const rotation = [-14, 0, 0] as const;
    return [
      cylinder('corticalBone', centre, [1.74, 1.16, 0.07], { rotation, density: 1.5 }),
      cylinder('muscle', centre, [1.64, 1.06, 0.072], { rotation }),
    ];
  };
  const vertebra = (level: number) => {
    const height = 0.17 * level - 0.68;
    return [
      rod('corticalBone', [0, -0.33, height], 0.22, 0.13),
      { ...rod('corticalBone', [0, -0.33, height], 0.18, 0.11), density: 1.15 },
      ellipsoid('corticalBone', [0, -0.53, height - 0.03], [0.06, 0.16, 0.09]),
    ];
  };
  return [
    cylinder('adipose', [0, 0, 0], [2, 1.4, 1.6]),
    cylinder('muscle', [0, 0, 0], [1.86, 1.26, 1.6]),
    ...times(6, rib),
    ellipsoid('lungTissue', [0.43, 0, 0.05], [0.66, 0.84, 1.3], { density: 0.26 }),
    ellipsoid('lungTissue', [-0.45, -0.02, 0.08], [0.6, 0.8, 1.24], { density: 0.26 }),
    ellipsoid('blood', [-0.13, 0.19, -0.14], [0.56, 0.44, 0.56], { rotation: [0, 25, 30] }),
    rod('blood', [-0.12, -0.13, -0.2], 0.14, 1.2),
    { ...rod('I', [-0.12, -0.13, -0.2], 0.14, 1.2), density: 0.008, adds: true },
    rod('void', [0, 0.02, 0.52], 0.1, 0.56),
    ellipsoid('corticalBone', [0, 0.56, 0.1], [0.18, 0.08, 0.9], { density: 1.5 }),
    ...times(9, vertebra),
    ball('softTissue', [0.52, 0.12, 0.02], 0.09),
    ball('softTissue', [-0.55, -0.18, 0.25], 0.05),
  ];
}

/** A lower jaw with fourteen teeth. Two have silver fillings, and one is a titanium implant. The fillings lie in the middle slice. */
export function jaw(): Piece[] {
  const onArch = (bearing: number, height: number) => {
    const [x, y] = around(1, bearing, 0);
    return [0.52 * x, 0.74 * y, height] as const;
  };
  const tooth = (index: number) => {
    const bearing = (180 * index) / 13;
    const width = 0.11 + 0.05 * Math.abs(Math.cos((bearing * Math.PI) / 180));
    if (index === 10) {
      return [rod('titaniumAlloy', onArch(bearing, -0.08), 0.07, 0.32), ball('alumina', onArch(bearing, 0.1), width)];
    }
    return [
      ellipsoid('hydroxyapatite', onArch(bearing, -0.05), [0.7 * width, 0.7 * width, 0.42], { density: 2.1 }),
      ellipsoid('hydroxyapatite', onArch(bearing, 0.09), [width, width, 0.2]),
      ellipsoid('softTissue', onArch(bearing, -0.02), [0.025, 0.025, 0.22]),
      ...(index === 1 || index === 12 ? [ellipsoid('Ag', onArch(bearing, 0.14), [0.07, 0.06, 0.06])] : []),
    ];
  };
  const pieces = [
    cylinder('softTissue', [0, 0, 0], [1.64, 2, 1.1]),
    cylinder('corticalBone', [0, 0, -0.2], [1.24, 1.68, 0.34]),
    cylinder('softTissue', [0, -0.03, -0.2], [0.86, 1.32, 0.35]),
    cylinder('softTissue', [0, -0.5, -0.2], [1.3, 0.9, 0.35]),
    ...[-1, 1].map((side) =>
      ellipsoid('corticalBone', [0.55 * side, -0.22, 0.02], [0.13, 0.42, 0.84], { rotation: [15, 0, 0] }),
    ),
    ...times(14, tooth),
    cylinder('void', [0, -0.25, 0], [0.3, 0.16, 1.1]),
    ...times(4, (level) => rod('corticalBone', [0, -0.58, 0.26 * level - 0.39], 0.3, 0.2)),
  ];
  return pieces.map((piece) => posed(piece, { turn: 0, shift: [0, 0, -0.14] }));
}
