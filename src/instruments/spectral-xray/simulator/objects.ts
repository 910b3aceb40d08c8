// Each object is drawn within a radius of 1 about the z axis. Densities are in g/cm³, and add where parts overlap.
import type { Triple } from '../../../model/grid';
import { type Solid, scaled } from '../../shared/solid';
import { around, times } from '../../xray/simulator/objects/piece';
import type { SpectralControls } from './controls';

export interface MaterialPart extends Solid {
  /** Of soft tissue, bone and the agent. */
  readonly densities: Triple;
}

function part(centre: Triple, [a, b, c]: Triple, densities: Triple, rotation?: Triple): MaterialPart {
  return { shape: 'ellipsoid', centre, size: [2 * a, 2 * b, 2 * c], densities, rotation };
}

const tissue: Triple = [1.03, 0, 0];
const lung: Triple = [-0.75, 0, 0];
/** Bone that takes the place of a share of the tissue. */
const bone = (share: number): Triple => [-1.03 * share, 1.92 * share, 0];

/** A rib is a chain of short pieces, which falls from the spine toward the front. */
function rib(level: number, side: number): MaterialPart[] {
  return times(6, (piece) => {
    const bearing = -62 + 24 * piece;
    const [x, y] = around(1, bearing, 0);
    const heading = (Math.atan2(0.58 * x, -0.86 * y * side) * 180) / Math.PI;
    const centre: Triple = [0.86 * x * side, 0.58 * y, 0.2 * level - 0.27 - 0.028 * piece];
    return part(centre, [0.17, 0.025, 0.035], bone(0.7), [0, 10, heading]);
  });
}

function thorax(concentration: number): MaterialPart[] {
  const vessel = (centre: Triple, size: Triple, share: number, rotation?: Triple) =>
    part(centre, size, [0, 0, share * concentration], rotation);
  return [
    part([0, 0, 0], [1, 0.7, 2.2], tissue),
    part([0.43, 0, 0.3], [0.3, 0.38, 0.52], lung),
    part([-0.45, -0.02, 0.36], [0.27, 0.36, 0.48], lung),
    ...times(7, (level) => part([0, -0.42, 0.17 * level - 0.51], [0.13, 0.11, 0.07], bone(0.6))),
    ...times(5, (level) => [...rib(level, 1), ...rib(level, -1)]),
    vessel([-0.1, -0.15, 0], [0.06, 0.06, 0.7], 0.6),
    vessel([0.2, 0.15, -0.3], [0.3, 0.05, 0.05], 1, [0, -12, 25]),
    vessel([0.5, 0.1, -0.33], [0.2, 0.03, 0.03], 1, [0, 20, -40]),
    vessel([-0.3, 0.25, -0.22], [0.18, 0.035, 0.035], 1, [0, 35, 110]),
  ];
}

function vials(concentration: number): MaterialPart[] {
  const vial = (bearing: number, densities: Triple) => part(around(0.58, bearing, 0), [0.17, 0.17, 1], densities);
  return [
    part([0, 0, 0], [1, 1, 3], tissue),
    ...[1, 0.5, 0.25].map((share, index) => vial(20 + 55 * index, [0, 0, share * concentration])),
    ...[1, 0.4].map((share, index) => vial(200 + 55 * index, bone(share))),
    vial(315, lung),
  ];
}

/** In millimetres. The first part is the outline. */
export function partsOf({ object, diameter, concentration }: SpectralControls): MaterialPart[] {
  return { thorax, vials }[object](concentration).map((one) => scaled(one, diameter / 2));
}
