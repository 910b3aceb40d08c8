import type { Work } from '../../compute/resources';
import { median } from '../../math/summaries';
import type { Scan } from '../../model/scan';
import { readArrays } from '../shared/arrays';
import { checkReadings, exitCosine, type Ring } from '../shared/flow-ring/ring';

const axes = ['transducer', 'direction'] as const;
const rules = {
  doppler: { axes, holds: 'the sum of the speed along each beam, in mm·m/s' },
  moment: { axes, holds: 'the same sum weighted by range, in mm²·m/s', isOptional: true },
} as const;

/** The arrays are [transducer][direction]. */
export interface BeamSums extends Ring {
  readonly doppler: Float64Array;
  readonly moment?: Float64Array;
  readonly dead: readonly number[];
  readonly warnings: readonly string[];
}

export async function readBeamSums(scan: Scan, work: Work): Promise<BeamSums> {
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const ring = { transducers: lengths.transducer, directions: lengths.direction };
  const dead = checkReadings(scan, ring, values.doppler);
  const filled = `These transducers read nothing, and were filled in from their neighbours: ${dead.join(', ')}.`;
  return { ...ring, ...values, dead, warnings: dead.length > 0 ? [...warnings, filled] : warnings };
}

/** The readings on the rays that leave the disc, with each dead row interpolated between its living neighbours. */
export function outgoingPart(sums: BeamSums, readings: Float64Array): Float64Array {
  const { transducers, directions } = sums;
  const dead = new Set(sums.dead);
  const wrapped = (transducer: number) => (transducer + transducers) % transducers;
  const read = (transducer: number, direction: number) =>
    exitCosine(sums, transducer, direction) > 0 ? readings[wrapped(transducer) * directions + direction] : 0;
  return readings.map((_, ray) => {
    const transducer = Math.floor(ray / directions);
    const direction = ray % directions;
    if (!dead.has(transducer) || exitCosine(sums, transducer, direction) === 0) return read(transducer, direction);
    let [before, after] = [transducer, transducer];
    while (dead.has(wrapped(before))) before--;
    while (dead.has(wrapped(after))) after++;
    const share = (transducer - before) / (after - before);
    return (1 - share) * read(before, direction) + share * read(after, direction);
  });
}

const fourthDifference = [1, -4, 6, -4, 1];
/** The median of the absolute value of a standard normal number. */
const normalMedian = 0.6745;

/** The plain sums' noise over their signal, from fourth differences between neighbouring directions. */
export function noiseRatio(sums: BeamSums): number {
  const { doppler, directions } = sums;
  const differences: number[] = [];
  let [energy, count] = [0, 0];
  for (let transducer = 0; transducer < sums.transducers; transducer++) {
    if (sums.dead.includes(transducer)) continue;
    for (let direction = 0; direction < directions; direction++) {
      if (exitCosine(sums, transducer, direction) === 0) continue;
      const ray = transducer * directions + direction;
      energy += doppler[ray] ** 2;
      count++;
      if (direction + 4 < directions && exitCosine(sums, transducer, direction + 4) > 0)
        differences.push(Math.abs(fourthDifference.reduce((sum, tap, index) => sum + tap * doppler[ray + index], 0)));
    }
  }
  if (differences.length === 0) return 0;
  return median(differences) / (normalMedian * Math.hypot(...fourthDifference) * Math.sqrt(energy / count));
}
