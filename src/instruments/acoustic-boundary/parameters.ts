import { z } from 'zod';
import { between } from '../shared/control-ranges';

export const boundaryParameters = z.strictObject({
  alpha: z.number().positive().default(1e-7).meta({
    title: 'Damping α',
    description: 'Of the controls. Raise it with the noise. Too low a value fails abruptly',
  }),
  beta: z
    .number()
    .positive()
    .default(5e-4)
    .meta({ title: 'Damping β', description: 'Of the image. 0.003 suits partial data' }),
  harmonics: z
    .enum(['ring', 'paper'])
    .default('ring')
    .meta({ title: 'Harmonics', labels: { ring: 'Ring of poles', paper: 'The paper’s poles' } }),
  poleCount: z
    .union([z.literal('auto'), z.int().min(1).max(24)])
    .default('auto')
    .meta({ title: 'Poles', description: 'Automatic is 12 on the ring, or the paper’s 5' }),
  poleRadius: between(1.1, 4, 2).meta({
    title: 'Pole radius',
    description: 'In half diagonals of the tank',
    when: { harmonics: ['ring'] },
    advanced: true,
  }),
  grading: between(0, 1, 0.5).meta({ title: 'Grading', description: '0 trusts all orders alike', advanced: true }),
  solver: z.enum(['auto', 'direct', 'iterative']).default('auto').meta({
    title: 'Solver',
    description: 'Automatic is direct where the memory allows. Iterative is much slower',
    advanced: true,
  }),
});

export type BoundaryParameters = z.infer<typeof boundaryParameters>;
