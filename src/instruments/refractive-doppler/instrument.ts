import type { Instrument } from '../instrument';
import { type RingSetup, ringSetupSchema } from '../shared/flow-ring/ring';
import { geodesicLandweber, straightLandweber, transportLandweber } from './methods';
import { refractiveRawData } from './raw-data';
import { refractiveSimulator } from './simulator/simulator';

export const refractiveDoppler: Instrument<RingSetup> = {
  id: 'refractive-doppler',
  title: 'Flow along bent rays',
  summary: 'The eddies in a duct or furnace, where heat bends and damps the sound.',
  setup: ringSetupSchema,
  simulator: refractiveSimulator,
  methods: [geodesicLandweber, transportLandweber, straightLandweber],
  rawData: refractiveRawData,
};
