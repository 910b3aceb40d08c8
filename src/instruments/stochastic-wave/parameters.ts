import { z } from 'zod';
import { between, count } from '../shared/control-ranges';

export const optimizers = ['cg', 'adam'] as const;
export const optimizerLabels = { cg: 'Conjugate gradients', adam: 'Adam' };

export const carlemanParameters = z.strictObject({
  kappa: between(1e-12, 1e3, 1e-4).meta({ title: 'Smoothing κ', description: 'Raise it for rough or noisy data' }),
  iterations: count(1, 100, 5).meta({ title: 'Iterations', description: 'Of the fixed point' }),
  paths: count(0, 200, 4).meta({
    title: 'Drawn paths',
    description: 'For a scan without recorded kicks. 0 leaves the shaking out, and is as accurate',
  }),
  optimizer: z.enum(optimizers).default('cg').meta({ title: 'Optimiser', labels: optimizerLabels }),
  steps: count(1, 100_000, 60).meta({ title: 'Inner steps', description: 'Adam needs about 12 000' }),
  learningRate: z
    .number()
    .positive()
    .default(0.01)
    .meta({ title: 'Learning rate', when: { optimizer: ['adam'] } }),
  carlemanLambda: between(0, 20, 0.2).meta({ title: 'Carleman λ', advanced: true }),
  timeWeight: between(0, 10, 0.25).meta({ title: 'Time weight c₀', advanced: true }),
  seed: count(0, 2 ** 32 - 1, 0).meta({ title: 'Seed', description: 'Of the drawn paths', advanced: true }),
});

export type CarlemanParameters = z.infer<typeof carlemanParameters>;
