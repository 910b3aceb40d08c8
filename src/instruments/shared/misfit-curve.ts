import { type CurvesView, countingAxis } from '../raw-data';

/** The misfit before each step of an iteration, given as a share, with a mark after so many steps. */
export const misfitCurve = (misfits: readonly number[], shownStep: number): CurvesView => ({
  kind: 'curves',
  title: 'Misfit',
  unit: '%',
  logarithmic: 'y',
  marks: [shownStep],
  x: countingAxis('Step', misfits.length, 0),
  series: [{ label: 'Misfit', values: Float32Array.from(misfits, (misfit) => 100 * misfit) }],
});
