import { z } from 'zod';
import { type Grid, positionAt, type Triple } from '../../model/grid';

const positive = (title: string) => z.number().positive().meta({ title });

export const pointSchema = z.tuple([z.number(), z.number(), z.number()]);

export const dropletSetupSchema = z.strictObject({
  soundSpeed: positive('Sound speed c₀'),
  dropletSpeed: positive('Speed in the droplet c₁'),
  dropletRadius: positive('Droplet radius'),
  receiver: pointSchema.meta({ title: 'Receiver' }),
  recordStart: z.number().min(0).meta({ title: 'Record start', description: 'From the source’s trigger' }),
  timeStep: positive('Time step'),
  sourceDuration: positive('Source duration'),
});

export type DropletSetup = z.infer<typeof dropletSetupSchema>;

export type Droplet = Pick<DropletSetup, 'soundSpeed' | 'dropletSpeed' | 'dropletRadius'>;

/** Any consistent units serve. */
export const unit = 'a.u.';

/** P: the droplet's lines are its half-integer harmonics, and so are orthogonal over it. */
export const windowOf = ({ dropletRadius, dropletSpeed }: Droplet): number => (2 * dropletRadius) / dropletSpeed;

/** μ, for modes counted from 0. */
export const rootOf = (mode: number): number => (mode + 0.5) * Math.PI;

/** The angular frequency of a mode. */
export const lineOf = ({ dropletRadius, dropletSpeed }: Droplet, mode: number): number =>
  (rootOf(mode) * dropletSpeed) / dropletRadius;

export const indicesOfNode = ({ size: [columns, rows] }: Grid, node: number): Triple => [
  node % columns,
  Math.floor(node / columns) % rows,
  Math.floor(node / (columns * rows)),
];

export function placeOfNode(grid: Grid, node: number): Triple {
  const [column, row, slice] = indicesOfNode(grid, node);
  return [positionAt(grid, 0, column), positionAt(grid, 1, row), positionAt(grid, 2, slice)];
}

export const distanceBetween = (a: Triple, b: Triple): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

const halfExtents = ({ size, spacing }: Grid) => size.map((count, axis) => ((count - 1) * spacing[axis]) / 2);

/** From a point to the raster's farthest corner. */
export const farthestFrom = (point: Triple, grid: Grid): number =>
  Math.hypot(...halfExtents(grid).map((half, axis) => half + Math.abs(point[axis] - grid.centre[axis])));

/** γ (T̃ + P): how much a real droplet's ringing has faded by the window's end, as it radiates. The method ignores that. */
export const fadingOf = (setup: DropletSetup): number =>
  (setup.dropletSpeed / setup.dropletRadius) *
  Math.atanh(setup.dropletSpeed / setup.soundSpeed) *
  (setup.recordStart + windowOf(setup));

const mostFading = 0.05;

export function timingWarnings(setup: DropletSetup, grid: Grid): string[] {
  const { soundSpeed, sourceDuration, recordStart, receiver } = setup;
  const silentAtNodes = sourceDuration + (2 * Math.hypot(...halfExtents(grid))) / soundSpeed;
  const silentAtReceiver = silentAtNodes + farthestFrom(receiver, grid) / soundSpeed;
  const warnings: string[] = [];
  if (silentAtNodes > windowOf(setup))
    warnings.push(
      `The sound may last until ${silentAtNodes.toPrecision(3)}, beyond the window, and then folds back. Take a slower droplet.`,
    );
  if (recordStart < silentAtReceiver)
    warnings.push(
      `The record starts before the sound has surely passed. Start it at ${silentAtReceiver.toPrecision(3)} or later.`,
    );
  if (fadingOf(setup) > mostFading)
    warnings.push(
      `The ringing fades by ${fadingOf(setup).toPrecision(2)} nepers, which the method ignores. Take a smaller, slower droplet.`,
    );
  return warnings;
}
