import type { Work } from '../../compute/resources';
import { bilinear } from '../../math/interpolation';
import { mean } from '../../math/summaries';
import { InputError } from '../../model/errors';
import type { Scan } from '../../model/scan';
import { readArrays } from '../shared/arrays';
import { angleOf, checkReadings, type Ring, type RingSetup } from '../shared/flow-ring/ring';
import type { Medium } from './rays';

const rules = {
  doppler: { axes: ['transducer', 'direction'], holds: 'the damped sum of the flow along each ray, in mm·m/s' },
  index: { axes: ['sample', 'sample'], holds: 'the refractive index over the square round the ring' },
  attenuation: { axes: ['sample', 'sample'], holds: 'the attenuation over the square round the ring, in 1/mm' },
} as const;

/** Square maps as [y][x], with their corner samples at (±1, ±1). */
export interface MediumMaps {
  readonly side: number;
  readonly index: Float64Array;
  /** Per radius of acoustic length. */
  readonly attenuation: Float64Array;
}

export interface BentData extends Ring {
  /** As [transducer][direction], in mm·m/s. */
  readonly doppler: Float64Array;
  readonly dead: readonly number[];
  readonly maps: MediumMaps;
  readonly warnings: readonly string[];
}

/** Beyond this attenuation per radius, nothing would be heard across the ring. */
const mostAttenuation = 20;

export async function readBentData(scan: Scan, { radius }: RingSetup, work: Work): Promise<BentData> {
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const { doppler, index } = values;
  const { path } = scan.source;
  const ring = { transducers: lengths.transducer, directions: lengths.direction };
  const dead = checkReadings(scan, ring, doppler);
  const attenuation = values.attenuation.map((value) => value * radius);
  if (lengths.sample < 2) throw new InputError(`data.index of ${path} needs at least 2 × 2 samples.`);
  if (index.some((value) => value < 0.05 || value > 20))
    throw new InputError(
      `data.index of ${path} must lie from 0.05 to 20. Give the reference speed over the local one.`,
    );
  if (attenuation.some((value) => value < 0) || mean(attenuation) > mostAttenuation)
    throw new InputError(`data.attenuation of ${path} is negative, or would swallow all sound. Give it in 1/mm.`);
  const leftOut = `These transducers read nothing, and were left out: ${dead.join(', ')}.`;
  return {
    ...ring,
    doppler,
    dead,
    maps: { side: lengths.sample, index, attenuation },
    warnings: dead.length > 0 ? [...warnings, leftOut] : warnings,
  };
}

export function mappedMedium({ side, index, attenuation }: MediumMaps): Medium {
  const half = (side - 1) / 2;
  const read = (map: Float64Array, x: number, y: number) => bilinear(map, side, side, (x + 1) * half, (y + 1) * half);
  const loss = attenuation.map((value, sample) => value * index[sample]);
  const logarithm = index.map(Math.log);
  const [slopeX, slopeY] = [1, side].map((stride) => slopeOf(logarithm, side, stride).map((slope) => slope * half));
  return {
    index: (x, y) => read(index, x, y),
    loss: (x, y) => read(loss, x, y),
    curvature: (x, y, alongX, alongY) => read(slopeY, x, y) * alongX - read(slopeX, x, y) * alongY,
  };
}

/** Per sample, to second order where the map has three samples or more. */
function slopeOf(map: Float64Array, side: number, stride: number): Float64Array {
  return map.map((value, sample) => {
    const place = Math.floor(sample / stride) % side;
    if (place > 0 && place < side - 1) return (map[sample + stride] - map[sample - stride]) / 2;
    const inward = place === 0 ? 1 : -1;
    const next = map[sample + inward * stride];
    return inward * (side < 3 ? next - value : 2 * next - 1.5 * value - 0.5 * map[sample + 2 * inward * stride]);
  });
}

/** The same maps with the index at its mean over the transducers, so that all rays are straight. */
export function straightened({ maps, transducers }: BentData): MediumMaps {
  const { index } = mappedMedium(maps);
  const angles = Array.from({ length: transducers }, (_, transducer) => angleOf(transducer, transducers));
  return { ...maps, index: maps.index.slice().fill(mean(angles.map((at) => index(Math.cos(at), Math.sin(at))))) };
}
