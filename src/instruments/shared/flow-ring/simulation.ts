// What the simulators of the two Doppler instruments share.
import { z } from 'zod';
import { InputError } from '../../../model/errors';
import type { Grid, Triple } from '../../../model/grid';
import type { Monitor } from '../../driver';
import type { RigPart } from '../../simulator';
import { sampleMap } from '../plane-maps';
import { angleOf } from './ring';

/** The velocity in m/s at a point of the unit disc. */
export type Flow = (x: number, y: number) => readonly [x: number, y: number];

export const placeInDisc = {
  x: z.number().min(-1).max(1).default(0),
  y: z.number().min(-1).max(1).default(0),
  size: z.number().min(0.02).max(10).default(0.3),
};

export const deadControl = z.array(z.int().min(0)).default([]).meta({
  title: 'Dead transducers',
  description: 'Those that read nothing, counted from 0',
  group: 'Ring',
});

export function checkDead(dead: readonly number[], transducers: number): void {
  const beyond = dead.find((transducer) => transducer >= transducers);
  if (beyond !== undefined) throw new InputError(`dead names transducer ${beyond}. The last is ${transducers - 1}.`);
}

export const ringMonitor: Monitor = {
  array: 'doppler',
  frameTitle: 'Transducer',
  historyTitle: 'Doppler sums',
  axisTitle: 'Direction',
  unit: 'mm·m/s',
};

export function flowComponent(flow: Flow, component: number, grid: Grid, radius: number): Float32Array {
  return sampleMap(grid, (x, y) => (Math.hypot(x, y) < radius ? flow(x / radius, y / radius)[component] : 0));
}

const mostDrawnTransducers = 48;
const drawnBeams = 15;

/** A pipe in its collar of transducers. The one that is at work turns with its beams on the mount `fan`. */
export function ringRig(radius: number, transducers: number): RigPart[] {
  const at = (x: number, y: number, z = 0): Triple => [x * radius, y * radius, z * radius];
  const drawn = Math.min(transducers, mostDrawnTransducers);
  const probe = (_: unknown, index: number): RigPart => {
    const angle = angleOf(index, drawn);
    const centre = at(1.09 * Math.cos(angle), 1.09 * Math.sin(angle));
    const rotation: Triple = [0, 90, (360 * index) / drawn];
    return { role: 'detector', shape: 'cylinder', centre, size: at(0.1, 0.1, 0.18), rotation };
  };
  const lines = Array.from({ length: drawnBeams }, (_, beam) => {
    const end = angleOf(beam + 1, drawnBeams + 1);
    return [at(1, 0), at(Math.cos(end), Math.sin(end))] as const;
  });
  return [
    { role: 'object', shape: 'cylinder', centre: at(0, 0, -0.3), size: at(2, 2, 1.6) },
    { role: 'frame', shape: 'cylinder', centre: at(0, 0, -1.15), size: at(2.5, 2.5, 0.1) },
    ...Array.from({ length: drawn }, probe),
    { role: 'source', mount: 'fan', shape: 'box', centre: at(1.13, 0), size: at(0.26, 0.14, 0.14) },
    { role: 'beam', mount: 'fan', shape: 'rays', lines },
  ];
}

export const fanPose = (transducer: number, transducers: number) => ({
  fan: { turn: (360 * transducer) / transducers, shift: [0, 0, 0] as const },
});
