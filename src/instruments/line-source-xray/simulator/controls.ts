import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';

const tunnel = { unit: 'mm', group: 'Tunnel' };

export const railControls = z.strictObject({
  object: z
    .enum(['crate', 'emitters', 'bump', 'bumps', 'open-ring', 'signed-ring'])
    .default('crate')
    .meta({
      title: 'Object',
      group: 'Object',
      labels: {
        crate: 'Three packs',
        emitters: 'Two emitters',
        bump: 'One bump (test 1)',
        bumps: 'Three bumps (test 2)',
        'open-ring': 'Open ring (test 3)',
        'signed-ring': 'Ring of two signs (test 4)',
      },
    }),
  absorber: between(0, 10, 0).meta({
    title: 'Absorbing drum',
    description: 'The optical depth across a known drum about the object, which then emits. 0 for none',
    group: 'Object',
  }),
  railLength: between(1, 1e5, 2800).meta({ title: 'Rail length', unit: 'mm', group: 'Rail' }),
  sources: count(5, 1001, 101).meta({ title: 'Source stops', group: 'Rail' }),
  width: between(0.1, 1e4, 800).meta({ title: 'Width', ...tunnel }),
  height: between(0.1, 1e4, 720).meta({ title: 'Height', ...tunnel }),
  distance: between(0.01, 1e4, 400).meta({ title: 'Distance from the rail', ...tunnel }),
  topElements: count(8, 301, 51).meta({ title: 'Elements on top', group: 'Arrays' }),
  sideElements: count(8, 301, 46).meta({ title: 'Elements on a side', group: 'Arrays' }),
  noise: z
    .enum(['uniform', 'poisson'])
    .default('uniform')
    .meta({ title: 'Noise', group: 'Arrays', labels: { uniform: 'A share of each value', poisson: 'Photon counts' } }),
  noiseLevel: between(0, 100, 5).meta({
    title: 'Largest error δ',
    unit: '%',
    group: 'Arrays',
    when: { noise: ['uniform'] },
  }),
  photons: between(10, 1e9, 1e4).meta({
    title: 'Photons',
    description: 'On an element in the open beam; from emitters, for a reading of 1',
    group: 'Arrays',
    when: { noise: ['poisson'] },
  }),
});

export type RailControls = z.infer<typeof railControls>;
