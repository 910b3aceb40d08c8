import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';
import { pointSchema } from '../droplet';

/** amplitude · exp(−|x − centre|² / size²) · a tone under a sin⁴ window. `from` and `to` are shares of the duration. */
const flash = z
  .strictObject({
    centre: pointSchema.default([0, 0, 0]),
    size: z.number().positive().default(0.12),
    amplitude: z.number().default(100),
    from: z.number().min(0).default(0),
    to: z.number().max(1).default(1),
    cycles: z.number().min(0).max(20).default(1),
  })
  .refine(({ from, to }) => to - from >= 0.1, 'to must be at least 0.1 above from');

export type Flash = z.output<typeof flash>;

export const forwardModels = ['exact', 'expansion', 'lippmann-schwinger'] as const;

const positive = (title: string, usual: number, group: string) =>
  z.number().positive().default(usual).meta({ title, group });
const side = z.int().min(1).max(128);

export const dropletControls = z.strictObject({
  object: z
    .enum(['three-flashes', 'dipole', 'paper', 'silent'])
    .default('three-flashes')
    .meta({
      title: 'Source',
      group: 'Source',
      labels: {
        'three-flashes': 'Three flashes',
        dipole: 'A swinging dipole',
        paper: 'The paper’s example 4.2',
        silent: 'Silent',
      },
    }),
  flashes: z.array(flash).max(12).default([]).meta({
    title: 'Added flashes',
    description:
      'Each has a centre, size and amplitude, and sounds so many cycles from one share of the duration to another',
    accepts: 'a list such as [{"centre":[0.1,0,0],"size":0.12,"amplitude":100,"from":0,"to":1,"cycles":1}]',
    group: 'Source',
  }),
  sourceDuration: positive('Duration', 1, 'Source'),
  soundSpeed: positive('Sound speed c₀', 1, 'Source'),
  dropletRadius: positive('Radius', 0.001, 'Droplet'),
  dropletSpeed: positive('Speed inside c₁', 0.001, 'Droplet'),
  raster: z.tuple([side, side, side]).default([28, 26, 19]).meta({ title: 'Raster', group: 'Droplet' }),
  spacing: positive('Spacing', 0.02, 'Droplet'),
  model: z
    .enum(forwardModels)
    .default('exact')
    .meta({
      title: 'Model',
      group: 'Droplet',
      labels: {
        exact: 'Exact fluid sphere',
        expansion: 'The paper’s expansion',
        'lippmann-schwinger': 'Lippmann-Schwinger',
      },
    }),
  terms: count(1, 200, 20).meta({ title: 'Terms', group: 'Droplet', when: { model: ['expansion'] } }),
  receiver: pointSchema.default([1.2, 0.3, -0.2]).meta({ title: 'Receiver', group: 'Record' }),
  recordStart: z.number().min(0).default(3.9).meta({ title: 'Record start', group: 'Record' }),
  samples: count(4, 512, 40).meta({ title: 'Samples', description: 'Over one window', group: 'Record' }),
  noise: between(0, 100, 0.1).meta({ title: 'Relative noise δ', unit: '%', group: 'Record' }),
  shows: z
    .enum(['wave', 'trace'])
    .default('wave')
    .meta({
      title: 'Console shows',
      group: 'Record',
      labels: { wave: 'The wave as a film', trace: 'One whole trace' },
    }),
});

export type DropletControls = z.infer<typeof dropletControls>;
