import { z } from 'zod';

export const plasmaSetupSchema = z.strictObject({
  centre: z.tuple([z.number().positive(), z.number()]).meta({
    title: 'Magnetic axis',
    description: 'Its major radius R and its height Z',
    accepts: 'two numbers in m, such as [2.95,0.4]',
    unit: 'm',
  }),
  radius: z.number().positive().meta({ title: 'Minor radius', unit: 'm' }),
  elongation: z.number().positive().meta({ title: 'Elongation', description: 'The plasma’s height over its width' }),
  divertorTop: z.number().optional().meta({
    title: 'Divertor top',
    description: 'Everything at or below this height is the divertor',
    unit: 'm',
  }),
  frameTime: z.number().positive().optional().meta({
    title: 'Frame time',
    description: 'From one frame of a run to the next',
    unit: 'ms',
  }),
});

export type PlasmaSetup = z.infer<typeof plasmaSetupSchema>;
