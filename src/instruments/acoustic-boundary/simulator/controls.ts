import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';
import { mapFileControl } from '../../shared/plane-maps';

/** A Gaussian. Its place and size are in half sizes of the tank, and its contrast is a share of the background speed. */
const bump = z.strictObject({
  x: z.number().default(0),
  y: z.number().default(0),
  size: z.number().min(0.02).default(0.4),
  contrast: z.number().min(-0.9).max(3).default(0.1),
});

export type Bump = z.output<typeof bump>;

const fires = (wall: string) =>
  z
    .boolean()
    .default(true)
    .meta({ title: `${wall} wall fires`, group: 'Transducers' });

export const tankControls = z.strictObject({
  object: z
    .enum(['two-regions', 'lump', 'uniform', 'harmonic', 'waves', 'square'])
    .default('two-regions')
    .meta({
      title: 'Phantom',
      group: 'Phantom',
      labels: {
        'two-regions': 'A fast and a slow region',
        lump: 'A fast lump in a slow body',
        uniform: 'Uniform',
        harmonic: 'The paper’s harmonic speed',
        waves: 'The paper’s sines',
        square: 'The paper’s square',
      },
    }),
  speed: between(0.01, 1000, 1.5).meta({ title: 'Background speed', unit: 'mm/µs', group: 'Phantom' }),
  bumps: z.array(bump).max(50).default([]).meta({
    title: 'Added bumps',
    description: 'Each has x, y and size in half sizes of the tank, and a contrast',
    accepts: 'a list such as [{"x":0.3,"y":0,"size":0.4,"contrast":0.1}]',
    group: 'Phantom',
  }),
  speedFile: mapFileControl('Own image', 'Speeds in mm/µs over the whole tank, in place of the phantom', 'Phantom'),
  width: between(0.1, 10_000, 160).meta({ title: 'Width', unit: 'mm', group: 'Tank' }),
  height: between(0.1, 10_000, 120).meta({ title: 'Height', unit: 'mm', group: 'Tank' }),
  alongWidth: count(2, 64, 20).meta({ title: 'Along the width', group: 'Transducers' }),
  alongHeight: count(2, 64, 15).meta({ title: 'Along the height', group: 'Transducers' }),
  bottomFires: fires('Bottom'),
  rightFires: fires('Right'),
  topFires: fires('Top'),
  leftFires: fires('Left'),
  timeStep: between(0.001, 1000, 3.2).meta({ title: 'Time step', unit: 'µs', group: 'Record' }),
  recordSteps: z
    .int()
    .min(6)
    .max(600)
    .multipleOf(2)
    .default(84)
    .meta({ title: 'Record length', unit: 'steps', group: 'Record' }),
  noise: between(0, 100, 0.5).meta({ title: 'Relative noise', unit: '%', group: 'Record' }),
  offset: between(-100, 100, 0).meta({ title: 'Offset', description: 'It is added to every reading', group: 'Record' }),
  refine: count(1, 12, 5).meta({ title: 'Cells per face', group: 'Record', advanced: true }),
  truth: z
    .enum(['speed', 'projection'])
    .default('speed')
    .meta({
      title: 'Truth to keep',
      description: 'The projection is the best that the method’s default harmonics can show',
      labels: { speed: 'The speed', projection: 'Its projection' },
      group: 'Record',
    }),
});

export type TankControls = z.infer<typeof tankControls>;
