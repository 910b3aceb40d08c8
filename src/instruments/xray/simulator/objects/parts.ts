// Made things. Each is drawn within a radius of 1 about the z axis, and scaled to the size that the operator asks for.
import { seededRandom } from '../../../../math/random';
import { around, ball, box, ellipsoid, type Piece, rod, times } from './piece';

/** An aluminium valve housing with two flanges, struts and a branch. It has gas pores, and three dense inclusions. */
export function casting(): Piece[] {
  const feet = [35, 145, 215, 325].map((bearing) => around(0.8, bearing, -0.62));
  const branch = (material: string, along: number, diameter: number, length: number) =>
    rod(material, around(along, 20, 0.02 + 0.18 * along), diameter, length, [0, 80, 20]);
  return [
    box('Al', [0, 0, -0.62], [1.31, 1.28, 0.16]),
    box('Al', [0, 0, -0.62], [1.67, 0.92, 0.16]),
    ...feet.map((centre) => rod('Al', centre, 0.36, 0.16)),
    rod('Al', [0, 0, -0.04], 0.84, 1.2),
    ellipsoid('Al', [0, 0, 0], [1.04, 1.04, 0.8]),
    rod('Al', [0, 0, 0.6], 1.24, 0.14),
    ...[90, 180, 270].map((bearing) =>
      box('Al', around(0.5, bearing, -0.36), [0.12, 0.09, 0.52], { rotation: [0, -24, bearing] }),
    ),
    branch('Al', 0.55, 0.42, 0.6),
    branch('Al', 0.82, 0.64, 0.11),
    rod('Al', around(0.52, 235, 0.2), 0.22, 0.3, [0, 90, 235]),
    rod('void', [0, 0, -0.015], 0.46, 1.38),
    ellipsoid('void', [0, 0, 0], [0.64, 0.64, 0.5]),
    branch('void', 0.5, 0.24, 0.77),
    rod('void', around(0.58, 235, 0.2), 0.1, 0.19, [0, 90, 235]),
    ...feet.map((centre) => rod('void', centre, 0.16, 0.17)),
    ...times(6, (hole) => rod('void', around(0.52, 60 * hole + 10, 0.6), 0.09, 0.15)),
    ...pores(),
    ball('Ti', around(0.42, 130, 0.04), 0.04),
    ball('Ti', around(0.33, 300, 0.42), 0.03),
    ball('Ti', [0.5, -0.2, -0.62], 0.045),
  ];
}

/** Pores gather where metal freezes last: in the thick waist, and where the body meets its base. All are closed. */
function pores(): Piece[] {
  const random = seededRandom(1);
  const within = (least: number, most: number) => least + (most - least) * random.uniform();
  const pore = (radius: number, bearing: number, height: number) => {
    const diameter = 0.025 + 0.07 * random.uniform() ** 2;
    const size = [diameter, diameter * within(0.7, 1), diameter * within(0.7, 1)] as const;
    return ellipsoid('void', around(radius, bearing, height), size, { rotation: [within(0, 90), 0, within(0, 180)] });
  };
  return [
    ...times(16, (index) => pore(within(0.39, 0.43), 70 + 17 * index, within(-0.12, 0.1))),
    ...times(14, (index) => pore(within(0.31, 0.34), 150 + 18 * index, within(-0.58, -0.3))),
    ...times(6, (index) => pore(within(0.46, 0.55), 30 + 50 * index, within(-0.635, -0.605))),
  ];
}

/** A cylindrical lithium-ion cell: a steel can, rings of anode and cathode, a tab, a bubble and a stray chip of copper. */
export function battery(): Piece[] {
  const winding = (turn: number) => {
    const diameter = 1.8 - 0.23 * turn;
    const centre = [0.004 * turn, 0, -0.06] as const;
    return [
      { ...rod('C', centre, diameter, 1.4), density: 1.6 },
      { ...rod('Co', centre, diameter - 0.115, 1.3 - 0.04 * Math.abs(Math.sin(2 * turn))), density: 2.6 },
    ];
  };
  return [
    rod('stainlessSteel', [0, 0, -0.02], 2, 1.64),
    rod('stainlessSteel', [0, 0, 0.82], 0.7, 0.12),
    rod('void', [0, 0, -0.02], 1.9, 1.52),
    rod('polypropylene', [0, 0, 0.7], 1.9, 0.08),
    ...times(6, winding),
    rod('void', [0.03, 0, -0.06], 0.42, 1.4),
    box('Al', [0.3, 0.1, 0.6], [0.04, 0.26, 0.34]),
    ellipsoid('void', around(0.62, 120, 0.1), [0.1, 0.4, 0.5], { rotation: [0, 0, 120] }),
    ball('Cu', around(0.72, 250, -0.25), 0.06),
  ];
}

/** Defrise's phantom: flat discs away from the middle plane are what a circular cone-beam scan cannot see. */
export function discs(): Piece[] {
  return [
    { ...rod('polyethylene', [0, 0, 0], 2, 1.6), density: 0.2 },
    ...times(7, (disc) => rod('pmma', [0, 0, 0.22 * (disc - 3)], 1.7, 0.11)),
    rod('ptfe', around(0.55, 30, 0.11), 0.16, 1.21),
  ];
}

/** An acrylic cylinder: inserts of known materials below, rows of holes above, and a plain middle for noise and MTF. */
export function qualityCylinder(): Piece[] {
  const inserts = ['void', 'polyethylene', 'water', 'ptfe', 'corticalBone', 'Al'];
  const holes = (row: number) => {
    const diameter = 0.12 / 1.4 ** row;
    return times(3, (hole) => rod('void', around(0.25 + 2 * diameter * hole, 60 * row, 0.55), diameter, 0.5));
  };
  return [
    rod('pmma', [0, 0, 0], 2, 1.6),
    ...inserts.map((material, index) => rod(material, around(0.6, 60 * index, -0.55), 0.3, 0.5)),
    ...times(6, holes),
  ];
}

/** Twenty steel beads in air, on two rings in the middle plane, for measuring how resolution varies over the field. */
export function beads(): Piece[] {
  return times(20, (bead) => ball('stainlessSteel', around(bead % 2 === 0 ? 0.49 : 0.98, 18 * bead, 0), 0.01));
}

/** Plain water, for measuring noise and cupping. */
export const waterCylinder = (): Piece[] => [rod('water', [0, 0, 0], 2, 1.6)];
