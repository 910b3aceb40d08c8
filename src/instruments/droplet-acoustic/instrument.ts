import type { Instrument } from '../instrument';
import { type DropletSetup, dropletSetupSchema } from './droplet';
import { dropletSource } from './droplet-source';
import { ringingRawData } from './raw-data';
import { dropletSimulator } from './simulator/simulator';

export const dropletAcoustic: Instrument<DropletSetup> = {
  id: 'droplet-acoustic',
  title: 'Ringing droplets',
  summary: 'A sound source in space and time, from one hydrophone and a droplet that is moved through it.',
  setup: dropletSetupSchema,
  simulator: dropletSimulator,
  methods: [dropletSource],
  rawData: ringingRawData,
};
