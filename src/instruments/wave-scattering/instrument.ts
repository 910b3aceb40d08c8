import type { Instrument } from '../instrument';
import { layerStripping } from './layers/layer-stripping';
import { waveLeastSquares } from './least-squares/wave-least-squares';
import { traceRawData } from './raw-data';
import { scatteringSimulator } from './simulator/simulator';
import { type ScatteringSetup, scatteringSetupSchema } from './tank';

export const waveScattering: Instrument<ScatteringSetup> = {
  id: 'wave-scattering',
  title: 'Plane-pulse scattering',
  summary: 'Dense inclusions from one pulse of sound or radar, recorded round the specimen.',
  setup: scatteringSetupSchema,
  simulator: scatteringSimulator,
  methods: [layerStripping, waveLeastSquares],
  rawData: traceRawData,
};
