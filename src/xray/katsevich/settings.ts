import { z } from 'zod';

const group = 'Filter';

export const katsevichSettingsSchema = z.strictObject({
  apodization: z
    .enum(['none', 'hann'])
    .default('none')
    .meta({ title: 'Apodization', description: 'Hann is less noisy, and less sharp', group }),
  derivative: z
    .enum(['chain', 'direct'])
    .default('chain')
    .meta({
      title: 'Derivative',
      description: 'The chain rule is sharper. The direct difference blurs by the step between views',
      labels: { chain: 'Chain rule' },
      group,
      advanced: true,
    }),
  backprojection: z
    .enum(['piInterval', 'window'])
    .default('piInterval')
    .meta({
      title: 'Backprojection',
      description: 'Ends each voxel’s views between two angles, or at a soft edge on the detector',
      labels: { piInterval: 'π-interval', window: 'Tam-Danielsson window' },
      group,
      advanced: true,
    }),
  windowSmoothing: z
    .number()
    .min(0.01)
    .max(8)
    .default(0.125)
    .meta({
      title: 'Window smoothing',
      description: 'Half the width of the soft edge',
      unit: 'rows',
      when: { backprojection: ['window'] },
      group,
      advanced: true,
    }),
  halfPixelShift: z
    .boolean()
    .default(true)
    .meta({
      title: 'Half-pixel shift',
      description: 'Filters back onto the detector’s own columns. Without it the result is less sharp',
      when: { derivative: ['chain'] },
      group,
      advanced: true,
    }),
  kappaLines: z.int().min(3).max(32_769).optional().meta({
    title: 'κ-lines',
    description: 'The slanted lines along which a view is filtered. Twice the rows, if not given',
    group,
    advanced: true,
  }),
  fovRadius: z.number().positive().optional().meta({
    title: 'Field radius',
    description: 'It must hold the object. A smaller field allows a larger pitch',
    unit: 'mm',
    group,
    advanced: true,
  }),
});

export type KatsevichSettings = z.infer<typeof katsevichSettingsSchema>;
