// The measure of roughness that the smooth methods minimise (Ingesson 2000, 2.5 and 2.6).
import { z } from 'zod';
import { clamp } from '../../../math/scalar';
import { multiplySparseTransposed, type SparseMatrix, sparseFromRows } from '../../../math/sparse';
import { mean } from '../../../math/summaries';
import { type Grid, positionAt } from '../../../model/grid';
import { between } from '../../shared/control-ranges';
import { mapOver } from '../../shared/plane-grid';
import { isDivertor, type Vessel } from '../vessel';
import type { Mesh } from './mesh';

export const penaltyParameters = z.strictObject({
  flatness: between(0, 1e12, 0).meta({
    title: 'Flatness',
    description: 'The weight of slopes',
    unit: '1/m²',
    advanced: true,
  }),
  smallness: between(0, 1e12, 0).meta({
    title: 'Smallness',
    description: 'The weight of values',
    unit: '1/m⁴',
    advanced: true,
  }),
  divertorWeight: between(1e-6, 1000, 0.1).meta({
    title: 'Divertor weight',
    description: 'How much roughness counts in the divertor. Less allows sharper spots there',
    advanced: true,
  }),
});

export interface Penalty extends z.infer<typeof penaltyParameters> {
  /** How many times smoother the image is along the flux surfaces than across. Absent for isotropic smoothing. */
  readonly anisotropy?: number;
}

/** A differential operator at one node, by the factor of each derivative. */
type Operator = Partial<Record<'value' | 'x' | 'y' | 'xx' | 'yy' | 'xy', number>>;

const isotropic: readonly Operator[] = [{ xx: 1 }, { yy: 1 }, { xy: Math.SQRT2 }];

/** L, as [term][node]: the roughness of an image g on the whole grid is |L g|². */
export function roughnessMatrix(vessel: Vessel, mesh: Mesh, penalty: Penalty): SparseMatrix {
  const { grid, setup, flux } = vessel;
  const { anisotropy, flatness, smallness, divertorWeight } = penalty;
  const diffusionAt = flux && anisotropy !== undefined ? fluxDiffusion(vessel, flux, anisotropy) : undefined;
  const others: Operator[] = [
    ...(flatness > 0 ? [{ x: Math.sqrt(flatness) }, { y: Math.sqrt(flatness) }] : []),
    ...(smallness > 0 ? [{ value: Math.sqrt(smallness) }] : []),
  ];
  const operatorsAt = (node: number) => [...(diffusionAt ? [diffusionAt(node)] : isotropic), ...others];
  const count = operatorsAt(0).length;
  const cells = multiplySparseTransposed(mesh.toGrid, new Float64Array(mesh.toGrid.rows).fill(1));
  return sparseFromRows(count * mesh.nodes.length, mesh.toGrid.rows, (term, add) => {
    const unknown = Math.floor(term / count);
    const node = mesh.nodes[unknown];
    const [columns, rows] = grid.size;
    const [column, row] = [node % columns, Math.floor(node / columns)];
    const area = cells[unknown] * grid.spacing[0] * grid.spacing[1];
    const weight = Math.sqrt(area * (isDivertor(setup, positionAt(grid, 1, row)) ? divertorWeight : 1));
    for (const [right, up, factor] of stencilOf(operatorsAt(node)[term % count], grid, mesh, row))
      add(clamp(row + up, 0, rows - 1) * columns + clamp(column + right, 0, columns - 1), weight * factor);
  });
}

type Tap = readonly [right: number, up: number, factor: number];

function stencilOf(operator: Operator, grid: Grid, { coarsen, top }: Mesh, row: number): Tap[] {
  const { value = 0, x = 0, y = 0, xx = 0, yy = 0, xy = 0 } = operator;
  const [stepX, stepY] = grid.spacing;
  const [near, above] = [row > top ? coarsen : 1, row >= top ? coarsen : 1];
  const [west, east] = neighbourFactors(x, xx, near * stepX, near * stepX);
  const [south, north] = neighbourFactors(y, yy, near * stepY, above * stepY);
  const corner = xy / (4 * stepX * stepY);
  return [
    [0, 0, value - west - east - south - north],
    [-near, 0, west],
    [near, 0, east],
    [0, -near, south],
    [0, above, north],
    ...[1, -1].flatMap((right) => [1, -1].map((up): Tap => [right, up, right * up * corner])),
  ];
}

/** What the neighbours at two distances weigh in `first` times the slope plus `second` times the curvature. */
function neighbourFactors(first: number, second: number, before: number, after: number): [number, number] {
  const bend = (2 * second) / (before + after);
  return [(bend - first / 2) / before, (bend + first / 2) / after];
}

/** The share of the mean |∇ψ|² below which smoothing turns isotropic, as it must on the axis and at the X-point. */
const weakField = 0.0025;

/** The divergence of a flow that runs `anisotropy` times faster along the flux surfaces, in a torus. */
function fluxDiffusion({ grid, setup, inside }: Vessel, flux: Float64Array, anisotropy: number) {
  const [slopeX, slopeY] = [slopeAlong(grid, flux, 0), slopeAlong(grid, flux, 1)];
  const steepness = slopeX.map((slope, node) => slope ** 2 + slopeY[node] ** 2);
  const floor = weakField * mean(steepness.filter((_, node) => inside[node])) || 1;
  const extra = mapOver(grid, (_, height, node) =>
    isDivertor(setup, height) ? 0 : (anisotropy - 1) / (steepness[node] + floor),
  );
  const xx = extra.map((factor, node) => 1 + factor * slopeY[node] ** 2);
  const yy = extra.map((factor, node) => 1 + factor * slopeX[node] ** 2);
  const xy = extra.map((factor, node) => -factor * slopeX[node] * slopeY[node]);
  const divergence = (radial: Float64Array, vertical: Float64Array) => {
    const [outward, upward] = [slopeAlong(grid, radial, 0), slopeAlong(grid, vertical, 1)];
    return mapOver(grid, (radius, _, node) => outward[node] + upward[node] + radial[node] / radius);
  };
  const [x, y] = [divergence(xx, xy), divergence(xy, yy)];
  return (node: number): Operator => ({ x: x[node], y: y[node], xx: xx[node], yy: yy[node], xy: 2 * xy[node] });
}

/** Central differences, and one-sided ones on the grid's edge. */
function slopeAlong({ size, spacing }: Grid, values: Float64Array, axis: number): Float64Array {
  const stride = axis === 0 ? 1 : size[0];
  return values.map((_, node) => {
    const index = Math.floor(node / stride) % size[axis];
    const [back, ahead] = [Number(index > 0), Number(index < size[axis] - 1)];
    return (values[node + ahead * stride] - values[node - back * stride]) / ((back + ahead) * spacing[axis]);
  });
}
