import type { Instrument } from '../instrument';
import { simplePoisson, volumeFractions } from './methods';
import { beamRawData } from './raw-data';
import { type BeamSetup, beamSetupSchema } from './setup';
import { beamSimulator } from './simulator/simulator';

export const electronBeam: Instrument<BeamSetup> = {
  id: 'electron-beam',
  title: 'Electron-beam flow CT',
  summary: 'Metal, liquid and gas in a pipe, a thousand times a second, from an electron beam swept along an arc.',
  setup: beamSetupSchema,
  simulator: beamSimulator,
  methods: [volumeFractions, simplePoisson],
  rawData: beamRawData,
};
