import { z } from 'zod';

const group = 'Filter';

export const arcSettingsSchema = z.strictObject({
  weighting: z.enum(['arc', 'noo', 'parker']).default('arc').meta({
    title: 'Weighting',
    description: 'Arc and Noo are exact inside the arc. Parker needs half a turn plus the fan',
    group,
  }),
  derivative: z
    .enum(['centred', 'midpoint'])
    .default('centred')
    .meta({
      title: 'Derivative',
      description: 'Midpoint is sharper and noisier. It pays when the detector is no finer than the grid',
      when: { weighting: ['arc', 'noo'] },
      group,
    }),
  taper: z
    .number()
    .min(0.1)
    .max(90)
    .default(10)
    .meta({
      title: 'Taper',
      description: 'The angle over which the weights rise at each end of the arc',
      unit: '°',
      when: { weighting: ['noo'] },
      group,
      advanced: true,
    }),
});

export type ArcSettings = z.infer<typeof arcSettingsSchema>;
