import type { Instrument } from '../instrument';
import { planeRadon } from './plane-radon';
import { planeRawData } from './raw-data';
import { type PlaneSetup, planeSetupSchema } from './setup';
import { planeSimulator } from './simulator/simulator';

export const nmrPlanes: Instrument<PlaneSetup> = {
  id: 'nmr-planes',
  title: 'NMR plane integrals',
  summary: 'Spin density from spectra taken in a steered field gradient, as in radial MRI and EPR imaging.',
  setup: planeSetupSchema,
  simulator: planeSimulator,
  methods: [planeRadon],
  rawData: planeRawData,
};
