import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';
import { mapFileControl } from '../../shared/plane-maps';

const polar = { group: 'Directions', when: { scheme: ['polar'] } };

export const planeControls = z.strictObject({
  object: z
    .enum(['head', 'plain-head', 'beads', 'ball'])
    .default('head')
    .meta({
      title: 'Object',
      group: 'Object',
      labels: { head: 'Shepp’s head', 'plain-head': 'Head without a face', beads: 'Beads in gel', ball: 'Ball' },
    }),
  objectFile: mapFileControl(
    'Object file',
    'A volume of spin density, with its voxel size in mm, in place of the object',
    'Object',
  ),
  scale: between(0.1, 1000, 100).meta({
    title: 'Scale',
    description: 'The length of the object’s unit. The head is 2.54 units tall, and the gel 2 across',
    unit: 'mm',
    group: 'Object',
  }),
  scheme: z.enum(['polar', 'spiral']).default('polar').meta({ title: 'Scheme', group: 'Directions' }),
  polarAngles: count(2, 255, 49).meta({ title: 'Polar angles', ...polar }),
  azimuths: count(3, 255, 49).meta({ title: 'Azimuths', ...polar }),
  directions: count(6, 65_000, 2401).meta({ title: 'Directions', group: 'Directions', when: { scheme: ['spiral'] } }),
  planes: count(8, 1025, 129).meta({ title: 'Planes', group: 'Planes' }),
  planeSpacing: between(0.001, 100, 2.25).meta({ title: 'Plane spacing', unit: 'mm', group: 'Planes' }),
  slabWidth: between(0, 300, 6.75).meta({
    title: 'Slab width',
    description: 'The thickness that each sample averages over; 0 for true planes',
    unit: 'mm',
    group: 'Planes',
  }),
  noise: between(0, 20, 0.01).meta({
    title: 'Coil noise',
    description: 'The deviation of one reading, as a share of the largest plane integral',
    unit: '%',
    group: 'Signal',
  }),
  averages: count(1, 10_000, 1).meta({ title: 'Averages', group: 'Signal' }),
  repetitionTime: between(0.001, 60, 1).meta({ title: 'Repetition time', unit: 's', group: 'Signal' }),
  curvatureRadius: z.number().positive().max(1e6).optional().meta({
    title: 'Field curvature',
    description:
      'The radius of the surfaces of equal field, for the beads, the ball and a file. Without it they are flat',
    unit: 'mm',
    group: 'Signal',
  }),
});

export type PlaneControls = z.infer<typeof planeControls>;
