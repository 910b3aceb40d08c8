import { z } from 'zod';
import { channelList } from '../../shared/channels';
import { between, count } from '../../shared/control-ranges';
import { valuesMeta, valuesSchema } from '../setup';

export const laserControls = z.strictObject({
  plume: z
    .enum(['exhaust', 'burners', 'high', 'low'])
    .default('exhaust')
    .meta({
      title: 'Plume',
      group: 'Gas',
      labels: { exhaust: 'Engine exhaust', burners: 'Two burners', high: 'The paper’s, high', low: 'The paper’s, low' },
    }),
  power: between(0, 100, 100).meta({
    title: 'Engine power',
    description: 'It scales the plume',
    unit: '%',
    group: 'Gas',
  }),
  ambient: between(0, 0.01, 0.0004).meta({
    title: 'Ambient',
    description: 'The mole fraction of the air',
    group: 'Gas',
  }),
  ringRadius: between(0.2, 20, 3.5).meta({ title: 'Ring radius', unit: 'm', group: 'Ring' }),
  directions: count(2, 12, 6).meta({ title: 'Directions', group: 'Ring' }),
  beams: count(3, 63, 21).meta({ title: 'Beams', description: 'In each direction', group: 'Ring' }),
  pitch: between(0.005, 0.5, 0.075).meta({
    title: 'Pitch',
    description: 'From beam to beam',
    unit: 'm',
    group: 'Ring',
  }),
  values: valuesSchema.default('pathIntegrals').meta({ ...valuesMeta, group: 'Signal' }),
  absorptionCoefficient: between(0.01, 20, 2.4).meta({
    title: 'Absorption',
    description: 'The absorbance of one metre of the pure gas',
    unit: '1/m',
    group: 'Signal',
    when: { values: ['intensities'] },
  }),
  noise: between(0, 30, 2).meta({
    title: 'Noise',
    description: 'As a share of each path integral',
    unit: '%',
    group: 'Signal',
  }),
  noiseFloor: between(0, 0.1, 0.0001).meta({ title: 'Noise floor', unit: 'm', group: 'Signal' }),
  blockedBeams: channelList.meta({
    title: 'Blocked beams',
    description: 'No light reaches their detectors',
    group: 'Signal',
  }),
  frames: count(1, 1000, 1).meta({ title: 'Frames', group: 'Scan' }),
  frameTime: between(0.001, 60, 0.5).meta({ title: 'Frame time', unit: 's', group: 'Scan' }),
  finalPower: z.number().min(0).max(100).optional().meta({
    title: 'Final power',
    description: 'The engine runs evenly up or down to it over the frames',
    unit: '%',
    group: 'Scan',
  }),
});

export type LaserControls = z.infer<typeof laserControls>;
