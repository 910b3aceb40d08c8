import { z } from 'zod';
import type { Grid } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { completeGrid } from '../shared/plane-grid';
import { hullOf, hullOutline } from './hull';

export const discSetupSchema = z.strictObject({
  radius: z.number().positive().meta({ title: 'Radius', unit: 'mm' }),
  anisotropy: z
    .number()
    .gt(-1)
    .lt(1)
    .meta({ title: 'Anisotropy', description: 'g: the mean cosine of the scattering angle' }),
  arc: z.tuple([z.number(), z.number()]).meta({
    title: 'Arc',
    description: 'Where the detectors begin and end, counterclockwise',
    accepts: 'two angles in degrees, such as [0,180]',
    unit: '°',
  }),
});

export type DiscSetup = z.infer<typeof discSetupSchema>;

const usualSide = 64;
const mostPixels = 2048 ** 2;

export function sourceHeader(setup: DiscSetup, given: Partial<Grid> = {}): VolumeHeader {
  const step = (2 * setup.radius) / usualSide;
  return {
    grid: completeGrid(given, { size: [usualSide, usualSide], spacing: [step, step], centre: [0, 0] }, mostPixels),
    lengthUnit: 'mm',
    quantity: 'Source strength',
    valueUnit: '1/mm',
    colourMap: 'Inferno',
    exactRegion: hullOutline(hullOf(setup.arc), setup.radius),
  };
}
