import { z } from 'zod';

const withPursuit = { unfolding: ['omp'] };

export const sharedParameters = z.strictObject({
  unfolding: z
    .enum(['omp', 'unlimited', 'none'])
    .default('omp')
    .meta({
      title: 'Unfolding',
      description: 'How the wraps are found. Unlimited sampling needs setup.threshold, and suits clean, steep data',
      labels: { omp: 'Matching pursuit', unlimited: 'Unlimited sampling' },
    }),
  tolerance: z.number().min(0.05).max(1).default(0.4).meta({
    title: 'Tolerance',
    description: 'The smallest jump that is sought, as a share of the converter’s range',
    when: withPursuit,
  }),
  snap: z.boolean().default(false).meta({
    title: 'Snap jumps',
    description: 'Rounds them to whole folds. It removes drift on clean data, but spoils the repair of outliers',
    when: withPursuit,
  }),
  order: z
    .int()
    .min(1)
    .max(6)
    .default(2)
    .meta({
      title: 'Order',
      description: 'Of the differences; 1 is plain unwrapping',
      when: { unfolding: ['unlimited'] },
    }),
  window: z.enum(['cosine', 'ramp']).default('cosine').meta({ title: 'Window' }),
  clip: z.boolean().default(false).meta({
    title: 'As if clipped',
    description: 'For comparison: what an ordinary converter of the same range would have given',
  }),
});

export const fourierParameters = sharedParameters.extend({
  padding: z.int().min(1).max(8).default(2).meta({
    title: 'Padding',
    description: 'Refines the step in frequency. The paper’s 1 cups the image',
  }),
});

export type SharedParameters = z.infer<typeof sharedParameters>;
