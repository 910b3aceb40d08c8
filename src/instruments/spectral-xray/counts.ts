import type { Work } from '../../compute/resources';
import { type Matrix, matrixOf, rowsOf } from '../../math/dense/matrix';
import type { ImageShape } from '../../math/differences';
import { InputError } from '../../model/errors';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { checkFrameIndex } from '../shared/frame-checks';
import type { DetectorShape, SpectralSetup } from './setup';

const rules = {
  counts: { axes: ['view', 'bin', 'row', 'column'], holds: 'the photons counted in each energy bin' },
  angles: { axes: ['view'], holds: 'the angle of each view, in degrees' },
  energies: { axes: ['energy'], holds: 'the energy of each cell of the spectrum, in keV' },
  spectrum: { axes: ['energy'], holds: 'the photons that fall on a pixel in each energy cell' },
  response: { axes: ['bin', 'energy'], holds: 'the chance that a photon of each cell is counted in each bin' },
  attenuation: { axes: ['material', 'energy'], holds: 'the mass attenuation of each material, in cm²/g' },
} as const;

/** How a pixel's counts follow from the masses before it. It holds only the energy cells that have photons. */
export interface CountingModel {
  /** As [bin][energy]: the counts of the open beam. */
  readonly openCounts: Matrix;
  /** As [material][energy], in cm²/g. */
  readonly attenuation: Matrix;
  readonly readoutSigma: number;
}

export interface MeasuredView {
  /** As [bin][pixel]. */
  readonly counts: Matrix;
  readonly shape: ImageShape;
  readonly model: CountingModel;
}

export interface SpectralData extends DetectorShape {
  readonly angles: Float64Array;
  readonly energies: Float64Array;
  readonly spectrum: Float64Array;
  /** As [bin][energy]. */
  readonly response: Matrix;
  readonly model: CountingModel;
  readonly warnings: readonly string[];
  view(index: number): MeasuredView;
}

export async function readSpectralData({ scan, setup }: Problem<SpectralSetup>, work: Work): Promise<SpectralData> {
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const { bin: bins, energy: cells, row: rows, column: columns, view: views } = lengths;
  checkLengths(setup, lengths, scan.source.path);
  checkTables(values, scan.source.path);
  const lit = [...values.spectrum.keys()].filter((cell) => values.spectrum[cell] > 0);
  const model = {
    openCounts: matrixOf(bins, lit.length, (bin, i) => values.response[bin * cells + lit[i]] * values.spectrum[lit[i]]),
    attenuation: matrixOf(lengths.material, lit.length, (material, i) => values.attenuation[material * cells + lit[i]]),
    readoutSigma: setup.readoutSigma,
  };
  const view = (index: number): MeasuredView => {
    checkFrameIndex(index, views, 'view');
    const length = bins * rows * columns;
    const counts = {
      rows: bins,
      columns: rows * columns,
      values: values.counts.slice(index * length, (index + 1) * length),
    };
    return { counts, shape: { columns, rows }, model };
  };
  return {
    views,
    rows,
    columns,
    model,
    view,
    angles: values.angles,
    energies: values.energies,
    spectrum: values.spectrum,
    response: { rows: bins, columns: cells, values: values.response },
    warnings: [...warnings, ...fluxWarnings(view(0))],
  };
}

/** What each bin counts with nothing in the beam. */
export const openBeamOf = ({ openCounts }: CountingModel): number[] =>
  rowsOf(openCounts).map((row) => row.reduce((sum, counts) => sum + counts, 0));

function checkLengths(
  { materials, thresholds }: SpectralSetup,
  lengths: Record<'bin' | 'material', number>,
  path: string,
) {
  const refuse = (fault: string) => {
    throw new InputError(`${path}: ${fault}`);
  };
  if (materials.length !== lengths.material)
    refuse(`setup.materials names ${materials.length}, but data.attenuation has ${lengths.material}. Name each row.`);
  if (thresholds.length !== lengths.bin)
    refuse(`setup.thresholds lists ${thresholds.length} bins, but data.counts has ${lengths.bin}. Give one for each.`);
  if (lengths.bin < lengths.material)
    refuse(`${lengths.bin} bins cannot separate ${lengths.material} materials. Take more bins, or fewer materials.`);
}

function checkTables(tables: Record<'energies' | 'spectrum' | 'response' | 'attenuation', Float64Array>, path: string) {
  const refuse = (name: keyof typeof tables, fault: string) => {
    throw new InputError(`data.${name} of ${path} ${fault}. Replace it by ${rules[name].holds}.`);
  };
  for (const name of ['spectrum', 'response', 'attenuation'] as const) {
    if (tables[name].some((value) => value < 0)) refuse(name, 'has negative values');
    if (tables[name].every((value) => value === 0)) refuse(name, 'is all 0');
  }
  if (tables.response.some((chance) => chance > 1.5)) refuse('response', 'goes far above 1, as if in per cent');
  if (tables.energies.some((energy, cell) => energy <= (tables.energies[cell - 1] ?? 0)))
    refuse('energies', 'does not rise from above 0');
  if (tables.energies[0] > 1000) refuse('energies', 'starts above 1000, as if in eV');
}

/** No object adds photons, so counts far above the open beam mean that the spectrum has the wrong scale. */
function fluxWarnings({ counts, model }: MeasuredView): string[] {
  const open = openBeamOf(model);
  const isTooBright = rowsOf(counts).some((row, bin) => {
    const most = 1.02 * open[bin] + 6 * Math.sqrt(open[bin] + model.readoutSigma ** 2);
    return row.filter((count) => count > most).length > 0.01 * row.length;
  });
  const advice = 'Check that data.spectrum gives the photons for one pixel and one view.';
  return isTooBright
    ? [`Some pixels count more than the open beam can give, so masses come out too low. ${advice}`]
    : [];
}
