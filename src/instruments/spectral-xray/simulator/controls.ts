import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';

export const spectralControls = z.strictObject({
  object: z
    .enum(['thorax', 'vials'])
    .default('thorax')
    .meta({ title: 'Object', group: 'Object', labels: { thorax: 'Thorax', vials: 'Vials in a phantom' } }),
  diameter: between(10, 500, 280).meta({ title: 'Width', unit: 'mm', group: 'Object' }),
  agent: z
    .enum(['Gd', 'I', 'Au'])
    .default('Gd')
    .meta({ title: 'Contrast agent', group: 'Object', labels: { Gd: 'Gadolinium', I: 'Iodine', Au: 'Gold' } }),
  concentration: between(0, 1, 0.1).meta({ title: 'Concentration', unit: 'g/cm³', group: 'Object' }),
  kilovolts: between(40, 160, 120).meta({ title: 'Voltage', unit: 'kV', group: 'Tube' }),
  filterThickness: between(0, 30, 2.5).meta({ title: 'Aluminium filter', unit: 'mm', group: 'Tube' }),
  photons: between(100, 1e10, 1e6).meta({
    title: 'Photons',
    description: 'On one pixel in one view, with nothing in the beam',
    group: 'Tube',
  }),
  thresholds: z.array(z.number().min(5).max(160)).min(2).max(8).default([20, 38, 51, 70]).meta({
    title: 'Thresholds',
    description: 'The lower edge of each bin. Put one at the agent’s K edge',
    accepts: 'two to eight rising energies, such as [20,38,51,70]',
    unit: 'keV',
    group: 'Detector',
  }),
  readoutSigma: between(0, 1000, 0).meta({ title: 'Readout noise', unit: 'counts', group: 'Detector' }),
  columns: count(8, 1024, 120).meta({ title: 'Columns', group: 'Detector' }),
  rows: count(1, 512, 50).meta({ title: 'Rows', group: 'Detector' }),
  pixel: between(0.02, 20, 2.5).meta({ title: 'Pixel', unit: 'mm', group: 'Detector' }),
  views: count(1, 1440, 2).meta({ title: 'Views', description: 'Spread over half a turn', group: 'Scan' }),
  firstAngle: between(-360, 360, 60).meta({ title: 'First angle', unit: '°', group: 'Scan' }),
});

export type SpectralControls = z.infer<typeof spectralControls>;
