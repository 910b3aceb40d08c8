import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';

const moving = { when: { flow: ['bubbly', 'slug', 'stratified', 'annular'] } };

export const beamControls = z.strictObject({
  flow: z
    .enum(['phantom', 'bubbly', 'slug', 'stratified', 'annular'])
    .default('phantom')
    .meta({
      title: 'Flow',
      group: 'Flow',
      labels: {
        phantom: 'The paper’s phantom',
        bubbly: 'Bubbly',
        slug: 'Slug',
        stratified: 'Stratified',
        annular: 'Annular',
      },
    }),
  gasShare: between(1, 90, 15).meta({
    title: 'Gas share',
    description: 'The mean over a long time',
    unit: '%',
    group: 'Flow',
    ...moving,
  }),
  speed: between(0, 50, 2).meta({ title: 'Speed', unit: 'm/s', group: 'Flow', ...moving }),
  frames: count(1, 2000, 1).meta({ title: 'Sweeps', description: 'One in each millisecond', group: 'Flow' }),
  metal: z
    .enum(['Ti', 'Al', 'stainlessSteel'])
    .default('Ti')
    .meta({
      title: 'Metal',
      group: 'Pipe',
      labels: { Ti: 'Titanium', Al: 'Aluminium', stainlessSteel: 'Stainless steel' },
    }),
  innerRadius: between(1, 400, 41.4).meta({ title: 'Inner radius', unit: 'mm', group: 'Pipe' }),
  wall: between(0.1, 50, 3.05).meta({ title: 'Wall', unit: 'mm', group: 'Pipe' }),
  rods: count(0, 3, 3).meta({ title: 'Metal rods', group: 'Pipe' }),
  kilovolts: between(50, 300, 150).meta({ title: 'Voltage', unit: 'kV', group: 'Beam' }),
  power: between(0.001, 200, 20).meta({ title: 'Power', unit: 'kW', group: 'Beam' }),
  filterThickness: between(0, 30, 5).meta({ title: 'Aluminium filter', unit: 'mm', group: 'Beam' }),
  sourceRadius: between(5, 1000, 80).meta({ title: 'Radius', unit: 'mm', group: 'Target' }),
  sourceMiddle: between(-360, 360, 270).meta({ title: 'Middle', unit: '°', group: 'Target' }),
  sourceSpan: between(10, 360, 170).meta({ title: 'Span', unit: '°', group: 'Target' }),
  sources: count(4, 512, 80).meta({ title: 'Focal spots', group: 'Target' }),
  detectorRadius: between(5, 1000, 80).meta({ title: 'Radius', unit: 'mm', group: 'Detectors' }),
  detectorMiddle: between(-360, 360, 90).meta({ title: 'Middle', unit: '°', group: 'Detectors' }),
  detectorSpan: between(10, 360, 160).meta({ title: 'Span', unit: '°', group: 'Detectors' }),
  detectors: count(4, 512, 96).meta({ title: 'Detectors', group: 'Detectors' }),
  noise: z.boolean().default(true).meta({ title: 'Photon noise', group: 'Detectors' }),
  readoutSigma: between(0, 1e5, 0).meta({ title: 'Readout noise', unit: 'keV', group: 'Detectors' }),
});

export type BeamControls = z.infer<typeof beamControls>;
