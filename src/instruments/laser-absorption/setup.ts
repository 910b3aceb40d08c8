import { z } from 'zod';
import type { Grid } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';

export const valuesSchema = z.enum(['pathIntegrals', 'intensities']);
export const valuesMeta = {
  title: 'Readings',
  labels: { pathIntegrals: 'Path integrals', intensities: 'Intensities' },
};
export const moleFraction = z.number().positive().max(2);

export const laserSetupSchema = z.strictObject({
  values: valuesSchema.meta(valuesMeta),
  absorptionCoefficient: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Absorption',
      description: 'The absorbance of one metre of the pure gas',
      unit: '1/m',
      when: { values: ['intensities'] },
    }),
  ambient: z.number().min(0).max(1).meta({ title: 'Ambient', description: 'The mole fraction outside the grid' }),
  bounds: z.tuple([moleFraction, moleFraction]).meta({
    title: 'Bounds',
    description: 'The least and the most that is plausible',
    accepts: 'two mole fractions above 0, not per cent, such as [0.0003,0.06]',
  }),
  relativeNoise: z
    .number()
    .min(0)
    .max(1)
    .meta({ title: 'Relative noise', description: 'As a fraction of each path integral' }),
  noiseFloor: z.number().min(0).meta({ title: 'Noise floor', unit: 'm' }),
  frameTime: z
    .number()
    .positive()
    .optional()
    .meta({ title: 'Frame time', description: 'From one frame of a run to the next', unit: 's' }),
});

export type LaserSetup = z.infer<typeof laserSetupSchema>;

/** The standard deviation of a path integral, in m. */
export const noiseOf = ({ relativeNoise, noiseFloor }: LaserSetup, integral: number): number =>
  Math.hypot(relativeNoise * integral, noiseFloor);

/** `frames` is absent for a single frame. */
export function concentrationHeader(grid: Grid, { frameTime }: LaserSetup, frames?: number): VolumeHeader {
  return {
    grid,
    lengthUnit: 'm',
    quantity: 'Mole fraction',
    valueUnit: '',
    colourMap: 'Viridis',
    ...(frames && { frames }),
    ...(frames && frameTime && { time: { first: 0, step: frameTime, unit: 's' } }),
  };
}
