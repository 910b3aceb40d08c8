import { z } from 'zod';
import { channelList } from '../../shared/channels';
import { between, count, listOf } from '../../shared/control-ranges';

const mostCameras = 12;

const perCamera = (entry: z.ZodNumber, usual: number[], meta: z.GlobalMeta) =>
  listOf('camera', entry, mostCameras, usual).meta({ group: 'Cameras', ...meta });

const angle = (most: number) => z.number().min(-most).max(most);

export const plasmaControls = z.strictObject({
  profile: z
    .enum(['peaked', 'hollow', 'mantle'])
    .default('peaked')
    .meta({
      title: 'Profile',
      group: 'Plasma',
      labels: { peaked: 'Peaked core', hollow: 'Hollow ring', mantle: 'Radiating mantle' },
    }),
  emissivity: between(1, 1e7, 5000).meta({ title: 'Peak emissivity', unit: 'W/m³', group: 'Plasma' }),
  asymmetry: between(-0.9, 0.9, 0).meta({
    title: 'In-out tilt',
    description: 'Above 0, the outer side is brighter',
    group: 'Plasma',
  }),
  mode: count(0, 2, 1).meta({
    title: 'Mode number',
    description: 'The poloidal number m of a rotating mode; 0 for none',
    group: 'Plasma',
  }),
  modeAmplitude: between(0, 1, 0.5).meta({ title: 'Mode amplitude', group: 'Plasma', when: { mode: [1, 2] } }),
  modeFrequency: between(-500, 500, 5).meta({
    title: 'Mode frequency',
    unit: 'kHz',
    group: 'Plasma',
    when: { mode: [1, 2] },
  }),
  divertorSpots: between(0, 100, 0).meta({
    title: 'Divertor spots',
    description: 'Their emissivity, as a multiple of the profile’s peak',
    group: 'Plasma',
  }),
  elongation: between(1, 1.3, 1.21).meta({ title: 'Elongation', group: 'Plasma', advanced: true }),
  triangularity: between(0.05, 0.2, 0.13).meta({ title: 'Triangularity', group: 'Plasma', advanced: true }),
  places: perCamera(angle(360), [-64, -25, 18, 44, 69, 100], {
    title: 'Places',
    description: 'Where each pinhole sits on the wall, as seen from the magnetic axis: 0 is outboard, and 90 above',
    unit: '°',
  }),
  aims: perCamera(angle(90), [0], {
    title: 'Aims',
    description: 'From the magnetic axis, counterclockwise',
    unit: '°',
  }),
  fans: perCamera(z.number().min(1).max(160), [76, 104, 112, 108, 100, 86], { title: 'Fan widths', unit: '°' }),
  channels: perCamera(z.int().min(1).max(64), [30], { title: 'Channels' }),
  tilts: perCamera(angle(80), [0], { title: 'Toroidal tilts', description: 'Out of the poloidal plane', unit: '°' }),
  frames: count(1, 2000, 16).meta({ title: 'Frames', group: 'Scan' }),
  frameTime: between(0.001, 1000, 0.0125).meta({ title: 'Frame time', unit: 'ms', group: 'Scan' }),
  noise: between(0, 30, 1.5).meta({
    title: 'Noise',
    description: 'As a share of each signal',
    unit: '%',
    group: 'Faults',
  }),
  noiseFloor: between(0.01, 30, 0.3).meta({
    title: 'Noise floor',
    description: 'As a share of the largest signal',
    unit: '%',
    group: 'Faults',
  }),
  gainError: between(0, 30, 0).meta({
    title: 'Gain error',
    description: 'The spread of the channels’ gains',
    unit: '%',
    group: 'Faults',
  }),
  deadChannels: channelList.meta({ title: 'Dead channels', description: 'They read noise alone', group: 'Faults' }),
  fluxShift: between(-0.2, 0.2, 0).meta({
    title: 'Flux shift',
    description: 'How far outward of the true flux the stated one lies',
    unit: 'm',
    group: 'Faults',
  }),
});

export type PlasmaControls = z.infer<typeof plasmaControls>;
