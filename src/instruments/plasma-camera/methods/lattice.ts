// A lattice in projection space, and the images that its points project back to (Ingesson 2000, 3.3).
import { z } from 'zod';
import { type SparseMatrix, sparseFromRows } from '../../../math/sparse';
import { positionAt } from '../../../model/grid';
import { count } from '../../shared/control-ranges';
import { spreadBilinearly } from '../chords';
import type { Vessel } from '../vessel';

export const latticeParameters = z.strictObject({
  offsets: count(3, 101, 41).meta({ title: 'Offsets', description: 'Lattice points along p, across the vessel' }),
  latticeAngles: count(2, 32, 12).meta({ title: 'Angles', description: 'Lattice points along ξ, over 180°' }),
});

/** Its points are stored as [angle][offset]. */
export interface Lattice {
  readonly offsets: number;
  readonly angles: number;
  /** p runs from minus this to plus this, in m. */
  readonly reach: number;
  readonly offsetStep: number;
  readonly angleStep: number;
}

export function latticeOf(
  { wall, setup }: Vessel,
  { offsets, latticeAngles }: z.infer<typeof latticeParameters>,
): Lattice {
  const reach = Math.max(
    ...wall.map(([radius, height]) => Math.hypot(radius - setup.centre[0], height - setup.centre[1])),
  );
  return {
    offsets,
    angles: latticeAngles,
    reach,
    offsetStep: (2 * reach) / (offsets - 1),
    angleStep: Math.PI / latticeAngles,
  };
}

const midpointsPerStep = 8;

/** B, as [node][lattice point]: each point's bilinear pyramid, integrated along each node's curve p(ξ). */
export function backprojector({ grid, setup, inside }: Vessel, lattice: Lattice): SparseMatrix {
  const { offsets, angles, reach, offsetStep, angleStep } = lattice;
  const points = angles * offsets;
  const rows = Float64Array.from({ length: angles * midpointsPerStep }, (_, index) => (index + 0.5) / midpointsPerStep);
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) => rows.map((row) => wave(row * angleStep)));
  const size = [offsets, angles + 1];
  return sparseFromRows(inside.length, points, (node, add) => {
    if (!inside[node]) return;
    const x = positionAt(grid, 0, node % grid.size[0]) - setup.centre[0];
    const y = positionAt(grid, 1, Math.floor(node / grid.size[0])) - setup.centre[1];
    // The row at ξ = π is the first row, with p reversed.
    const addWrapped = (point: number, weight: number) =>
      add(point < points ? point : points + offsets - 1 - point, weight);
    for (let index = 0; index < rows.length; index++) {
      const column = (y * cosines[index] - x * sines[index] + reach) / offsetStep;
      spreadBilinearly(addWrapped, size, column, rows[index], angleStep / midpointsPerStep);
    }
  });
}
