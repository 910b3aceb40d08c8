import { standardDeviation } from '../../math/summaries';
import { addScaled, norm } from '../../math/vectors';
import type { Grid } from '../../model/grid';
import { type CurvesView, countingAxis, mapOn, type RawView } from '../raw-data';
import { filmView } from '../shared/wave-film';
import type { Recovery } from './fixed-point';
import { lengthUnit } from './membrane';
import { optimizerLabels, optimizers } from './parameters';

export function recoveryViews({ field, runs }: Recovery, grid: Grid, timeStep: number): RawView[] {
  const film = filmView(
    { grid, interval: timeStep, values: field },
    { title: 'Recovered field', lengthUnit, timeUnit: lengthUnit },
  );
  const changes = Float32Array.from(
    runs.flatMap((run) => run.changes),
    (change) => 100 * change,
  );
  const settling: CurvesView = {
    kind: 'curves',
    title: 'Change per fixed-point step',
    hint: 'Run after run',
    unit: '%',
    logarithmic: 'y',
    x: countingAxis('Step', changes.length),
    series: [{ label: 'Change', values: changes, style: 'dotted-line' }],
  };
  if (runs.length < 2) return [film, settling];
  const spread = runs[0].shape.map((_, node) => standardDeviation(runs.map(({ shape }) => shape[node])));
  return [
    film,
    { ...mapOn(grid, lengthUnit), title: 'Spread over runs', unit: '', colourMap: 'Inferno', values: spread },
    settling,
    meanCurve(runs, field.subarray(0, spread.length)),
  ];
}

/** How far the mean of the first runs is from that of all. */
function meanCurve(runs: Recovery['runs'], mean: Float32Array): CurvesView {
  const sum = new Float32Array(mean.length);
  const distances = Float32Array.from(runs, ({ shape }, run) => {
    addScaled(sum, 1, shape);
    return (100 * norm(sum.map((total, node) => total / (run + 1) - mean[node]))) / norm(mean);
  });
  return {
    kind: 'curves',
    title: 'Distance from the final mean',
    unit: '%',
    x: countingAxis('Runs', runs.length),
    series: [{ label: 'Distance', values: distances, style: 'dotted-line' }],
  };
}

export const optimizerCurves = (traces: readonly Float32Array[]): CurvesView => ({
  kind: 'curves',
  title: 'Adam against CG',
  hint: 'The first functional',
  unit: '',
  logarithmic: 'y',
  x: countingAxis('Step', traces[0].length, 0),
  series: optimizers.map((optimizer, index) => ({ label: optimizerLabels[optimizer], values: traces[index] })),
});
