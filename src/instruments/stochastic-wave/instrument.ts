import type { Instrument } from '../instrument';
import { carlemanSource } from './carleman-source';
import { type MembraneSetup, membraneSetupSchema } from './membrane';
import { rimRawData } from './raw-data';
import { membraneSimulator } from './simulator/simulator';

export const stochasticWave: Instrument<MembraneSetup> = {
  id: 'stochastic-wave',
  title: 'Shaken membrane',
  summary: 'The starting shape of a nonlinear membrane that is shaken at random, from sensors on its rim.',
  setup: membraneSetupSchema,
  simulator: membraneSimulator,
  methods: [carlemanSource],
  rawData: rimRawData,
};
