import type { Instrument } from '../instrument';
import { bregmanMaterials, gaussNewtonMaterials } from './methods';
import { spectralRawData } from './raw-data';
import { type SpectralSetup, spectralSetupSchema } from './setup';
import { spectralSimulator } from './simulator/simulator';

export const spectralXray: Instrument<SpectralSetup> = {
  id: 'spectral-xray',
  title: 'Photon-counting X-ray',
  summary: 'Maps of tissue, bone and a contrast agent from a detector that sorts photons by energy.',
  setup: spectralSetupSchema,
  simulator: spectralSimulator,
  methods: [bregmanMaterials, gaussNewtonMaterials],
  rawData: spectralRawData,
};
