import type { Instrument } from '../instrument';
import { boundaryControl } from './boundary-control';
import { echoRawData } from './raw-data';
import { tankSimulator } from './simulator/simulator';
import { type TankSetup, tankSetupSchema } from './tank';

export const acousticBoundary: Instrument<TankSetup> = {
  id: 'acoustic-boundary',
  title: 'Ultrasound tank',
  summary: 'A smooth map of the sound speed from echoes at the wall, with no first guess.',
  setup: tankSetupSchema,
  simulator: tankSimulator,
  methods: [boundaryControl],
  rawData: echoRawData,
};
