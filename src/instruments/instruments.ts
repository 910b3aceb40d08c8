import { InputError } from '../model/errors';
import { suggest } from '../model/settings';
import { acousticBoundary } from './acoustic-boundary/instrument';
import { diffuseOptical } from './diffuse-optical/instrument';
import { doppler } from './doppler/instrument';
import { dropletAcoustic } from './droplet-acoustic/instrument';
import { electronBeam } from './electron-beam/instrument';
import type { Instrument } from './instrument';
import { laserAbsorption } from './laser-absorption/instrument';
import { lineSourceXray } from './line-source-xray/instrument';
import { moduloXray } from './modulo-xray/instrument';
import { nmrPlanes } from './nmr-planes/instrument';
import { photonDetector } from './photon-detector/instrument';
import { plasmaCamera } from './plasma-camera/instrument';
import { radiativeSource } from './radiative-source/instrument';
import { refractiveDoppler } from './refractive-doppler/instrument';
import { spectralXray } from './spectral-xray/instrument';
import { stochasticWave } from './stochastic-wave/instrument';
import { waveScattering } from './wave-scattering/instrument';
import { xray } from './xray/instrument';

export const instruments: readonly Instrument[] = [
  xray,
  moduloXray,
  nmrPlanes,
  spectralXray,
  lineSourceXray,
  electronBeam,
  plasmaCamera,
  doppler,
  refractiveDoppler,
  laserAbsorption,
  acousticBoundary,
  stochasticWave,
  photonDetector,
  diffuseOptical,
  waveScattering,
  dropletAcoustic,
  radiativeSource,
];

export function findInstrument(id: string): Instrument {
  const instrument = instruments.find((candidate) => candidate.id === id);
  if (instrument) return instrument;
  const ids = instruments.map((candidate) => candidate.id);
  throw new InputError(`There is no instrument called "${id}". ${suggest(id, ids)}`);
}
