import type { Instrument } from '../instrument';
import { absorptionMethod } from './absorption-method';
import { boundedAbsorption } from './bounded';
import { laserRawData } from './raw-data';
import { type LaserSetup, laserSetupSchema } from './setup';
import { laserSimulator } from './simulator/simulator';
import { tikhonovAbsorption } from './tikhonov';

export const laserAbsorption: Instrument<LaserSetup> = {
  id: 'laser-absorption',
  title: 'Laser absorption ring',
  summary: 'A map of CO₂ in an exhaust plume, from the light that a hundred infrared beams lose in it.',
  setup: laserSetupSchema,
  simulator: laserSimulator,
  methods: [absorptionMethod(boundedAbsorption), absorptionMethod(tikhonovAbsorption)],
  rawData: laserRawData,
};
