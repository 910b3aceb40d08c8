import type { Instrument } from '../instrument';
import { type RingSetup, ringSetupSchema } from '../shared/flow-ring/ring';
import { dopplerMoments, dopplerSolenoidal } from './methods';
import { dopplerRawData } from './raw-data';
import { dopplerSimulator } from './simulator/simulator';

export const doppler: Instrument<RingSetup> = {
  id: 'doppler',
  title: 'Doppler flow ring',
  summary: 'Both components of a flow in a pipe or vessel, from range-gated ultrasound.',
  setup: ringSetupSchema,
  simulator: dopplerSimulator,
  methods: [dopplerMoments, dopplerSolenoidal],
  rawData: dopplerRawData,
};
