// What the two Doppler instruments share: a ring of transducers round a disc, and a flow as the result.
import { z } from 'zod';
import { circle } from '../../../model/drawing';
import { InputError } from '../../../model/errors';
import type { Grid } from '../../../model/grid';
import type { Scan } from '../../../model/scan';
import type { VolumeHeader } from '../../../model/volume';
import { refuseUnfinished } from '../frame-checks';
import { completeGrid } from '../plane-grid';

export const ringSetupSchema = z.strictObject({
  radius: z.number().positive().meta({ title: 'Ring radius', unit: 'mm' }),
});

export type RingSetup = z.infer<typeof ringSetupSchema>;

/** The shape of the readings. Both go evenly round the circle, from x toward y. */
export interface Ring {
  readonly transducers: number;
  readonly directions: number;
}

/** Radians. */
export const angleOf = (index: number, count: number): number => (2 * Math.PI * index) / count;

/** The cosine between a ray and the outward normal at its transducer; 0 where no ray arrives from the disc. */
export function exitCosine({ transducers, directions }: Ring, transducer: number, direction: number): number {
  const cosine = Math.cos(angleOf(transducer, transducers) - angleOf(direction, directions));
  return cosine > 1e-9 ? cosine : 0;
}

const leastAngles = 8;

/**
 * Checks `data.doppler` as a whole, and gives the transducers that read nothing.
 * Readings that lie mostly where no ray arrives follow another convention, and would give a plausible wrong flow.
 */
export function checkReadings(scan: Scan, ring: Ring, doppler: Float64Array): number[] {
  const { transducers, directions } = ring;
  const name = `data.doppler of ${scan.source.path}`;
  refuseUnfinished(scan, transducers, 'transducers');
  if (Math.min(transducers, directions) < leastAngles)
    throw new InputError(`${name} is ${transducers} × ${directions}. It needs at least ${leastAngles} of each.`);
  const arriving = new Float64Array(transducers);
  let stray = 0;
  for (const [ray, value] of doppler.entries()) {
    const transducer = Math.floor(ray / directions);
    if (exitCosine(ring, transducer, ray % directions) > 0) arriving[transducer] += value ** 2;
    else stray += value ** 2;
  }
  if (stray > 2 * arriving.reduce((sum, energy) => sum + energy))
    throw new InputError(
      `${name} has its signal on rays that enter the disc. Each direction must point toward its transducer.`,
    );
  const silent = [...arriving.keys()].filter((transducer) => arriving[transducer] === 0);
  if (2 * silent.length > transducers)
    throw new InputError(`${name} is 0 for ${silent.length} of ${transducers} transducers. Check the recording.`);
  return silent;
}

const mostPixels = 2 ** 20;

/** What is not given comes from the square round the ring. */
export function flowHeader({ radius }: RingSetup, usualPixels: number, given: Partial<Grid> = {}): VolumeHeader {
  const pixel = (2 * radius) / usualPixels;
  const usual = { size: [usualPixels, usualPixels], spacing: [pixel, pixel], centre: [0, 0] };
  return {
    grid: completeGrid(given, usual, mostPixels),
    lengthUnit: 'mm',
    quantity: 'Velocity',
    valueUnit: 'm/s',
    channels: ['Fx', 'Fy'],
    colourMap: 'Blue to red',
    outlines: [circle(radius)],
  };
}
