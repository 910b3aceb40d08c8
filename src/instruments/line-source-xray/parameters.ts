import { z } from 'zod';
import type { Grid } from '../../model/grid';
import { between, count } from '../shared/control-ranges';

export const cleaningParameters = z.strictObject({
  threshold: between(0, 1, 0.2).meta({
    title: 'Threshold',
    description: 'What is fainter than this share of the strongest value becomes 0',
    group: 'Cleaning',
  }),
  smoothing: z
    .int()
    .min(1)
    .max(99)
    .refine((width) => width % 2 === 1)
    .optional()
    .meta({
      title: 'Smoothing',
      description: 'The width of a running mean. By default about a 22nd of the image',
      accepts: 'an odd number from 1 to 99',
      unit: 'nodes',
      group: 'Cleaning',
    }),
});

export const defaultSmoothing = ({ size }: Grid): number => 2 * Math.floor(Math.max(...size) / 44) + 1;

const solver = { group: 'Solver' };

export const pdeParameters = cleaningParameters.extend({
  terms: count(2, 40, 24).meta({
    title: 'Terms',
    description: 'Functions along the rail. Too few leave ripples',
    ...solver,
  }),
  epsilon1: between(0, 1e4, 0).meta({
    title: 'Weight of values ε₁',
    description: 'It pulls the image toward 0',
    ...solver,
  }),
  epsilon2: between(0, 1e4, 0.003).meta({ title: 'Weight of slopes ε₂', description: 'More is smoother', ...solver }),
  scheme: z
    .enum(['centred', 'forward'])
    .default('centred')
    .meta({ title: 'Differences', description: 'The paper’s forward differences smear along a diagonal', ...solver }),
  tolerance: between(1e-14, 0.5, 1e-5).meta({
    title: 'Tolerance',
    description: 'The share of the first residual to stop at',
    advanced: true,
    ...solver,
  }),
  iterations: count(1, 100_000, 3000).meta({ title: 'Most iterations', advanced: true, ...solver }),
});

export type CleaningParameters = z.infer<typeof cleaningParameters>;
export type PdeParameters = z.infer<typeof pdeParameters>;
