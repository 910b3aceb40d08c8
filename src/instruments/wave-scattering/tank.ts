// The wave obeys c · uₜₜ = Δu, with c = 1 outside the grid. It enters at the top of the tank.
import { z } from 'zod';
import { InputError } from '../../model/errors';
import { type Grid, positionAt } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';

export const wallsSchema = z.tuple([z.number(), z.number(), z.number(), z.number()]);
export const wallsMeta = { title: 'Tank', description: 'Left, right, bottom and top' };

export const scatteringSetupSchema = z.strictObject({
  tank: wallsSchema.meta(wallsMeta),
  timeStep: z.number().positive().meta({ title: 'Time step' }),
  pulseFrequency: z.number().positive().meta({ title: 'Pulse frequency ω' }),
});

export type ScatteringSetup = z.infer<typeof scatteringSetupSchema>;

/** The result's grid, continued to the tank's walls. */
export interface Tank {
  readonly grid: Grid;
  readonly cell: number;
  /** The nodes of the whole tank. */
  readonly columns: number;
  readonly rows: number;
  /** The tank's column and row of the grid's first node. */
  readonly left: number;
  readonly bottom: number;
}

/** In cells. */
export const placeTolerance = 0.01;
const leastNodes = 7;
const mostNodes = 400;

export function tankOf(grid: Grid, walls: ScatteringSetup['tank']): Tank {
  const [cell, otherCell] = grid.spacing;
  if (Math.abs(otherCell / cell - 1) > 1e-6) throw new InputError('grid.spacing must give square cells.');
  if (Math.min(...grid.size) < leastNodes)
    throw new InputError(`grid.size must be at least ${leastNodes} along each axis.`);
  const gaps = [0, 1].flatMap((axis) => [
    (positionAt(grid, axis, 0) - walls[2 * axis]) / cell,
    (walls[2 * axis + 1] - positionAt(grid, axis, grid.size[axis] - 1)) / cell,
  ]);
  if (gaps.some((gap) => gap < -placeTolerance || Math.abs(gap - Math.round(gap)) > placeTolerance))
    throw new InputError(
      `The tank [${walls.join(', ')}] must enclose the grid, with each wall a whole number of cells of ${cell} from it.`,
    );
  const [left, right, bottom, top] = gaps.map(Math.round);
  const [columns, rows] = [left + grid.size[0] + right, bottom + grid.size[1] + top];
  if (Math.max(columns, rows) > mostNodes)
    throw new InputError(`The tank has ${columns} × ${rows} nodes. Take at most ${mostNodes} a side.`);
  return { grid, cell, columns, rows, left, bottom };
}

export const nodeCount = ({ grid }: Tank): number => grid.size[0] * grid.size[1];

/** The tank's column and row of one of the grid's nodes. */
export const inTank = ({ grid, left, bottom }: Tank, node: number): [column: number, row: number] => [
  left + (node % grid.size[0]),
  bottom + Math.floor(node / grid.size[0]),
];

/** How many cells a node of the grid lies inside its rim. */
export function depthInGrid({ size: [columns, rows] }: Grid, node: number): number {
  const [column, row] = [node % columns, Math.floor(node / columns)];
  return Math.min(column, row, columns - 1 - column, rows - 1 - row);
}

/** When the pulse reaches a node of the grid in the empty tank. */
export const arrivalAt = (tank: Tank, node: number): number => (tank.rows - 1 - inTank(tank, node)[1]) * tank.cell;

/** Lengths and times share it, since the background's speed is 1. */
export const lengthUnit = 'a.u.';

export const coefficientHeader = (grid: Grid): VolumeHeader => ({
  grid,
  lengthUnit,
  quantity: 'Coefficient c',
  valueUnit: '',
  colourMap: 'Viridis',
});
