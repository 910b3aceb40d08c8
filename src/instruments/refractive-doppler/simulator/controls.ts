import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';
import { deadControl, placeInDisc } from '../../shared/flow-ring/simulation';
import { mapFileControl } from '../../shared/plane-maps';

/** A Gaussian that adds to the index and, in 1/mm, to the attenuation. Its place and size are shares of the radius. */
const plume = z.strictObject({
  ...placeInDisc,
  index: z.number().min(-1).max(5).default(0),
  attenuation: z.number().min(0).default(0),
});

/** The speed is in m/s. */
const part = z.strictObject({
  kind: z.enum(['eddy', 'source', 'sink']).default('eddy'),
  ...placeInDisc,
  speed: z.number().min(-100).max(100).default(1),
});

export type Plume = z.output<typeof plume>;
export type FlowPart = z.output<typeof part>;

export const refractiveControls = z.strictObject({
  object: z
    .enum(['eddies', 'swirl', 'leaking', 'f1', 'f2', 'f3', 'still'])
    .default('eddies')
    .meta({
      title: 'Flow',
      group: 'Flow',
      labels: {
        eddies: 'Three eddies',
        swirl: 'One swirl',
        leaking: 'Swirl with a source and a sink',
        still: 'Still',
        f1: 'The paper’s f1',
        f2: 'The paper’s f2',
        f3: 'The paper’s f3',
      },
    }),
  parts: z.array(part).max(50).default([]).meta({
    title: 'Added parts',
    description: 'Each has a kind (eddy, source, sink), x, y and size in radii, and a speed',
    accepts: 'a list such as [{"kind":"eddy","x":0.3,"y":0,"size":0.2,"speed":1}]',
    group: 'Flow',
  }),
  drift: z.tuple([z.number(), z.number()]).default([0, 0]).meta({ title: 'Drift', unit: 'm/s', group: 'Flow' }),
  index: between(0.2, 5, 1).meta({ title: 'Background index', group: 'Medium' }),
  indexRise: between(-0.19, 2, 0).meta({
    title: 'Rise at the wall',
    description: 'It is added to the index, times the square of the distance from the middle',
    group: 'Medium',
  }),
  attenuation: between(0, 10, 0.001).meta({ title: 'Attenuation', unit: '1/mm', group: 'Medium' }),
  plumes: z
    .array(plume)
    .max(20)
    .default([
      { x: 0.2, y: 0.15, size: 0.5, index: 0.2, attenuation: 0.002 },
      { x: -0.45, y: -0.35, size: 0.4, index: -0.06, attenuation: 0 },
    ])
    .meta({
      title: 'Plumes',
      description: 'Each has x, y and size in radii, and what it adds to the index and the attenuation',
      accepts: 'a list such as [{"x":0.2,"y":0,"size":0.4,"index":0.2,"attenuation":0.002}]',
      group: 'Medium',
    }),
  plumeStrength: between(0, 10, 1).meta({ title: 'Plume strength', group: 'Medium' }),
  temperatureFile: mapFileControl(
    'Temperature map',
    'Of a gas, in K, over the ring’s square. It takes the place of the background index',
    'Medium',
  ),
  referenceTemperature: between(1, 5000, 293).meta({ title: 'Reference temperature', unit: 'K', group: 'Medium' }),
  radius: between(0.1, 10_000, 150).meta({ title: 'Radius', unit: 'mm', group: 'Ring' }),
  transducers: count(8, 512, 80).meta({ title: 'Transducers', group: 'Ring' }),
  directions: count(8, 512, 80).meta({ title: 'Directions', description: 'Round the whole circle', group: 'Ring' }),
  dead: deadControl,
  noise: between(0, 100, 2).meta({
    title: 'Noise',
    description: 'Uniform, and of this size',
    unit: '%',
    group: 'Ring',
  }),
});

export type RefractiveControls = z.infer<typeof refractiveControls>;
