import { z } from 'zod';
import { limits } from '../../model/limits';
import type { VolumeHeader } from '../../model/volume';

export const counterSetupSchema = z.strictObject({
  photonCutoff: z.int().min(2).max(limits.profileSamples).meta({
    title: 'Photon cutoff',
    description: 'M: the photon numbers run from 0 to M − 1',
  }),
});

export type CounterSetup = z.infer<typeof counterSetupSchema>;

/** The cutoff that holds all but 10⁻⁹ of a bright pulse. */
export const neededCutoff = (largestMean: number): number => Math.ceil(largestMean + 6 * Math.sqrt(largestMean));

/** A channel for each outcome, over the photon number. */
export function povmHeader(photons: number, outcomes: number): VolumeHeader {
  return {
    grid: { size: [photons], spacing: [1], centre: [(photons - 1) / 2] },
    lengthUnit: 'photons',
    quantity: 'Probability',
    valueUnit: '',
    profile: { title: 'Photons', isLogarithmic: true },
    channels: Array.from({ length: outcomes }, (_, outcome) => `Outcome ${outcome}`),
  };
}
