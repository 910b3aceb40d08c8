import { matrixFromRows } from '../../../math/dense/matrix';
import { attenuationOf } from '../../xray/simulator/materials';
import { cellsOf, meanOver, totalPhotons, tubeSpectrum, withoutSoftEnd } from '../../xray/simulator/spectrum';
import type { BeamTables } from '../moments';
import type { BeamSetup } from '../setup';
import type { BeamControls } from './controls';

export function setupOf({
  sourceRadius,
  detectorRadius,
  readoutSigma,
  metal,
  innerRadius,
  wall,
}: BeamControls): BeamSetup {
  return {
    sourceRadius,
    detectorRadius,
    detectorArea: 1.77,
    peakWidth: 0.5,
    readoutMean: 0,
    readoutSigma,
    materials: [metal, 'water'],
    pipe: { centre: [0, 0], innerRadius, outerRadius: innerRadius + wall },
    frameInterval: 1,
  };
}

/** The angles of the sources and of the detectors, in degrees. Each lies in the middle of its share of the span. */
export function anglesOf(controls: BeamControls): [sources: Float64Array, detectors: Float64Array] {
  const arc = (middle: number, span: number, count: number) =>
    Float64Array.from({ length: count }, (_, index) => middle + span * ((index + 0.5) / count - 0.5));
  return [
    arc(controls.sourceMiddle, controls.sourceSpan, controls.sources),
    arc(controls.detectorMiddle, controls.detectorSpan, controls.detectors),
  ];
}

/** keV. The simulator works in fine steps, and the scan's tables have coarse cells. */
export const cellWidths = { fine: 1, stored: 5 } as const;

/** The paper's beam, and the photons per cm² at 1 m that put 90 000 on its open central ray. */
const reference = { kilovolts: 150, power: 20, filterThickness: 5, photons: 130_000 };
const sensor = { material: 'cadmiumTelluride', thickness: 1 };

/** The beam's current is its power over its voltage. */
function photonsOf({ kilovolts, power, filterThickness }: typeof reference | BeamControls) {
  const spectrum = withoutSoftEnd(
    tubeSpectrum(kilovolts, { material: 'Al', thickness: filterThickness }, cellWidths.fine),
  );
  return spectrum.map((cell) => ({ ...cell, photons: (cell.photons * power) / kilovolts }));
}

/** Each value is the mean over its cell's photons. */
export function tablesOf(controls: BeamControls, cellWidth: number): BeamTables {
  const { materials, peakWidth } = setupOf(controls);
  const scale = reference.photons / totalPhotons(photonsOf(reference));
  const cells = cellsOf(photonsOf(controls), cellWidth, []);
  const meansOf = (valueAt: (energy: number) => number) => Float64Array.from(cells, (cell) => meanOver(cell, valueAt));
  return {
    energies: meansOf((energy) => energy),
    spectrum: Float64Array.from(cells, (cell) => scale * totalPhotons(cell)),
    photopeak: meansOf((energy) => {
      const total = attenuationOf(sensor.material, energy);
      return (attenuationOf(sensor.material, energy, 'photo') / total) * (1 - Math.exp(-total * sensor.thickness));
    }),
    peakWidth,
    attenuation: matrixFromRows(materials.map((material) => meansOf((energy) => attenuationOf(material, energy)))),
  };
}
