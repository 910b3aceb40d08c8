import { z } from 'zod';
import { between, count } from '../shared/control-ranges';

const broken = { when: { basis: ['discontinuous'] } };
const advanced = true;

export const basisTitles = { discontinuous: 'Discontinuous', spline: 'Spline' };

export const galerkinParameters = z.strictObject({
  basis: z.enum(['discontinuous', 'spline']).default('discontinuous').meta({
    title: 'Basis',
    description: 'The discontinuous one wins where the layers change on the borders of its cells',
    labels: basisTitles,
  }),
  cells: z
    .int()
    .min(1)
    .max(60)
    .optional()
    .meta({ title: 'Cells', description: 'The profile’s intervals: 10 if not set, or 20 for splines' }),
  cellDegree: count(0, 4, 3).meta({ title: 'Cell degree', description: 'Of the profile’s polynomials', ...broken }),
  unknowns: z
    .enum(['diffusion', 'both'])
    .default('diffusion')
    .meta({ title: 'Unknowns', labels: { diffusion: 'Diffusion', both: 'Diffusion and absorption' } }),
  lambda: z
    .union([z.literal('auto'), z.number().positive()])
    .default('auto')
    .meta({
      title: 'Regularisation',
      description: 'λ pulls toward the nominal slab. Automatically, it fits the readings to their noise',
      accepts: 'auto, or a number above 0',
    }),
  lambdaDecay: between(0.01, 1, 1).meta({
    title: 'Its decay',
    description: 'A λ that is given is multiplied by it at each step',
    advanced,
  }),
  weighting: z
    .enum(['relative', 'absolute'])
    .default('relative')
    .meta({ title: 'Weighting', labels: { relative: 'Relative', absolute: 'Absolute' }, advanced }),
  elements: count(2, 400, 40).meta({ title: 'Elements', description: 'The light field’s intervals', advanced }),
  degree: count(1, 5, 3).meta({
    title: 'Degree',
    description: 'Of the light field’s polynomials',
    advanced,
    ...broken,
  }),
  penalty: between(1e-3, 1e8, 1e4).meta({
    title: 'Jump penalty',
    description: 'The paper’s 1 misreads even a uniform slab',
    advanced,
    ...broken,
  }),
  step: z.number().positive().max(1).optional().meta({
    title: 'Step',
    description: 'The share of each Gauss-Newton step: 0.25 if not set, or 1 for splines',
    advanced,
  }),
  iterations: z
    .int()
    .min(0)
    .max(1000)
    .optional()
    .meta({ title: 'Iterations', description: '40 if not set, or 20 for splines', advanced }),
});

export type GalerkinParameters = z.infer<typeof galerkinParameters>;
export type GalerkinSettings = Required<GalerkinParameters>;

const defaults = {
  discontinuous: { cells: 10, step: 0.25, iterations: 40 },
  spline: { cells: 20, step: 1, iterations: 20 },
};

export function withDefaults(parameters: GalerkinParameters): GalerkinSettings {
  const usual = defaults[parameters.basis];
  const { cells = usual.cells, step = usual.step, iterations = usual.iterations } = parameters;
  return { ...parameters, cells, step, iterations };
}
