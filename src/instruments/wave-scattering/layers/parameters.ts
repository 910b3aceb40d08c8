import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';

const rate = (usual: number) => z.number().positive().default(usual);
const ofFit = { when: { tail: ['fit'] }, advanced: true };

export const mostCoefficient = between(1.01, 100, 7).meta({ title: 'Largest c' });

export const layerParameters = z.strictObject({
  tail: z
    .enum(['fit', 'paper', 'given'])
    .default('fit')
    .meta({
      title: 'Tail',
      labels: { fit: 'Fitted to the data', paper: 'From zero, as printed', given: 'Given in the scan' },
    }),
  schedule: z
    .enum(['plain', 'paper'])
    .default('plain')
    .meta({
      title: 'Schedule',
      description: 'Of λ, ε and the inner passes',
      labels: { plain: 'Plain', paper: 'The paper’s' },
    }),
  output: z
    .enum(['coefficient', 'logField'])
    .default('coefficient')
    .meta({ title: 'Output', labels: { coefficient: 'Coefficient c', logField: 'Field at the lowest rate' } }),
  sMax: rate(7.45).meta({ title: 'Highest rate', description: 'Keep it below 1 over the cell size' }),
  sMin: rate(6.7).meta({ title: 'Lowest rate' }),
  layers: count(1, 1000, 15).meta({ title: 'Layers' }),
  cMax: mostCoefficient,
  fitMax: rate(5).meta({ title: 'Fit: highest rate', ...ofFit }),
  fitMin: rate(1).meta({
    title: 'Fit: lowest rate',
    description: 'Low rates carry the depth, and need a long record',
    ...ofFit,
  }),
  fitLayers: count(1, 24, 6).meta({ title: 'Fit: rates', ...ofFit }),
  fitSteps: count(1, 100, 10).meta({ title: 'Fit: steps', ...ofFit }),
  fitDamping: z
    .number()
    .positive()
    .default(1e-5)
    .meta({ title: 'Fit: damping', ...ofFit }),
});

export type LayerParameters = z.infer<typeof layerParameters>;
