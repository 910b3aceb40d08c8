import { z } from 'zod';
import type { VolumeHeader } from '../../model/volume';
import { xraySetupSchema } from '../../xray/setup';

export const spectralSetupSchema = xraySetupSchema
  .omit({ values: true, energy: true, axisToDetector: true, nodes: true, radius: true })
  .extend({
    materials: z
      .array(z.string().min(1))
      .min(1)
      .max(8)
      .meta({ title: 'Materials', accepts: 'one to eight names, such as ["softTissue","corticalBone","Gd"]' }),
    thresholds: z.array(z.number().min(0)).min(1).meta({
      title: 'Thresholds',
      description: 'The lower edge of each energy bin, for display',
      accepts: 'one energy for each bin, such as [20,38,51,70]',
      unit: 'keV',
    }),
    readoutSigma: z.number().min(0).default(0).meta({
      title: 'Readout noise',
      description: 'The deviation of the Gaussian noise on every count',
      unit: 'counts',
    }),
  });

export type SpectralSetup = z.infer<typeof spectralSetupSchema>;

export interface DetectorShape {
  readonly views: number;
  readonly rows: number;
  readonly columns: number;
}

export const lengthUnitOf = ({ pixel }: SpectralSetup): string => (pixel ? 'mm' : 'pixel');

/** The views are stacked as slices, with view n, counted from 0, at z = n. */
export function projectionsHeader(setup: SpectralSetup, { views, rows, columns }: DetectorShape): VolumeHeader {
  const { pixel = [1, 1], offset, materials } = setup;
  return {
    grid: { size: [columns, rows, views], spacing: [...pixel, 1], centre: [...offset, (views - 1) / 2] },
    lengthUnit: lengthUnitOf(setup),
    quantity: 'Projected mass',
    valueUnit: 'g/cm²',
    channels: materials,
  };
}
