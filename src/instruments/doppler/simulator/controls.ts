import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';
import { deadControl, placeInDisc } from '../../shared/flow-ring/simulation';
import { mapFileControl } from '../../shared/plane-maps';

/** The place and size are shares of the radius, the speed is in m/s, and a jet's or drift's angle is in degrees. */
const part = z.strictObject({
  kind: z.enum(['vortex', 'source', 'sink', 'jet', 'drift']),
  ...placeInDisc,
  speed: z.number().min(-100).max(100).default(1),
  angle: z.number().default(0),
});

export type FlowPart = z.output<typeof part>;

export const dopplerControls = z.strictObject({
  object: z
    .enum(['mixer', 'jet', 'example-1', 'example-2', 'still'])
    .default('mixer')
    .meta({
      title: 'Flow',
      group: 'Flow',
      labels: {
        mixer: 'Mixer with inlet and drain',
        jet: 'Jet between eddies',
        still: 'Still',
        'example-1': 'The paper’s example 1',
        'example-2': 'The paper’s example 2',
      },
    }),
  parts: z.array(part).max(50).default([]).meta({
    title: 'Added parts',
    description: 'Each has a kind (vortex, source, sink, jet, drift), x, y and size in radii, a speed and an angle',
    accepts: 'a list such as [{"kind":"vortex","x":0.3,"y":0,"size":0.2,"speed":1}]',
    group: 'Flow',
  }),
  flowFile: mapFileControl(
    'Painted flow',
    'Fx and Fy in m/s over the ring’s square, as [2][y][x]. It is added',
    'Flow',
  ),
  noSlip: z.boolean().default(false).meta({ title: 'No-slip wall', group: 'Flow' }),
  radius: between(0.1, 5000, 40).meta({ title: 'Radius', unit: 'mm', group: 'Ring' }),
  transducers: count(8, 2048, 180).meta({ title: 'Transducers', group: 'Ring' }),
  directions: count(8, 2048, 256).meta({ title: 'Directions', description: 'Round the whole circle', group: 'Ring' }),
  dead: deadControl,
  gates: count(4, 1024, 64).meta({ title: 'Gates per beam', group: 'Pulses' }),
  carrier: between(0.01, 50, 2).meta({ title: 'Carrier', unit: 'MHz', group: 'Pulses' }),
  soundSpeed: between(100, 10_000, 1480).meta({ title: 'Sound speed', unit: 'm/s', group: 'Pulses' }),
  pulseRate: between(0.1, 500, 8).meta({ title: 'Pulse rate', unit: 'kHz', group: 'Pulses' }),
  pulses: count(1, 1024, 16).meta({ title: 'Pulses per beam', group: 'Pulses' }),
  gateNoise: between(0, 10, 0.05).meta({
    title: 'Gate noise',
    description: 'The deviation of one gate’s speed from one pulse',
    unit: 'm/s',
    group: 'Noise',
  }),
  dopplerNoise: between(0, 100, 0).meta({ title: 'Added to the sum', unit: '%', group: 'Noise' }),
  momentNoise: between(0, 100, 0).meta({ title: 'Added to the moment', unit: '%', group: 'Noise' }),
});

export type DopplerControls = z.infer<typeof dopplerControls>;
