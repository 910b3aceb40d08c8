// The membrane obeys uₜₜ − Δu = F(u, ∇u) + a(x, y, t) · u · Ẇ(t), in units in which waves have the speed 1.
import { z } from 'zod';
import { addScaled } from '../../math/vectors';
import type { Grid } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { mapOver } from '../shared/plane-grid';

/** In the order of `data.value`. */
export const sides = ['left', 'right', 'bottom', 'top'] as const;
export type Side = (typeof sides)[number];

const power = z.int().min(0).max(20);

export const couplingSchema = z.array(z.tuple([z.number(), power, power, power]));
export const couplingMeta = {
  title: 'Noise coupling',
  description: 'Rows [c, i, j, k] of a = Σ c · xⁱ · yʲ · tᵏ',
  accepts: 'a list such as [[10,1,1,2]]',
};

export const membraneSetupSchema = z.strictObject({
  timeStep: z.number().positive().meta({ title: 'Time step' }),
  nonlinearity: z
    .strictObject({ root: z.number(), exponential: z.number(), gradient: z.number(), cap: z.number() })
    .partial()
    .default({})
    .meta({
      title: 'Nonlinearity',
      description: 'F = min(cap, root · √(1 + u²) + exponential · eᵘ + gradient · |∇u|)',
    }),
  noiseCoupling: couplingSchema.default([]).meta(couplingMeta),
  slopeSides: z
    .array(z.enum(sides))
    .min(1)
    .refine((named) => new Set(named).size === named.length, 'Name each side once')
    .meta({ title: 'Sides with slopes', accepts: 'a list such as ["left","right","top"]' }),
});

export type MembraneSetup = z.infer<typeof membraneSetupSchema>;

/** Keeps eᵘ finite. */
const mostExponent = 50;

/** Writes F at the inner nodes of one picture of the membrane, with central differences for ∇u. */
export function fillForce(
  force: Float64Array,
  heights: Float64Array,
  grid: Grid,
  { nonlinearity }: MembraneSetup,
): void {
  const { root = 0, exponential = 0, gradient = 0, cap = Number.POSITIVE_INFINITY } = nonlinearity;
  const [columns, rows] = grid.size;
  const [perX, perY] = grid.spacing.map((step) => 0.5 / step);
  for (let row = 1; row < rows - 1; row++) {
    for (let at = row * columns + 1; at < (row + 1) * columns - 1; at++) {
      const height = heights[at];
      const slopeX = perX * (heights[at + 1] - heights[at - 1]);
      const slopeY = perY * (heights[at + columns] - heights[at - columns]);
      const growth = exponential && exponential * Math.exp(Math.min(height, mostExponent));
      const steepness = gradient * Math.sqrt(slopeX * slopeX + slopeY * slopeY);
      force[at] = Math.min(cap, root * Math.sqrt(1 + height * height) + growth + steepness);
    }
  }
}

/** Gives a on the grid at any time. Each call writes over the array of the last. */
export function couplingOn(grid: Grid, { noiseCoupling }: MembraneSetup): (time: number) => Float64Array {
  const maps = noiseCoupling.map(([factor, ofX, ofY]) => mapOver(grid, (x, y) => factor * x ** ofX * y ** ofY));
  const coupling = new Float64Array(grid.size[0] * grid.size[1]);
  return (time) => {
    coupling.fill(0);
    for (const [term, map] of maps.entries()) addScaled(coupling, time ** noiseCoupling[term][3], map);
    return coupling;
  };
}

export interface RimNode {
  readonly column: number;
  readonly row: number;
  /** The steps of column and row that lead inward. */
  readonly inward: readonly [number, number];
  /** The grid's spacing in that direction. */
  readonly depth: number;
}

export const inwardOf = { left: [1, 0], right: [-1, 0], bottom: [0, 1], top: [0, -1] } as const;

/** The sensors of some sides in turn, each side by rising coordinate and with both its corners. */
export function rimNodes({ size: [columns, rows], spacing }: Grid, chosen: readonly Side[]): RimNode[] {
  return chosen.flatMap((side) => {
    const inward = inwardOf[side];
    const isUpright = inward[0] !== 0;
    return Array.from({ length: isUpright ? rows : columns }, (_, index) => ({
      column: isUpright ? (side === 'left' ? 0 : columns - 1) : index,
      row: isUpright ? index : side === 'bottom' ? 0 : rows - 1,
      inward,
      depth: spacing[isUpright ? 0 : 1],
    }));
  });
}

export const lengthUnit = 'a.u.';

export const shapeHeader = (grid: Grid): VolumeHeader => ({
  grid,
  lengthUnit,
  quantity: 'Starting height',
  valueUnit: '',
  colourMap: 'Blue to red',
});
