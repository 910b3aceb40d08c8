import type { DrawnQuestion } from '../../../src/analysis/measurement';
import { stepAcross } from '../../../src/analysis/profile';
import { regionsOf } from '../../../src/analysis/region';
import { advance, cross, dot } from '../../../src/analysis/vectors';
import type { Triple } from '../../../src/model/grid';
import type { Plane } from '../../viewers/volume/plane';

export interface Outline {
  readonly points: readonly Triple[];
  readonly isDashed?: boolean;
}

const ellipsePoints = 64;
const rectangleCorners = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
  [-1, -1],
];

/** The lines that draw a measurement, as voxel indices. A contrast's background and a profile's width are dashed. */
export function outlinesOf(question: DrawnQuestion, spacing: Triple): Outline[] {
  if (question.kind === 'region' || question.kind === 'contrast') {
    return regionsOf(question, spacing).map(({ centre, halfAxes, round }, index) => {
      const turns = Array.from({ length: ellipsePoints + 1 }, (_, i) => (2 * Math.PI * i) / ellipsePoints);
      const rim = round ? turns.map((turn) => [Math.cos(turn), Math.sin(turn)]) : rectangleCorners;
      return {
        points: rim.map(([u, v]) => advance(advance(centre, halfAxes[0], u), halfAxes[1], v)),
        isDashed: index > 0,
      };
    });
  }
  if (question.kind !== 'profile' || question.width === 1) return [{ points: question.points }];
  const across = stepAcross(question, spacing);
  const band = rectangleCorners.map(([end, side]) =>
    advance(question.points[(end + 1) / 2], across, (side * question.width) / 2),
  );
  return [{ points: question.points }, { points: band, isDashed: true }];
}

/** Whether a measurement shows on a slice that is so many voxels thick. A line that crosses slices shows at its points. */
export function liesOn(question: DrawnQuestion, plane: Plane, thickness: number): boolean {
  if (Math.abs(dot(cross(...question.axes), plane.through)) < 0.999) return false;
  const depth = 'depth' in question ? question.depth : 1;
  const reach = (Math.max(depth, thickness) / 2 + 1e-3) * plane.voxel[2];
  return question.points.some((point) => Math.abs(plane.project(point)[2]) <= reach);
}
