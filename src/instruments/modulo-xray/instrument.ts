import type { Instrument } from '../instrument';
import { moduloMethods } from './methods';
import { moduloRawData } from './raw-data';
import { type ModuloSetup, moduloSetupSchema } from './setup';
import { moduloSimulator } from './simulator/simulator';

export const moduloXray: Instrument<ModuloSetup> = {
  id: 'modulo-xray',
  title: 'Folding X-ray detector',
  summary: 'A slice of high dynamic range, from a converter that wraps around where others clip.',
  setup: moduloSetupSchema,
  simulator: moduloSimulator,
  methods: moduloMethods,
  rawData: moduloRawData,
};
