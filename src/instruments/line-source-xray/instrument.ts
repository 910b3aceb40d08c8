import type { Instrument } from '../instrument';
import { quasiReversibility, zeroFilledFbp } from './methods';
import { railRawData } from './raw-data';
import { type RailSetup, railSetupSchema } from './setup';
import { railSimulator } from './simulator/simulator';

export const lineSourceXray: Instrument<RailSetup> = {
  id: 'line-source-xray',
  title: 'X-ray from a rail',
  summary: 'A section of an object too large to turn, from a source that slides along a straight rail beneath it.',
  setup: railSetupSchema,
  simulator: railSimulator,
  methods: [quasiReversibility, zeroFilledFbp],
  rawData: railRawData,
};
