import type { Instrument } from '../instrument';
import { povmNewton } from './povm-newton';
import { counterRawData } from './raw-data';
import { type CounterSetup, counterSetupSchema } from './setup';
import { counterSimulator } from './simulator/simulator';

export const photonDetector: Instrument<CounterSetup> = {
  id: 'photon-detector',
  title: 'Photon-counter calibration',
  summary: 'How a photon counter answers each exact photon number, from its clicks on laser pulses.',
  setup: counterSetupSchema,
  simulator: counterSimulator,
  methods: [povmNewton],
  rawData: counterRawData,
};
