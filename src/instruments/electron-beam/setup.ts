import { z } from 'zod';
import { clamp } from '../../math/scalar';
import { circle, type PlanePoint } from '../../model/drawing';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { radians } from '../../xray/geometry';
import { completeGrid } from '../shared/plane-grid';

const positive = z.number().positive();

export const beamSetupSchema = z.strictObject({
  sourceRadius: positive.meta({ title: 'Radius of the target', unit: 'mm' }),
  detectorRadius: positive.meta({ title: 'Radius of the detectors', unit: 'mm' }),
  detectorArea: positive.meta({ title: 'Area of a detector', unit: 'mm²' }),
  peakWidth: z.number().min(0).default(0.5).meta({
    title: 'Peak width',
    description: 'The photopeak’s deviation is this times the root of the energy in keV',
  }),
  readoutMean: z.number().default(0).meta({ title: 'Readout offset', unit: 'keV' }),
  readoutSigma: z.number().min(0).default(0).meta({ title: 'Readout noise', unit: 'keV' }),
  materials: z.tuple([z.string(), z.string()]).meta({
    title: 'Metal and liquid',
    accepts: 'two names, the stronger absorber first, such as ["Ti","water"]',
  }),
  pipe: z
    .strictObject({
      centre: z.tuple([z.number(), z.number()]).default([0, 0]),
      innerRadius: positive,
      outerRadius: positive,
    })
    .refine(({ innerRadius, outerRadius }) => innerRadius <= outerRadius)
    .meta({
      title: 'Pipe',
      accepts: 'its middle and two rising radii in mm, such as {"centre":[0,0],"innerRadius":41.4,"outerRadius":44.45}',
    }),
  frameInterval: positive.default(1).meta({ title: 'Time between frames', unit: 'ms' }),
});

export type BeamSetup = z.infer<typeof beamSetupSchema>;
export type Pipe = BeamSetup['pipe'];

export const onArc = (radius: number, degrees: number): PlanePoint => [
  radius * Math.cos(radians(degrees)),
  radius * Math.sin(radians(degrees)),
];

export const wallsOf = ({ centre, innerRadius, outerRadius }: Pipe): PlanePoint[][] => [
  circle(innerRadius, centre),
  circle(outerRadius, centre),
];

export interface Ray {
  readonly from: PlanePoint;
  readonly to: PlanePoint;
  /** The photons that reach the detector, for one photon per cm² at 1 m from the source (83). */
  readonly gain: number;
}

/** As [source][detector]. Detectors face the origin. */
export function raysOf(setup: BeamSetup, sourceAngles: Iterable<number>, detectorAngles: Iterable<number>): Ray[] {
  const detectors = Array.from(detectorAngles, (angle) => onArc(setup.detectorRadius, angle));
  return [...sourceAngles].flatMap((angle) => {
    const from = onArc(setup.sourceRadius, angle);
    return detectors.map((to) => {
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      const cosine = ((to[0] - from[0]) * to[0] + (to[1] - from[1]) * to[1]) / (length * setup.detectorRadius);
      // Where the arcs overlap, a detector may lie on the very spot.
      const isLit = cosine > 0 && length ** 2 > setup.detectorArea;
      return { from, to, gain: isLit ? (setup.detectorArea / 100) * (1000 / length) ** 2 * cosine : 0 };
    });
  });
}

const mostDefaultPixels = 192;
const mostPixels = 512 ** 2;
/** The default field is so much wider than the pipe. */
const margin = 1.0125;

/** What is not given comes from a square about the pipe, with a pixel for each detector. */
export function pipeGrid({ centre, outerRadius }: Pipe, detectors: number, given: Partial<Grid> = {}): Grid {
  const count = clamp(detectors, 16, mostDefaultPixels);
  const step = (2 * margin * outerRadius) / count;
  const grid = completeGrid(given, { size: [count, count], spacing: [step, step], centre }, mostPixels);
  const { size, spacing } = grid;
  const cuts = (axis: number) =>
    Math.abs(grid.centre[axis] - centre[axis]) + outerRadius > ((size[axis] + 1) * spacing[axis]) / 2;
  if (cuts(0) || cuts(1))
    throw new InputError(
      `The grid must hold the whole pipe, which is ${2 * outerRadius} mm wide. Raise grid.size or grid.spacing.`,
    );
  return grid;
}

/** `frames` is absent for a single sweep. */
export function fractionsHeader({ pipe, frameInterval }: BeamSetup, grid: Grid, frames?: number): VolumeHeader {
  return {
    grid,
    lengthUnit: 'mm',
    quantity: 'Volume fraction',
    valueUnit: '',
    channels: ['Metal', 'Liquid'],
    outlines: wallsOf(pipe),
    ...(frames && { frames, time: { first: 0, step: frameInterval, unit: 'ms' } }),
  };
}
