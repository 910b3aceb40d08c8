import type { Grid } from '../../model/grid';
import { angleOf } from '../shared/flow-ring/ring';
import { flowComponent } from '../shared/flow-ring/simulation';

/**
 * Node `ring · spokes + spoke` lies at the radius `ring / rings`. Ring 0 is the centre, which holds the mean of ring 1.
 * A field on it is stored as [node][2].
 */
export interface PolarGrid {
  readonly rings: number;
  readonly spokes: number;
}

export const nodeCount = ({ rings, spokes }: PolarGrid): number => (rings + 1) * spokes;

export function placeOfNode({ rings, spokes }: PolarGrid, node: number): [x: number, y: number] {
  const [radius, angle] = [Math.floor(node / spokes) / rings, angleOf(node % spokes, spokes)];
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}

export function fillCentre({ spokes }: PolarGrid, field: Float64Array): void {
  for (const component of [0, 1]) {
    let sum = 0;
    for (let spoke = 0; spoke < spokes; spoke++) sum += field[2 * (spokes + spoke) + component];
    for (let spoke = 0; spoke < spokes; spoke++) field[2 * spoke + component] = sum / spokes;
  }
}

/** The four nodes round a point, with their bilinear weights in radius and angle. */
export function forNodesAround(
  { rings, spokes }: PolarGrid,
  x: number,
  y: number,
  visit: (node: number, weight: number) => void,
): void {
  const radius = Math.min(Math.sqrt(x * x + y * y) * rings, rings - 1e-9);
  const angle = (1 + Math.atan2(y, x) / (2 * Math.PI)) * spokes;
  const outward = radius % 1;
  const onward = angle % 1;
  const inner = Math.floor(radius) * spokes;
  const spoke = Math.floor(angle) % spokes;
  const next = (spoke + 1) % spokes;
  visit(inner + spoke, (1 - outward) * (1 - onward));
  visit(inner + next, (1 - outward) * onward);
  visit(inner + spokes + spoke, outward * (1 - onward));
  visit(inner + spokes + next, outward * onward);
}

/** As [2][y][x], and 0 outside the disc. */
export function imageOfField(polar: PolarGrid, field: ArrayLike<number>, grid: Grid, radius: number): Float32Array {
  const flow = (x: number, y: number) => {
    const velocity: [number, number] = [0, 0];
    forNodesAround(polar, x, y, (node, weight) => {
      velocity[0] += weight * field[2 * node];
      velocity[1] += weight * field[2 * node + 1];
    });
    return velocity;
  };
  return Float32Array.from([0, 1].flatMap((component) => [...flowComponent(flow, component, grid, radius)]));
}
