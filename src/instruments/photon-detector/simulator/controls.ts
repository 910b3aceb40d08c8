import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';

const loop = { group: 'Counter', when: { device: ['loop'] } };

export const counterControls = z.strictObject({
  device: z
    .enum(['loop', 'array'])
    .default('loop')
    .meta({ title: 'Device', group: 'Counter', labels: { loop: 'Fibre loop', array: 'Pixel array' } }),
  efficiency: between(0.01, 1, 0.528).meta({ title: 'Efficiency', group: 'Counter' }),
  bins: count(1, 200, 24).meta({ title: 'Time bins', ...loop }),
  reflectivity: between(0.05, 0.999, 0.91644).meta({
    title: 'Reflectivity',
    description: 'Of the coupler into the loop',
    ...loop,
  }),
  loopEfficiency: between(0.05, 1, 0.90524).meta({
    title: 'Loop efficiency',
    description: 'Of one round trip',
    ...loop,
  }),
  pixels: count(1, 256, 30).meta({ title: 'Pixels', group: 'Counter', when: { device: ['array'] } }),
  darkClicks: between(0, 0.1, 5e-8).meta({
    title: 'Dark clicks',
    description: 'The chance for one bin in one trial',
    group: 'Counter',
  }),
  probes: count(3, 2000, 40).meta({ title: 'Probes', description: 'The steps of the attenuator', group: 'Pulses' }),
  largestMean: between(1, 2e6, 1521).meta({ title: 'Largest mean', unit: 'photons', group: 'Pulses' }),
  spacing: z
    .enum(['square', 'even'])
    .default('square')
    .meta({ title: 'Spacing', group: 'Pulses', labels: { square: 'By squares', even: 'Even' } }),
  calibrationError: between(0, 20, 0).meta({
    title: 'Attenuator error',
    description: 'The deviation of each true mean from the stated one',
    unit: '%',
    group: 'Pulses',
  }),
  trials: count(100, 1e9, 500_000).meta({ title: 'Trials', description: 'For each probe', group: 'Scan' }),
  repetitionRate: between(0.1, 100_000, 25).meta({ title: 'Repetition rate', unit: 'kHz', group: 'Scan' }),
});

export type CounterControls = z.infer<typeof counterControls>;
