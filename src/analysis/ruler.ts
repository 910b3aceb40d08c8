import { spacingOf, type Triple } from '../model/grid';
import type { VolumeHeader } from '../model/volume';
import { type Answer, figure, type QuestionOf } from './measurement';
import { cross, dot, multiply, norm, subtract } from './vectors';

/** The true vector between two voxel indices. */
export const spanBetween = (from: Triple, to: Triple, spacing: Triple): Triple => multiply(subtract(to, from), spacing);

export function measureDistance({ grid, lengthUnit }: VolumeHeader, { points }: QuestionOf<'distance'>): Answer {
  const span = spanBetween(points[0], points[1], spacingOf(grid));
  const parts = grid.size.map((_, axis) => figure(`d${'xyz'[axis]}`, `Δ${'xyz'[axis]}`, span[axis], lengthUnit));
  return {
    figures: [figure('length', 'Length', norm(span), lengthUnit), ...parts],
    method: 'The straight line between two points.',
    warnings: [],
  };
}

export function measureAngle({ grid }: VolumeHeader, { points }: QuestionOf<'angle'>): Answer {
  const [first, second] = [points[0], points[2]].map((end) => spanBetween(points[1], end, spacingOf(grid)));
  const degrees = (Math.atan2(norm(cross(first, second)), dot(first, second)) * 180) / Math.PI;
  return {
    figures: [figure('angle', 'Angle', norm(first) * norm(second) > 0 ? degrees : undefined, '°')],
    method: 'The angle at the second of three points.',
    warnings: [],
  };
}
