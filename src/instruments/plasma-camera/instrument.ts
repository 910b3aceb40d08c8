import type { Instrument } from '../instrument';
import { cormack } from './methods/cormack';
import { emissionMethod } from './methods/emission-method';
import { naturalBasis } from './methods/natural-basis';
import { projectionSpace } from './methods/projection-space';
import { smoothEmission } from './methods/smooth-emission';
import { plasmaRawData } from './raw-data';
import { type PlasmaSetup, plasmaSetupSchema } from './setup';
import { plasmaSimulator } from './simulator/simulator';

export const plasmaCamera: Instrument<PlasmaSetup> = {
  id: 'plasma-camera',
  title: 'Tokamak emission cameras',
  summary: 'The emissivity of a fusion plasma, from pinhole cameras of soft X-ray diodes or bolometers.',
  setup: plasmaSetupSchema,
  simulator: plasmaSimulator,
  methods: [
    emissionMethod(smoothEmission),
    emissionMethod(cormack),
    emissionMethod(naturalBasis),
    emissionMethod(projectionSpace),
  ],
  rawData: plasmaRawData,
};
