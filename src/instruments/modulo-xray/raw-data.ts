import { chirpTransform } from '../../math/convolution';
import { toComplex } from '../../math/fft';
import type { Problem, RawData } from '../instrument';
import { type CurvesView, countingAxis, type ImageView, type ViewAxis } from '../raw-data';
import { checkFrameIndex } from '../shared/frame-checks';
import { differencesOf, staircaseOf } from './jumps';
import { fourierParameters } from './parameters';
import { columnPosition, type ModuloSetup } from './setup';
import { type ModuloProblem, unfold, unfoldedRow, type View } from './unfold';

const typed = (problem: Problem<ModuloSetup>): ModuloProblem => ({
  ...problem,
  parameters: fourierParameters.parse(problem.parameters),
});

export const moduloRawData: RawData<ModuloSetup> = {
  async overview(problem, work) {
    const { views, flagged } = await unfold(typed(problem), work);
    const x = detectorAxis(problem.setup, views[0]);
    const sinogram = (title: string, rowOf: (view: View) => Float64Array): ImageView => {
      const values = new Float32Array(views.length * x.count);
      for (const [index, view] of views.entries()) values.set(rowOf(view), index * x.count);
      const y = countingAxis('View', views.length);
      return { kind: 'image', title, x, y, unit: '', values, rowsAreFrames: true };
    };
    return {
      frames: views.length,
      frameTitle: 'View',
      figures: [{ title: 'Flagged views', value: flagged.length, unit: '' }],
      views: [sinogram('Folded sinogram', ({ folded }) => folded), sinogram('Unfolded sinogram', unfoldedRow)],
    };
  },
  async frame(problem, index, work) {
    const { views } = await unfold(typed(problem), work);
    checkFrameIndex(index, views.length, 'view');
    const view = views[index];
    const series = [
      { label: 'Folded', values: Float32Array.from(view.folded) },
      { label: 'Jumps', values: Float32Array.from(staircaseOf(view.jumps)) },
      { label: 'Sum', values: Float32Array.from(unfoldedRow(view)) },
    ];
    const x = detectorAxis(problem.setup, view);
    return [{ kind: 'curves', title: 'Line integrals', x, unit: '', series }, spectraOf(view, problem.setup)];
  },
};

function detectorAxis(setup: ModuloSetup, { folded: { length } }: View): ViewAxis {
  return { title: 'u', unit: 'mm', first: columnPosition(setup, length, 0), step: setup.pixel[0], count: length };
}

/** Of the differences, which the pursuit works on. Above the band, unfolding should leave only noise. */
function spectraOf(view: View, { pixel, bandwidth }: ModuloSetup): CurvesView {
  const step = (2 * Math.PI) / view.jumps.length;
  const count = Math.floor(view.jumps.length / 2) + 1;
  const decibelsOf = (row: Float64Array) => {
    const pairs = chirpTransform(toComplex(differencesOf(row)), -step, count);
    return Float32Array.from({ length: count }, (_, n) => 20 * Math.log10(Math.hypot(pairs[2 * n], pairs[2 * n + 1])));
  };
  return {
    kind: 'curves',
    title: 'Spectrum of the differences, and the bandwidth',
    x: { title: 'σ', unit: 'rad/mm', first: 0, step: step / pixel[0], count },
    unit: 'dB',
    series: [
      { label: 'Folded', values: decibelsOf(view.folded) },
      { label: 'Unfolded', values: decibelsOf(unfoldedRow(view)) },
    ],
    marks: [bandwidth],
  };
}
