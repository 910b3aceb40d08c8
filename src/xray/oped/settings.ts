import { z } from 'zod';

const group = 'Expansion';

export const opedSettingsSchema = z.strictObject({
  variant: z.enum(['fast', 'exact']).default('fast').meta({
    title: 'Variant',
    description: 'Exact sums the whole series in every pixel, which takes hundreds of times as long',
    group,
  }),
  degree: z.int().min(0).optional().meta({
    title: 'Degree',
    description: 'Lower is smoother, with some ringing. The highest that the rays allow, if not given',
    group,
  }),
  oversampling: z
    .int()
    .min(1)
    .max(16)
    .default(1)
    .meta({
      title: 'Oversampling',
      description: 'With 8, fast comes close to exact',
      when: { variant: ['fast'] },
      group,
    }),
  nodeType: z.int().min(1).max(2).default(1).meta({
    title: 'Node type',
    description: 'The Chebyshev nodes, of type 1 or 2, that equally spaced columns are resampled to',
    group,
    advanced: true,
  }),
  radius: z.number().positive().optional().meta({
    title: 'Disc radius',
    description: 'It must hold the object. As far as every view sees, if not given',
    unit: 'mm',
    group,
    advanced: true,
  }),
});

export type OpedSettings = z.infer<typeof opedSettingsSchema>;
