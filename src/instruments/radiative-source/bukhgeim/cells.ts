import type { Grid } from '../../../model/grid';
import { mapOver } from '../../shared/plane-grid';
import { type Hull, isInHull, pairsOf } from '../hull';

/** The square cells that the method works on: those over the unit disc, and a border of one. */
export interface Cells {
  readonly grid: Grid;
  /** For each cell, 1 if it lies safely within the hull. */
  readonly isInside: Float64Array;
  /** Those cells, and their centres as pairs. */
  readonly inside: readonly number[];
  readonly centres: Float64Array;
}

export function cellsOf(hull: Hull, across: number): Cells {
  const [side, step] = [across + 2, 2 / across];
  const grid = { size: [side, side], spacing: [step, step], centre: [0, 0] };
  const isInside = mapOver(grid, (x, y) => Number(isInHull(hull, x, y, step / 10)));
  const inside = [...isInside.keys()].filter((cell) => isInside[cell]);
  const placeOf = (cell: number) =>
    [cell % side, Math.floor(cell / side)].map((index) => (index - (side - 1) / 2) * step);
  return { grid, isInside, inside, centres: pairsOf(inside.length, (index) => placeOf(inside[index])) };
}

/** ∂ = (∂x − i ∂y) / 2 of pairs on all cells: central differences, one-sided beside the edge, and 0 outside. */
export function complexSlope({ grid, isInside, inside }: Cells, pairs: Float64Array): Float64Array {
  const [side] = grid.size;
  const slopeAt = (cell: number, stride: number, part: number) => {
    const ahead = isInside[cell + stride];
    const behind = isInside[cell - stride];
    return (
      (pairs[2 * (cell + ahead * stride) + part] - pairs[2 * (cell - behind * stride) + part]) /
      (Math.max(1, ahead + behind) * grid.spacing[0])
    );
  };
  const slope = new Float64Array(pairs.length);
  for (const cell of inside) {
    slope[2 * cell] = (slopeAt(cell, 1, 0) + slopeAt(cell, side, 1)) / 2;
    slope[2 * cell + 1] = (slopeAt(cell, 1, 1) - slopeAt(cell, side, 0)) / 2;
  }
  return slope;
}
