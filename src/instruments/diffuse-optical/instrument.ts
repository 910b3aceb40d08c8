import type { Instrument } from '../instrument';
import { galerkinOptical } from './galerkin-optical';
import { slabRawData } from './raw-data';
import { type SlabSetup, slabSetupSchema } from './setup';
import { slabSimulator } from './simulator/simulator';

export const diffuseOptical: Instrument<SlabSetup> = {
  id: 'diffuse-optical',
  title: 'Diffuse optical profiler',
  summary: 'How strongly the layers of a tissue slab scatter, from the light of a source that steps through it.',
  setup: slabSetupSchema,
  simulator: slabSimulator,
  methods: [galerkinOptical],
  rawData: slabRawData,
};
