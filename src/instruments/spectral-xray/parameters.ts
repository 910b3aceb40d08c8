import { z } from 'zod';
import { InputError } from '../../model/errors';
import { filterSettingsSchema } from '../../xray/settings';
import { between, count } from '../shared/control-ranges';

const regularizerNames = ['laplacian', 'gradient', 'tv', 'splitTv', 'none'] as const;
export type Regularizer = (typeof regularizerNames)[number];

const penalty = { group: 'Penalty' };
const solver = { group: 'Solver', advanced: true };
const forSlices = (setting: z.ZodType) => ({ ...setting.meta(), group: 'Output', when: { output: ['slices'] } });
const { filter, cutoff } = filterSettingsSchema.shape;

const weight = (usual: number, description: string) =>
  between(1e-12, 1e6, usual).meta({ title: 'Penalty weight α', description, ...penalty });

const shared = {
  output: z
    .enum(['projections', 'slices'])
    .default('projections')
    .meta({
      title: 'Output',
      description: 'The mass along every ray, or densities by filtered backprojection of a full set of views',
      labels: { projections: 'Projections, g/cm²', slices: 'Slices, g/cm³' },
      group: 'Output',
    }),
  filter: filter.meta(forSlices(filter)),
  cutoff: cutoff.meta(forSlices(cutoff)),
  regularizers: z
    .array(z.enum(regularizerNames))
    .optional()
    .meta({
      title: 'Penalties',
      description: 'One for each material. By default laplacian, gradient, and tv for the rest',
      accepts: `a list of ${regularizerNames.join(', ')}, such as ["laplacian","gradient","tv"]`,
      ...penalty,
    }),
  weights: z
    .array(z.number().min(0))
    .optional()
    .meta({
      title: 'Weights',
      description: 'One for each material. By default 1, 1, and 100 for the rest',
      accepts: 'a list of numbers from 0, such as [1,1,100]',
      ...penalty,
    }),
  epsilon: between(1e-9, 10, 1e-3).meta({
    title: 'Rounding ε',
    description: 'Below this step, total variation turns quadratic',
    unit: 'g/cm²',
    advanced: true,
    ...penalty,
  }),
  initial: between(-100, 1000, 0).meta({ title: 'Start', unit: 'g/cm²', ...solver }),
  psi: between(0, 1, 1e-4).meta({
    title: 'Least gain ψ',
    description: 'Newton’s steps end when the cost falls by less than this share of the misfit',
    ...solver,
  }),
  firstIterations: count(1, 1000, 50).meta({ title: 'Newton steps', ...solver }),
};

export const gaussNewtonParameters = z.strictObject({
  alpha: weight(0.23, 'More is smoother, and it must be tuned. 0.000001 fits each pixel by itself'),
  ...shared,
});

export const bregmanParameters = z.strictObject({
  alpha: weight(10, 'How smooth the first round is. Any large value ends alike, in more rounds'),
  tolerance: z
    .number()
    .min(0)
    .optional()
    .meta({
      title: 'Misfit to stop at',
      description: 'The mean squared residual, in units of the noise. By default 1 − materials / (2 × bins)',
      ...penalty,
    }),
  nonNegative: z
    .boolean()
    .default(false)
    .meta({ title: 'No negative masses', ...penalty }),
  ...shared,
  innerIterations: count(1, 1000, 3).meta({ title: 'Steps in later rounds', ...solver }),
  iterations: count(1, 1000, 100).meta({ title: 'Most rounds', ...solver }),
  update: z
    .enum(['bregman', 'linearised'])
    .default('bregman')
    .meta({ title: 'Update', description: 'A linearised round is one whole Newton step', ...solver }),
  kappa: between(0, 1, 1e-6).meta({
    title: 'Pull to zero κ',
    description: 'It brings a far start back',
    ...solver,
  }),
  coupling: between(1e-6, 1e6, 1).meta({
    title: 'Coupling',
    description: 'How tightly nonNegative and splitTv hold, relative to the data’s precision',
    ...solver,
  }),
  warmStart: z
    .boolean()
    .default(true)
    .meta({
      title: 'Continue from the last round',
      description: 'Otherwise every round starts afresh, which the paper shows to fail',
      ...solver,
    }),
});

export type SharedParameters = z.infer<typeof gaussNewtonParameters>;
type BregmanParameters = z.infer<typeof bregmanParameters>;

/** All that the solver needs, with nothing left automatic. */
export type FitSettings = Required<Omit<BregmanParameters, 'output' | 'filter' | 'cutoff'>>;

export function bregmanSettings(parameters: BregmanParameters, materials: number, bins: number): FitSettings {
  const { output: _output, filter: _filter, cutoff: _cutoff, ...given } = parameters;
  const listOf = <Entry>(name: string, list: Entry[] | undefined, first: Entry[], rest: Entry) => {
    if (list && list.length !== materials)
      throw new InputError(`${name} lists ${list.length} for ${materials} materials. Give one for each.`);
    return list ?? Array.from({ length: materials }, (_, material) => first[material] ?? rest);
  };
  return {
    ...given,
    // Midway between the misfit of a pixelwise fit, 1 − materials / bins, and that of the truth, 1.
    tolerance: given.tolerance ?? 1 - materials / (2 * bins),
    regularizers: listOf<Regularizer>('regularizers', given.regularizers, ['laplacian', 'gradient'], 'tv'),
    weights: listOf('weights', given.weights, [1, 1], 100),
  };
}

/** The baseline is the first round alone, with no pull to zero. */
export function gaussNewtonSettings(parameters: SharedParameters, materials: number, bins: number): FitSettings {
  if (parameters.regularizers?.includes('splitTv'))
    throw new InputError('splitTv needs the rounds of bregman-materials. Use that method, or tv in regularizers.');
  return bregmanSettings(bregmanParameters.parse({ ...parameters, iterations: 1, kappa: 0 }), materials, bins);
}
