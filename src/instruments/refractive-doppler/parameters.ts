import { z } from 'zod';
import { between, count } from '../shared/control-ranges';

const auto = z.literal('auto');

export const rayParameters = z.strictObject({
  iterations: count(1, 2000, 200).meta({ title: 'Most steps', description: 'Noisy data stall after 11 to 25' }),
  nesterov: z.boolean().default(true).meta({ title: 'Momentum', description: 'Nesterov’s' }),
  stall: between(0, 0.9, 0.03).meta({
    title: 'Stall',
    description: 'It stops when five steps lower the misfit by less than this share',
  }),
  relaxation: z
    .union([auto, z.number().positive()])
    .default('auto')
    .meta({ title: 'Relaxation', description: 'The length of a step', advanced: true }),
  rings: z
    .union([auto, z.int().min(3).max(400)])
    .default('auto')
    .meta({ title: 'Rings', description: 'Of the polar grid. Automatic gives square cells', advanced: true }),
  step: between(0.002, 0.2, 0.025).meta({ title: 'Ray step', description: 'As a share of the radius', advanced: true }),
});

export const transportParameters = rayParameters.extend({
  viscosity: between(1e-6, 1, 0.002).meta({ title: 'Viscosity', description: 'More is steadier, and blurs' }),
});

export type LandweberParameters = z.infer<typeof rayParameters> & { readonly viscosity?: number };
