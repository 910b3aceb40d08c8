import { z } from 'zod';
import type { Grid } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { completeGrid } from '../shared/plane-grid';

export const slabSetupSchema = z.strictObject({
  length: z.number().positive().meta({ title: 'Thickness', unit: 'mm' }),
  diffusion: z.number().positive().meta({
    title: 'Nominal diffusion',
    description: 'D₀: the start, and what the penalty pulls toward',
    unit: 'mm',
  }),
  absorption: z.number().min(0).meta({ title: 'Nominal absorption', unit: '1/mm' }),
  sourcePower: z.number().positive().meta({ title: 'Source power', description: 'In the unit of the readings' }),
  sourceWidth: z
    .number()
    .positive()
    .meta({ title: 'Source width', description: 'The deviation of its Gaussian', unit: 'mm' }),
  noise: z
    .number()
    .min(0)
    .max(0.5)
    .meta({ title: 'Noise', description: 'The deviation of a reading, as a fraction of it' }),
});

export type SlabSetup = z.infer<typeof slabSetupSchema>;

const usualSamples = 200;
const mostSamples = 100_000;

export function depthHeader({ length }: SlabSetup, given: Partial<Grid> = {}, hasAbsorption = false): VolumeHeader {
  const grid = completeGrid(
    given,
    { size: [usualSamples], spacing: [length / usualSamples], centre: [length / 2] },
    mostSamples,
  );
  const common = { grid, lengthUnit: 'mm', profile: { title: 'Depth' } };
  if (!hasAbsorption) return { ...common, quantity: 'Diffusion coefficient', valueUnit: 'mm' };
  return { ...common, quantity: 'Coefficient', valueUnit: '', channels: ['Diffusion (mm)', 'Absorption (1/mm)'] };
}
