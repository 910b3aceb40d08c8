import { z } from 'zod';
import { between, count, listOf } from '../../shared/control-ranges';

const mostShapes = 20;
const perShape = (least: number, most: number, usual: number[], meta: z.GlobalMeta) =>
  listOf('shape', z.number().min(least).max(most), mostShapes, usual).meta({ group: 'Inclusions', ...meta });

export const discControls = z.strictObject({
  radius: between(1, 100, 10).meta({ title: 'Radius', unit: 'mm', group: 'Medium' }),
  absorption: between(0, 1, 0.01).meta({ title: 'Absorption', unit: '1/mm', group: 'Medium' }),
  scattering: between(0, 2, 0.3).meta({ title: 'Scattering', unit: '1/mm', group: 'Medium' }),
  anisotropy: between(0, 0.85, 0.6).meta({
    title: 'Anisotropy',
    description: 'g: the mean cosine of the scattering angle',
    group: 'Medium',
  }),
  shapes: z
    .array(z.enum(['disc', 'box', 'gaussian']))
    .min(1)
    .max(mostShapes)
    .default(['gaussian', 'disc', 'gaussian', 'disc'])
    .meta({
      title: 'Shapes',
      description: 'What each holds is added to the medium',
      accepts: 'a list of "disc", "box" and "gaussian"',
      group: 'Inclusions',
    }),
  xs: perShape(-100, 100, [-3.5, 3.5, 0.5, 5], { title: 'x', unit: 'mm' }),
  ys: perShape(-100, 100, [3, 5, -1.5, -1], { title: 'y', unit: 'mm' }),
  widths: perShape(0.2, 200, [4.5, 3.6, 5, 4], {
    title: 'Widths',
    description: 'For a Gaussian, at half its height',
    unit: 'mm',
  }),
  heights: perShape(0.2, 200, [4.5, 3.6, 3.5, 4], { title: 'Heights', unit: 'mm' }),
  sources: perShape(0, 1e6, [2, 1.2, 1, 0], {
    title: 'Light',
    description: 'The radiance that each millimetre adds',
    unit: '1/mm',
  }),
  absorptions: perShape(0, 2, [0, 0.05, 0, 0.1], { title: 'Absorption', unit: '1/mm' }),
  scatterings: perShape(0, 2, [0], { title: 'Scattering', unit: '1/mm' }),
  arcStart: between(-360, 360, -30).meta({ title: 'From', unit: '°', group: 'Detectors' }),
  arcEnd: between(-360, 720, 210).meta({
    title: 'To',
    description: '360° further is a full ring',
    unit: '°',
    group: 'Detectors',
  }),
  detectors: count(16, 4000, 256).meta({ title: 'Detectors', group: 'Detectors' }),
  directions: count(16, 720, 128).meta({
    title: 'Directions',
    description: 'Round the whole circle',
    group: 'Detectors',
  }),
  noise: between(0, 20, 0.1).meta({
    title: 'Noise',
    description: 'As a share of each reading',
    unit: '%',
    group: 'Signal',
  }),
  exposure: z.number().positive().max(1e12).optional().meta({
    title: 'Exposure',
    description: 'The counts for a radiance of 1. Without it there is no shot noise',
    group: 'Signal',
  }),
  darkCounts: between(0, 1e6, 0).meta({
    title: 'Dark counts',
    description: 'In each reading, with an exposure. Their mean is subtracted',
    group: 'Signal',
  }),
  absorptionError: between(-90, 200, 0).meta({
    title: 'Absorption error',
    description: 'Of the map that the scan states',
    unit: '%',
    group: 'Faults',
  }),
  scatteringError: between(-90, 200, 0).meta({
    title: 'Scattering error',
    description: 'Of the map that the scan states',
    unit: '%',
    group: 'Faults',
  }),
  accuracy: z.enum(['usual', 'fine']).default('usual').meta({
    title: 'Accuracy',
    description: 'Of the scattered light. Fine takes ten times as long',
    group: 'Scan',
    advanced: true,
  }),
});

export type DiscControls = z.infer<typeof discControls>;
