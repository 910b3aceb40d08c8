import type { Triple } from '../model/grid';
import type { Block } from './blocks';
import { median, robustHistogram } from './histogram';
import { linearAt } from './lattice';
import { findPhases } from './phases';

/** In true lengths, counted from the first voxel of a block. */
export interface Circle {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

type Point = readonly [x: number, y: number];

const rayCount = 360;
/** A shorter bright run along a ray is noise. In voxels. */
const thinnestWall = 3;

/** The outer edge of a bright disc or ring in a slice, and how far that edge strays from the circle (median). */
export function findCircle(slice: Block, spacing: Triple): { circle: Circle; roughness: number } | undefined {
  const { threshold, air, material } = findPhases(robustHistogram(slice.values));
  let centre = material > air ? brightCentre(slice, threshold, spacing) : undefined;
  let found: ReturnType<typeof findCircle>;
  for (let round = 0; centre && round < 2; round++) {
    const points = edgePoints(slice, centre, threshold, spacing);
    if (points.length < rayCount / 2) return undefined;
    found = fitWithoutOutliers(points);
    centre = [found.circle.x, found.circle.y];
  }
  return found && Number.isFinite(found.roughness) ? found : undefined;
}

function brightCentre({ size, values }: Block, threshold: number, spacing: Triple): Point | undefined {
  let [count, x, y] = [0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] > threshold)) continue;
    count++;
    x += i % size[0];
    y += Math.floor(i / size[0]);
  }
  return count === 0 ? undefined : [(x / count) * spacing[0], (y / count) * spacing[1]];
}

/** Where rays from a centre last leave the material. */
function edgePoints(slice: Block, [centreX, centreY]: Point, threshold: number, spacing: Triple): Point[] {
  const step = Math.min(spacing[0], spacing[1]) / 2;
  const points: Point[] = [];
  for (let ray = 0; ray < rayCount; ray++) {
    const angle = (2 * Math.PI * (ray + 0.5)) / rayCount;
    const [stepX, stepY] = [step * Math.cos(angle), step * Math.sin(angle)];
    let [run, previous, edge] = [0, 0, Number.NaN];
    for (let steps = 0; ; steps++) {
      const [x, y] = [(centreX + steps * stepX) / spacing[0], (centreY + steps * stepY) / spacing[1]];
      if (!(x >= 0 && y >= 0 && x <= slice.size[0] - 1 && y <= slice.size[1] - 1)) break;
      const value = linearAt(slice, x, y, 0);
      if (value <= threshold && run >= 2 * thinnestWall) edge = steps - (threshold - value) / (previous - value);
      run = value > threshold ? run + 1 : 0;
      previous = value;
    }
    if (Number.isFinite(edge)) points.push([centreX + edge * stepX, centreY + edge * stepY]);
  }
  return points;
}

function fitWithoutOutliers(points: readonly Point[]): { circle: Circle; roughness: number } {
  let circle = fitCircle(points);
  const missOf = ([x, y]: Point) => Math.abs(Math.hypot(x - circle.x, y - circle.y) - circle.radius);
  for (let round = 0; round < 5; round++) {
    const limit = 3 * median(points.map(missOf));
    circle = fitCircle(points.filter((point) => missOf(point) <= limit));
  }
  return { circle, roughness: median(points.map(missOf)) };
}

/** The algebraic least-squares circle (Kåsa, IEEE Trans. Instrum. Meas. 25, 1976). */
function fitCircle(points: readonly Point[]): Circle {
  const meanOf = (term: (x: number, y: number) => number, [originX, originY]: Point) =>
    points.reduce((sum, [x, y]) => sum + term(x - originX, y - originY), 0) / points.length;
  const middle: Point = [meanOf((x) => x, [0, 0]), meanOf((_, y) => y, [0, 0])];
  const xx = meanOf((x) => x * x, middle);
  const yy = meanOf((_, y) => y * y, middle);
  const xy = meanOf((x, y) => x * y, middle);
  const pullX = meanOf((x, y) => x * (x * x + y * y), middle) / 2;
  const pullY = meanOf((x, y) => y * (x * x + y * y), middle) / 2;
  const determinant = xx * yy - xy * xy;
  const [x, y] = [(pullX * yy - pullY * xy) / determinant, (pullY * xx - pullX * xy) / determinant];
  return { x: middle[0] + x, y: middle[1] + y, radius: Math.sqrt(x * x + y * y + xx + yy) };
}
