import { type SparseMatrix, sparseFromRows } from '../../../math/sparse';
import { InputError } from '../../../model/errors';
import { positionsAlong } from '../../shared/plane-grid';
import { spreadBilinearly } from '../chords';
import { isDivertor, type Vessel } from '../vessel';

/** The unknowns of a grid that is fine in the divertor and coarser above it (Ingesson 2000, 2.2). */
export interface Mesh {
  readonly coarsen: number;
  /** The first row of the coarse part. */
  readonly top: number;
  /** The grid node of each unknown, rising. */
  readonly nodes: readonly number[];
  /** P, as [node][unknown]. */
  readonly toGrid: SparseMatrix;
}

export function checkCoarsening({ grid }: Vessel, coarsen: number): void {
  const suits = (factor: number) => grid.size.every((count) => (count - 1) % factor === 0 && count > 3 * factor);
  if (suits(coarsen)) return;
  const factors = [1, 2, 3, 4, 5, 6, 7, 8].filter(suits);
  throw new InputError(
    `coarsen must divide each of the grid’s sizes less 1. For ${grid.size.join(' × ')}, take ${factors.join(' or ')}.`,
  );
}

export function meshOf({ grid, setup, inside }: Vessel, coarsen: number): Mesh {
  const [columns] = grid.size;
  const divertorRows = positionsAlong(grid, 1).filter((height) => isDivertor(setup, height)).length;
  const top = coarsen * Math.ceil(Math.max(divertorRows - 1, 0) / coarsen);
  const placeOf = (node: number) => [node % columns, Math.floor(node / columns)];
  const isActual = (node: number) => node < top * columns || placeOf(node).every((index) => index % coarsen === 0);
  const nodes = [...inside.keys()].filter((node) => inside[node] && isActual(node));
  const unknownAt = new Map(nodes.map((node, unknown) => [node, unknown]));
  const lattice = grid.size.map((count) => (count - 1) / coarsen + 1);
  const toGrid = sparseFromRows(inside.length, nodes.length, (node, add) => {
    const addNode = (actual: number, weight: number) => {
      const unknown = unknownAt.get(actual);
      if (unknown !== undefined) add(unknown, weight);
    };
    const addCorner = (corner: number, weight: number) =>
      addNode(coarsen * (Math.floor(corner / lattice[0]) * columns + (corner % lattice[0])), weight);
    const [column, row] = placeOf(node);
    if (isActual(node)) addNode(node, 1);
    else spreadBilinearly(addCorner, lattice, column / coarsen, row / coarsen, 1);
  });
  return { coarsen, top, nodes, toGrid };
}
