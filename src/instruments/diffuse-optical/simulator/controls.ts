import { z } from 'zod';
import { between, count, listOf } from '../../shared/control-ranges';

const mostLayers = 20;
const perLayer = (least: number, most: number, usual: number[]) =>
  listOf('layer', z.number().min(least).max(most), mostLayers, usual);
const perBump = (least: number, most: number, usual: number[]) =>
  listOf('bump', z.number().min(least).max(most), mostLayers, usual);

export const slabControls = z.strictObject({
  thicknesses: perLayer(0.1, 200, [8.6, 8.6, 12.9, 12.9]).meta({
    title: 'Thicknesses',
    description: 'From the front',
    unit: 'mm',
    group: 'Layers',
  }),
  diffusions: perLayer(0.02, 5, [0.55, 0.32, 0.7, 0.5]).meta({
    title: 'Diffusion',
    description: 'D in the middle of each layer',
    unit: 'mm',
    group: 'Layers',
  }),
  absorptions: perLayer(0, 0.5, [0.006]).meta({ title: 'Absorption', unit: '1/mm', group: 'Layers' }),
  ramps: perLayer(-5, 5, [0]).meta({
    title: 'Ramps',
    description: 'How much D rises across each layer',
    unit: 'mm',
    group: 'Layers',
  }),
  bumpHeights: perBump(-5, 5, [0]).meta({
    title: 'Heights',
    description: 'Of Gaussians that are added to D',
    unit: 'mm',
    group: 'Bumps',
  }),
  bumpDepths: perBump(0, 1000, [20]).meta({ title: 'Depths', unit: 'mm', group: 'Bumps' }),
  bumpWidths: perBump(0.1, 100, [3.5]).meta({
    title: 'Widths',
    description: 'Their deviations',
    unit: 'mm',
    group: 'Bumps',
  }),
  firstDepth: between(0, 1000, 0.5).meta({ title: 'First depth', unit: 'mm', group: 'Source' }),
  lastDepth: z.number().min(0).max(4000).optional().meta({
    title: 'Last depth',
    description: 'Without it, as far from the back as the first is from the front',
    unit: 'mm',
    group: 'Source',
  }),
  stops: count(2, 500, 30).meta({ title: 'Stops', group: 'Source' }),
  sourcePower: between(0.001, 1000, 1).meta({ title: 'Power', unit: 'mW', group: 'Source' }),
  sourceWidth: between(0.01, 5, 0.1).meta({ title: 'Width', unit: 'mm', group: 'Source' }),
  noise: between(0, 10, 0.1).meta({
    title: 'Noise',
    description: 'As a share of each reading',
    unit: '%',
    group: 'Faults',
  }),
  depthError: between(0, 2, 0).meta({
    title: 'Stage error',
    description: 'The deviation of the true depths from the stated ones',
    unit: 'mm',
    group: 'Faults',
  }),
  nominalDiffusion: between(0.02, 5, 0.55).meta({ title: 'Diffusion', unit: 'mm', group: 'Stated beforehand' }),
  nominalAbsorption: between(0, 0.5, 0.006).meta({ title: 'Absorption', unit: '1/mm', group: 'Stated beforehand' }),
});

export type SlabControls = z.infer<typeof slabControls>;
