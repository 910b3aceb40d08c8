import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';
import { mapFileControl } from '../../shared/plane-maps';
import { couplingMeta, couplingSchema } from '../membrane';

/** A smooth hill that ends at its radius. Its place is in shares of the width and height, and its radius of the width. */
const hill = z.strictObject({
  x: z.number().default(0.5),
  y: z.number().default(0.5),
  radius: z.number().min(0.02).default(0.4),
  height: z.number().default(1),
});

export type Hill = z.output<typeof hill>;

const slopes = (side: string, isUsual = true) =>
  z
    .boolean()
    .default(isUsual)
    .meta({ title: `Slopes: ${side}`, group: 'Sensors' });
const factor = (title: string, usual: number) => between(-100, 100, usual).meta({ title, group: 'Forces' });

export const membraneControls = z.strictObject({
  object: z
    .enum(['dents', 'ridge', 'flat', 'example-1', 'example-2', 'example-3', 'example-4'])
    .default('dents')
    .meta({
      title: 'Shape',
      group: 'Membrane',
      labels: {
        dents: 'A bulge and two dents',
        ridge: 'A slanting ridge',
        flat: 'Flat',
        'example-1': 'The paper’s bump',
        'example-2': 'The paper’s sines',
        'example-3': 'The paper’s disc and bar',
        'example-4': 'The paper’s holed disc',
      },
    }),
  hills: z.array(hill).max(50).default([]).meta({
    title: 'Added hills',
    description: 'Each has x, y and a radius as shares of the membrane, and a height',
    accepts: 'a list such as [{"x":0.5,"y":0.3,"radius":0.3,"height":1}]',
    group: 'Membrane',
  }),
  shapeFile: mapFileControl('Own shape', 'Heights over the whole membrane. They are added', 'Membrane'),
  width: between(0.1, 5, 1).meta({ title: 'Width', group: 'Membrane' }),
  height: between(0.1, 5, 1.5).meta({ title: 'Height', group: 'Membrane' }),
  margin: count(0, 100, 0).meta({
    title: 'Margin',
    description: 'How far beyond the sensors the membrane is clamped',
    unit: 'cells',
    group: 'Membrane',
  }),
  root: factor('Of √(1 + u²)', 1),
  exponential: factor('Of eᵘ', 0),
  gradient: factor('Of |∇u|', 1),
  cap: z.number().optional().meta({ title: 'Cap on the force', group: 'Forces' }),
  noiseCoupling: couplingSchema.default([[10, 1, 1, 2]]).meta({ ...couplingMeta, group: 'Forces' }),
  columns: count(5, 129, 21).meta({ title: 'Along the width', group: 'Sensors' }),
  rows: count(5, 129, 31).meta({ title: 'Along the height', group: 'Sensors' }),
  leftSlopes: slopes('left'),
  rightSlopes: slopes('right'),
  bottomSlopes: slopes('bottom', false),
  topSlopes: slopes('top'),
  shots: count(1, 200, 8).meta({ title: 'Shots', group: 'Record' }),
  duration: between(0.01, 20, 1).meta({ title: 'Record length', group: 'Record' }),
  steps: count(2, 1000, 40).meta({ title: 'Time steps', group: 'Record' }),
  noise: between(0, 100, 10).meta({ title: 'Relative noise δ', unit: '%', group: 'Record' }),
  recordsKicks: z.boolean().default(false).meta({ title: 'Record the shaking', group: 'Record' }),
  refine: count(1, 8, 3).meta({
    title: 'Refinement',
    description: 'Of the simulated grid. 1 is the paper’s setting, which shares the method’s grid',
    group: 'Record',
    advanced: true,
  }),
});

export type MembraneControls = z.infer<typeof membraneControls>;
