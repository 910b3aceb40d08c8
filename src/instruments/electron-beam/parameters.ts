import { z } from 'zod';
import { between, count } from '../shared/control-ranges';

const weight = (title: string, description: string) =>
  z
    .number()
    .min(0)
    .optional()
    .meta({ title, description: `${description}. By default it follows the noise`, group: 'Penalty' });

export const poissonParameters = z.strictObject({
  liquidSmoothing: weight('Liquid smoothing', 'More gives flatter liquid, and loses small bubbles'),
  delta: between(1e-6, 10, 0.005).meta({
    title: 'Edge δ',
    description: 'Steps between pixels above this are kept as edges',
    group: 'Penalty',
    advanced: true,
  }),
  iterations: count(1, 100_000, 500).meta({ title: 'Iterations', group: 'Solver' }),
  momentum: z.boolean().default(true).meta({ title: 'Momentum', group: 'Solver', advanced: true }),
});

export const fractionParameters = z.strictObject({
  metalSmoothing: weight('Metal smoothing', 'More gives flatter metal'),
  metalSparsity: weight(
    'Metal sparsity',
    'Too much never lets a rod appear, and with 0 thin metal replaces the liquid',
  ),
  ...poissonParameters.shape,
  projection: z
    .enum(['twoDirection', 'closest', 'box'])
    .default('twoDirection')
    .meta({
      title: 'Constraint',
      description: 'How metal and liquid are kept from filling more than a pixel',
      labels: { twoDirection: 'Metal first', closest: 'Nearest point', box: 'Each by itself' },
      group: 'Solver',
    }),
  modeShift: between(0, 2, 0.8).meta({
    title: 'Mode shift',
    description: 'How far the Gaussian moves toward the peak of the true distribution',
    group: 'Solver',
    advanced: true,
  }),
});

export type PoissonParameters = z.infer<typeof poissonParameters>;
export type FractionParameters = z.infer<typeof fractionParameters>;
export type Weights = Required<Pick<FractionParameters, 'metalSmoothing' | 'liquidSmoothing' | 'metalSparsity'>>;

/** The baseline has no metal, and so no constraint on a sum. */
export type FitSettings = Weights & ((PoissonParameters & { projection?: undefined }) | FractionParameters);
