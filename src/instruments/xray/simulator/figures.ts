import { largestPitch } from '../../../xray/katsevich/helix';
import type { Figure } from '../../simulator';
import type { XrayControls } from './controls';
import { fullScale } from './detector';
import { fieldOfView, voxelOf } from './geometry';
import { meanOver, type Spectrum, totalPhotons } from './spectrum';

/** What is known of a scan before it starts. */
interface Survey {
  readonly controls: XrayControls;
  /** In one pixel and one exposure. */
  readonly spectrum: Spectrum;
  readonly leastTransmission: number;
  readonly objectRadius: number;
}

/** Below this many photons the logarithm of a count is biased, and streaks appear. */
const starvedPhotons = 20;

const openBeamCounts = ({ controls, spectrum }: Survey) => totalPhotons(spectrum) * controls.gain + controls.darkLevel;

function pitchLimit(controls: XrayControls): number {
  const { sourceToAxis: toAxis, sourceToDetector: toDetector, detector, rows, pixel } = controls;
  const scanner = {
    source: { toAxis, toDetector },
    curved: detector === 'curved',
    rows,
    pixel: [pixel, pixel],
    offset: [0, 0],
  } as const;
  return largestPitch(scanner, fieldOfView(controls).radius);
}

function helixFigures(controls: XrayControls): Figure[] {
  if (controls.pitch === 0) return [];
  return [
    { title: 'Largest pitch', value: pitchLimit(controls), unit: 'mm' },
    { title: 'Pitch factor', value: Math.abs(controls.pitch) / (controls.rows * voxelOf(controls)), unit: '' },
  ];
}

export function planningFigures(survey: Survey): Figure[] {
  const voxel = voxelOf(survey.controls);
  const { radius, height } = fieldOfView(survey.controls);
  return [
    voxel < 1
      ? { title: 'Voxel size', value: 1000 * voxel, unit: 'µm' }
      : { title: 'Voxel size', value: voxel, unit: 'mm' },
    { title: 'Field of view', value: 2 * radius, unit: 'mm' },
    { title: 'Field height', value: height, unit: 'mm' },
    ...helixFigures(survey.controls),
    { title: 'Least transmission', value: 100 * survey.leastTransmission, unit: '%' },
    { title: 'Open beam', value: Math.round(openBeamCounts(survey)), unit: 'counts' },
    { title: 'Mean energy', value: meanOver(survey.spectrum, (energy) => energy), unit: 'keV' },
  ];
}

export function planningWarnings(survey: Survey): string[] {
  const { controls, spectrum, leastTransmission, objectRadius } = survey;
  const warnings: string[] = [];
  const brightestPixel = openBeamCounts(survey) * (1 + (3 * controls.gainSpread) / 100);
  if (brightestPixel >= fullScale) {
    warnings.push('The open beam saturates the detector. Lower the exposure, the gain or the source’s output.');
  }
  if (leastTransmission * totalPhotons(spectrum) < starvedPhotons) {
    warnings.push('Hardly a photon passes the thickest part, so expect streaks. Raise the energy or the exposure.');
  }
  if (objectRadius > fieldOfView(controls).radius) {
    warnings.push(
      `The object is ${(2 * objectRadius).toPrecision(3)} mm across, which is wider than the field of view.`,
    );
  }
  if (controls.pitch !== 0 && fieldOfView(controls).height <= voxelOf(controls)) {
    warnings.push('The helix is too short to complete a slice. Lengthen the arc to well over a turn.');
  }
  if (controls.pitch !== 0 && Math.abs(controls.pitch) > pitchLimit(controls)) {
    warnings.push('The pitch is too large for an exact reconstruction. Lower it, or add rows.');
  }
  return warnings;
}
