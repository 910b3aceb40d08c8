import { advance, perAxis, scale } from '../../analysis/vectors';
import { sizeOf, spacingOf, type Triple } from '../../model/grid';
import type { Directions, VolumeHeader } from '../../model/volume';

/** Where voxels lie, as other programs state it: voxel (i, j, k) is so many steps along each direction from the origin. */
export interface Placement {
  /** The centre of the first voxel. */
  readonly origin: Triple;
  readonly spacing: Triple;
  readonly directions: Directions;
}

export const upright: Directions = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const unitLengths: readonly (readonly [RegExp, number])[] = [
  [/^(m|met(er|re)s?)$/, 1e3],
  [/^(cm|centimet(er|re)s?)$/, 10],
  [/^(mm|millimet(er|re)s?)$/, 1],
  [/^([uµμ]m|\\u00b5m|microns?|micromet(er|re)s?)$/, 1e-3],
  [/^(nm|nanomet(er|re)s?)$/, 1e-6],
  [/^(å|angstroms?)$/, 1e-7],
];

/** The length of a unit in mm, if it is a known unit of length. */
export const millimetresIn = (unit: string | undefined): number | undefined =>
  unitLengths.find(([names]) => names.test(unit?.trim().toLowerCase() ?? ''))?.[1];

export const mapDirections = (map: (axis: number) => Triple): Directions => [map(0), map(1), map(2)];

function directionsOf({ directions, grid }: VolumeHeader): Directions {
  if (directions || !grid.rotation) return directions ?? upright;
  const turn = (grid.rotation * Math.PI) / 180;
  return [[Math.cos(turn), Math.sin(turn), 0], [-Math.sin(turn), Math.cos(turn), 0], upright[2]];
}

/** The point that lies some distance along each of three directions from `start`. */
export const walk = (start: Triple, directions: Directions, distances: Triple): Triple =>
  directions.reduce((point, direction, axis) => advance(point, direction, distances[axis]), start);

/** The position of a voxel, which may be fractional, in the header's unit. */
export function positionOf(header: VolumeHeader, index: Triple): Triple {
  const { grid } = header;
  const distances = perAxis((axis) => (index[axis] - (sizeOf(grid)[axis] - 1) / 2) * spacingOf(grid)[axis]);
  const centre = perAxis((axis) => grid.centre[axis] ?? 0);
  return walk(centre, directionsOf(header), distances);
}

/** In mm; in the header's own unit where that is no length, such as `pixel`. */
export function placementOf(header: VolumeHeader): Placement {
  const unit = millimetresIn(header.lengthUnit) ?? 1;
  return {
    origin: scale(positionOf(header, [0, 0, 0]), unit),
    spacing: scale(spacingOf(header.grid), unit),
    directions: directionsOf(header),
  };
}

/** The unit of `placementOf`. */
export const placementUnit = ({ lengthUnit }: VolumeHeader): string => (millimetresIn(lengthUnit) ? 'mm' : 'pixel');
