import { z } from 'zod';
import { count } from '../shared/control-ranges';

export const outputs = ['source', 'field', 'acceleration'] as const;
export const outputTitles = { source: 'Source J', field: 'Field V', acceleration: 'Acceleration Vₜₜ' };

export const dropletParameters = z.strictObject({
  output: z.enum(outputs).default('source').meta({ title: 'Output', labels: outputTitles }),
  frames: count(1, 512, 8).meta({ title: 'Frames', description: 'Spread over the source’s duration' }),
  modes: count(0, 4096, 0).meta({ title: 'Modes', description: '0 keeps those above the noise. The paper takes 20' }),
  halfWidth: count(1, 20, 2).meta({
    title: 'Half width',
    description: 'Of the derivatives’ mollifier, in nodes. More for more noise',
  }),
  normalise: z.boolean().default(true).meta({
    title: 'Normalise',
    description: 'Scales the mollifier to an exact slope. Off is as printed',
    advanced: true,
  }),
});

export type DropletParameters = z.infer<typeof dropletParameters>;
