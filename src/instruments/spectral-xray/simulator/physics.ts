import { type Matrix, matrixFromRows, matrixOf } from '../../../math/dense/matrix';
import { erf } from '../../../math/special';
import type { Readings } from '../../../model/readings';
import { attenuationOf, densityOf, edgesOf } from '../../xray/simulator/materials';
import {
  cellsOf,
  meanOver,
  type Spectrum,
  totalPhotons,
  tubeSpectrum,
  withoutSoftEnd,
} from '../../xray/simulator/spectrum';
import type { CountingModel } from '../counts';
import type { SpectralControls } from './controls';

/** keV. The simulator counts in fine steps, and the scan's tables have coarser cells. */
const [fineStep, storedStep] = [0.25, 1];
const sensor = { material: 'cadmiumTelluride', thickness: 3 };
/** The rest of the photons lose a random part of their energy, as when charge is shared between pixels. */
const peakShare = 0.8;
/** The peak's deviation is this times the root of the energy in keV. */
const peakWidth = 0.4;

export const materialsOf = ({ agent }: SpectralControls): string[] => ['softTissue', 'corticalBone', agent];

function spectrumOf({ kilovolts, filterThickness, photons }: SpectralControls): Spectrum {
  const spectrum = withoutSoftEnd(tubeSpectrum(kilovolts, { material: 'Al', thickness: filterThickness }, fineStep));
  const scale = photons / totalPhotons(spectrum);
  return spectrum.map((cell) => ({ ...cell, photons: cell.photons * scale }));
}

/** cm²/g */
const massAttenuation = (material: string, energy: number) =>
  (10 * attenuationOf(material, energy)) / densityOf(material);

/** The normal distribution's share above so many deviations. */
const shareAbove = (deviations: number) => (1 - erf(deviations / Math.SQRT2)) / 2;

/** The chance that a photon is counted in a bin. */
function responseAt(thresholds: readonly number[], bin: number, energy: number): number {
  const above = (threshold: number | undefined) =>
    threshold === undefined
      ? 0
      : peakShare * shareAbove((threshold - energy) / (peakWidth * Math.sqrt(energy))) +
        (1 - peakShare) * Math.max(0, 1 - threshold / energy);
  const absorbed = 1 - Math.exp(-attenuationOf(sensor.material, energy) * sensor.thickness);
  return absorbed * Math.max(0, above(thresholds[bin]) - above(thresholds[bin + 1]));
}

/** The detector as it really counts. */
export function fineModel(controls: SpectralControls): CountingModel {
  const { thresholds, readoutSigma } = controls;
  const spectrum = spectrumOf(controls);
  return {
    openCounts: matrixOf(
      thresholds.length,
      spectrum.length,
      (bin, cell) => spectrum[cell].photons * responseAt(thresholds, bin, spectrum[cell].energy),
    ),
    attenuation: matrixFromRows(
      materialsOf(controls).map((material) => spectrum.map(({ energy }) => massAttenuation(material, energy))),
    ),
    readoutSigma,
  };
}

/** The tables that a calibration would give: means over the photons of each cell, with a border at the K edge. */
export function storedTables(controls: SpectralControls): Readings {
  const { thresholds, agent } = controls;
  const cells = cellsOf(spectrumOf(controls), storedStep, edgesOf(agent));
  const meansOf = (valueAt: (energy: number) => number) => cells.map((cell) => meanOver(cell, valueAt));
  const list = (values: number[]) => ({ shape: [values.length], values: Float64Array.from(values) });
  const table = ({ rows, columns, values }: Matrix) => ({ shape: [rows, columns], values });
  return {
    energies: list(meansOf((energy) => energy)),
    spectrum: list(cells.map(totalPhotons)),
    response: table(
      matrixFromRows(thresholds.map((_, bin) => meansOf((energy) => responseAt(thresholds, bin, energy)))),
    ),
    attenuation: table(
      matrixFromRows(materialsOf(controls).map((material) => meansOf((energy) => massAttenuation(material, energy)))),
    ),
  };
}
