import type { Triple } from '../model/grid';
import type { Box } from '../model/volume';
import { boxBetween } from './blocks';
import type { QuestionOf } from './measurement';
import { spanBetween } from './ruler';
import { add, cross, divide, dot, multiply, perAxis, scale, voxelLengthAlong } from './vectors';

/** A box or an elliptic cylinder of any tilt, in voxel indices. */
export interface Region {
  readonly centre: Triple;
  /** From the centre to the middles of three faces. The last runs along the cylinder. */
  readonly halfAxes: readonly Triple[];
  /** The dot product with each gives how far along that half axis an offset from the centre lies. */
  readonly duals: readonly Triple[];
  readonly round: boolean;
}

/** The regions of a drawing: one for each pair of corners. */
export function regionsOf(
  { points, axes, shape, depth }: QuestionOf<'region' | 'contrast'>,
  spacing: Triple,
): Region[] {
  const directions = [...axes, cross(axes[0], axes[1])];
  return Array.from({ length: points.length / 2 }, (_, pair) => {
    const [first, second] = points.slice(2 * pair);
    const diagonal = spanBetween(first, second, spacing);
    const halfLengths = directions.map((direction, index) => {
      const voxel = voxelLengthAlong(direction, spacing);
      return (index === 2 ? depth * voxel : Math.max(voxel, Math.abs(dot(diagonal, direction)))) / 2;
    });
    return {
      centre: scale(add(first, second), 0.5),
      halfAxes: directions.map((direction, index) => divide(scale(direction, halfLengths[index]), spacing)),
      duals: directions.map((direction, index) => multiply(scale(direction, 1 / halfLengths[index]), spacing)),
      round: shape === 'ellipse',
    };
  });
}

export function boundsOf({ centre, halfAxes }: Region): Box {
  const reach = perAxis((axis) => halfAxes.reduce((sum, half) => sum + Math.abs(half[axis]), 0));
  return boxBetween(
    perAxis((axis) => Math.floor(centre[axis] - reach[axis])),
    perAxis((axis) => Math.ceil(centre[axis] + reach[axis]) + 1),
  );
}

/** Of two opposite faces, only one counts as inside, so that a depth of n holds n slices. */
const isWithin = (share: number): boolean => share > -1 - 1e-9 && share < 1 - 1e-9;

export function contains({ centre, duals, round }: Region, x: number, y: number, z: number): boolean {
  const offset: Triple = [x - centre[0], y - centre[1], z - centre[2]];
  if (!isWithin(dot(offset, duals[2]))) return false;
  const across = dot(offset, duals[0]);
  const down = dot(offset, duals[1]);
  return round ? across * across + down * down <= 1 : isWithin(across) && isWithin(down);
}
