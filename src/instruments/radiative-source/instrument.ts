import type { Instrument } from '../instrument';
import { bukhgeimMethods } from './bukhgeim/method';
import { discRawData } from './raw-data';
import { type DiscSetup, discSetupSchema } from './setup';
import { discSimulator } from './simulator/simulator';

export const radiativeSource: Instrument<DiscSetup> = {
  id: 'radiative-source',
  title: 'Luminescence imager',
  summary:
    'A glowing marker in scattering tissue, from detectors on an arc or a ring that resolve the light’s direction.',
  setup: discSetupSchema,
  simulator: discSimulator,
  methods: bukhgeimMethods,
  rawData: discRawData,
};
