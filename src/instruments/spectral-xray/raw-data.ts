import { rowsOf } from '../../math/dense/matrix';
import type { RawData } from '../instrument';
import { type CurvesView, type ImageView, mapOn } from '../raw-data';
import { kEdgeOf } from '../xray/simulator/materials';
import { openBeamOf, readSpectralData, type SpectralData } from './counts';
import { type DetectorShape, lengthUnitOf, projectionsHeader, type SpectralSetup } from './setup';

export const spectralRawData: RawData<SpectralSetup> = {
  async overview(problem, work) {
    const data = await readSpectralData(problem, work);
    const counted = openBeamOf(data.model).reduce((sum, counts) => sum + counts, 0);
    return {
      frames: data.views,
      frameTitle: 'View',
      figures: [{ title: 'Open beam', value: counted, unit: 'counts' }],
      views: [spectrumView(problem.setup, data)],
    };
  },
  async frame(problem, view, work) {
    const data = await readSpectralData(problem, work);
    const [open, names] = [openBeamOf(data.model), binNames(problem.setup)];
    return rowsOf(data.view(view).counts).map(
      (counts, bin): ImageView => ({
        ...detectorMap(problem.setup, data),
        title: names[bin],
        hint: '−ln(counts / open beam)',
        unit: '',
        values: Float32Array.from(counts, (count) => Math.log(open[bin] / Math.max(count, 0.5))),
      }),
    );
  },
};

export const binNames = ({ thresholds }: SpectralSetup): string[] =>
  thresholds.map((low, bin) =>
    bin + 1 < thresholds.length ? `${low} to ${thresholds[bin + 1]} keV` : `Above ${low} keV`,
  );

/** The start of an image on the detector's pixels. */
export function detectorMap(setup: SpectralSetup, shape: DetectorShape) {
  const map = mapOn(projectionsHeader(setup, shape).grid, lengthUnitOf(setup));
  return { ...map, x: { ...map.x, title: 'u' }, y: { ...map.y, title: 'v' } };
}

function spectrumView(setup: SpectralSetup, { energies, spectrum, response }: SpectralData): CurvesView {
  const names = binNames(setup);
  const highest = Math.max(...spectrum);
  const edges = setup.materials.flatMap((material) => {
    const edge = kEdgeOf(material) ?? 0;
    const cell = energies.findIndex((energy) => energy >= edge);
    if (cell <= 0) return [];
    const values = Float32Array.from(energies, (_, index) => [0, highest][index - cell + 1] ?? Number.NaN);
    return [{ label: `${material} K edge`, style: 'dashed', tone: 'white', values } as const];
  });
  return {
    kind: 'curves',
    title: 'Spectrum, and what each bin counts of it',
    unit: 'photons',
    marks: setup.thresholds,
    x: { title: 'Energy', unit: 'keV', values: Float32Array.from(energies) },
    series: [
      { label: 'Incident', tone: 'guide', values: Float32Array.from(spectrum) },
      ...rowsOf(response).map((chances, bin) => ({
        label: names[bin],
        values: Float32Array.from(chances, (chance, cell) => chance * spectrum[cell]),
      })),
      ...edges,
    ],
  };
}
