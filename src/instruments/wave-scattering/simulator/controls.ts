import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';
import { wallsMeta, wallsSchema } from '../tank';

/** The size is the whole width. A bump rises smoothly to c at its middle. */
const inclusion = z.strictObject({
  shape: z.enum(['square', 'disc', 'bump']).default('disc'),
  x: z.number().default(0),
  y: z.number().default(0),
  size: z.number().positive().default(1),
  c: z.number().min(0.5).max(20).default(3),
});

export type Inclusion = z.output<typeof inclusion>;

export const scatteringControls = z.strictObject({
  object: z
    .enum(['two-bodies', 'unequal-squares', 'equal-squares', 'one-square', 'empty'])
    .default('two-bodies')
    .meta({
      title: 'Specimen',
      group: 'Specimen',
      labels: {
        'two-bodies': 'Two dense bodies',
        'unequal-squares': 'Test 1: squares of 4 and 3',
        'equal-squares': 'Test 2: two squares of 4',
        'one-square': 'Test 3: one square of 3',
        empty: 'Empty',
      },
    }),
  inclusions: z.array(inclusion).max(50).default([]).meta({
    title: 'Added inclusions',
    description: 'Each has a shape (square, disc, bump), x, y, a size and c',
    accepts: 'a list such as [{"shape":"disc","x":0,"y":1,"size":1,"c":3}]',
    group: 'Specimen',
  }),
  tank: wallsSchema.default([-4, 4, -5, 5]).meta({ ...wallsMeta, group: 'Tank' }),
  side: between(0.1, 1000, 6).meta({ title: 'Receivers’ square', description: 'Its side', group: 'Tank' }),
  cells: count(8, 96, 48).meta({
    title: 'Cells a side',
    description: 'A receiver stands on every rim node',
    group: 'Tank',
  }),
  pulseFrequency: between(0.01, 1000, 7.45).meta({ title: 'Pulse frequency ω', group: 'Record' }),
  duration: between(0.1, 1000, 18).meta({ title: 'Record length', group: 'Record' }),
  timeStep: between(0.0001, 1000, 0.04).meta({ title: 'Time step', group: 'Record' }),
  noise: between(0, 100, 5).meta({
    title: 'Noise σ',
    description: 'As in the paper, it is multiplied by the traces’ range, so 5 % is about 0.3 % of a reading',
    unit: '%',
    group: 'Record',
  }),
  recordsTail: z
    .boolean()
    .default(false)
    .meta({ title: 'Record the tail', description: 'No real instrument could', group: 'Record' }),
  tailRate: between(0.01, 1000, 7.45).meta({
    title: 'Its rate',
    description: 'Take the same as sMax',
    group: 'Record',
    when: { recordsTail: [true] },
  }),
});

export type ScatteringControls = z.infer<typeof scatteringControls>;
