import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';
import { mapFileControl } from '../../shared/plane-maps';

export const moduloControls = z.strictObject({
  object: z
    .enum(['shepp-logan', 'bulls-eye'])
    .default('shepp-logan')
    .meta({
      title: 'Object',
      group: 'Object',
      labels: { 'shepp-logan': 'Shepp-Logan head', 'bulls-eye': 'Bull’s eye' },
    }),
  objectFile: mapFileControl('Object file', 'One image, in place of the object', 'Object'),
  fileHolds: z.enum(['slice', 'sinogram']).default('slice').meta({
    title: 'The file holds',
    description: 'A sinogram has a row for each view over 180°, and sets their number',
    group: 'Object',
    advanced: true,
  }),
  depth: between(0.001, 100, 0.5).meta({
    title: 'Its largest line integral',
    description: 'The file’s values are scaled to it',
    group: 'Object',
    advanced: true,
  }),
  radius: between(0.1, 1000, 50).meta({
    title: 'Field radius',
    description: 'Half the detector’s width. The object grows with it, and keeps its line integrals',
    unit: 'mm',
    group: 'Object',
  }),
  views: count(2, 2000, 180).meta({ title: 'Views', group: 'Scan' }),
  exposure: between(0.001, 60, 0.1).meta({ title: 'Time for a view', unit: 's', group: 'Scan' }),
  columns: count(33, 4097, 343).meta({ title: 'Columns', group: 'Detector' }),
  bandwidth: between(0.01, 2000, 3.6).meta({ title: 'Bandwidth', unit: 'rad/mm', group: 'Detector' }),
  converter: z
    .enum(['folding', 'clipping', 'full-range'])
    .default('folding')
    .meta({ title: 'Converter', group: 'Detector' }),
  threshold: between(0.001, 2, 0.175).meta({
    title: 'Threshold',
    description: 'The line integral at which the converter wraps or clips',
    group: 'Detector',
  }),
  bits: z.number().min(2).max(24).optional().meta({
    title: 'Bits',
    description: 'The converter’s effective bits. Without it nothing is rounded',
    group: 'Detector',
  }),
  signalNoise: between(0, 1, 0).meta({
    title: 'Before the fold',
    description: 'Gaussian noise, as a share of the row’s mean',
    group: 'Noise',
  }),
  converterNoise: between(0, 1, 0.01).meta({
    title: 'After the fold',
    description: 'Uniform noise, within this share of the threshold',
    group: 'Noise',
  }),
  outliers: count(0, 200, 0).meta({ title: 'Outliers', description: 'The most in one row', group: 'Noise' }),
  outlierSize: between(0, 2, 0.2).meta({ title: 'Outlier size', group: 'Noise' }),
});

export type ModuloControls = z.infer<typeof moduloControls>;
