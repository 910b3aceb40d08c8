// Fits the few parameters of a fibre loop or a pixel array to the clicks, for a model to hold the tomogram against.
import { defineTask } from '../../compute/task';
import { gramOfRows, matrixFromRows, rowsOf, timesVector, withDiagonalAdded } from '../../math/dense/matrix';
import { choleskySolver } from '../../math/dense/solve';
import { clamp } from '../../math/scalar';
import { dot } from '../../math/vectors';
import type { Figure } from '../raw-data';
import type { CountData } from './count-data';
import { arrayShares, type Counter, clickChances, loopShares } from './counter';

export interface CounterModel {
  readonly title: string;
  readonly counter: Counter;
  readonly figures: readonly Figure[];
  /** The sum of squared residuals. */
  readonly misfit: number;
}

/** All parameters lie between 0 and 1. */
const kinds = [
  {
    title: 'Fibre loop',
    starts: { Reflectivity: 0.9, Efficiency: 0.5, 'Loop efficiency': 0.9 },
    sharesOf: ([reflectivity, efficiency, loopEfficiency]: Float64Array, bins: number) =>
      loopShares({ reflectivity, efficiency, loopEfficiency }, bins),
  },
  {
    title: 'Pixel array',
    starts: { Efficiency: 0.5 },
    sharesOf: ([efficiency]: Float64Array, bins: number) => arrayShares(efficiency, bins),
  },
];

const logistic = (logit: number) => 1 / (1 + Math.exp(-logit));

/** It fits the click rate of each bin if the scan has those, and else the mean number of clicks. */
export const fitModels = defineTask('povm.fit', ({ means, frequencies, binRates }: CountData): CounterModel[] => {
  const bins = frequencies.columns - 1;
  const measured =
    binRates?.values ??
    Float64Array.from(rowsOf(frequencies), (row) => row.reduce((sum, share, clicks) => sum + share * clicks, 0));
  return kinds.map(({ title, starts, sharesOf }) => {
    const counterOf = (logits: Float64Array, count = bins) => ({
      shares: sharesOf(logits.map(logistic), count),
      dark: 0,
    });
    const residualsAt = (logits: Float64Array) => {
      const counter = counterOf(logits, binRates?.columns);
      const chances = Array.from(means, (mean) => clickChances(counter, mean));
      const predicted = binRates ? chances.flat() : chances.map((row) => row.reduce((sum, chance) => sum + chance));
      return measured.map((value, index) => value - predicted[index]);
    };
    const logits = fitLeastSquares(
      residualsAt,
      Float64Array.from(Object.values(starts), (start) => Math.log(start / (1 - start))),
    );
    const figures = Object.keys(starts).map((name, index) => ({
      title: name,
      value: 100 * logistic(logits[index]),
      unit: '%',
    }));
    const residuals = residualsAt(logits);
    return { title, counter: counterOf(logits), figures, misfit: dot(residuals, residuals) };
  });
});

const fitSteps = 60;
const nudge = 1e-6;

/** Levenberg and Marquardt's method, with derivatives by differences. */
function fitLeastSquares(residualsAt: (point: Float64Array) => Float64Array, start: Float64Array): Float64Array {
  let [point, residuals, damping] = [start, residualsAt(start), 1];
  for (let step = 0; step < fitSteps; step++) {
    const slopeAlong = (axis: number) =>
      residualsAt(point.map((value, index) => value + (index === axis ? nudge : 0))).map(
        (value, index) => (value - residuals[index]) / nudge,
      );
    const slopes = matrixFromRows([...point.keys()].map(slopeAlong));
    const change = choleskySolver(withDiagonalAdded(gramOfRows(slopes), damping))?.(timesVector(slopes, residuals));
    const trial = point.map((value, index) => value - clamp(change?.[index] ?? 0, -1, 1));
    const left = residualsAt(trial);
    if (dot(left, left) < dot(residuals, residuals)) [point, residuals, damping] = [trial, left, damping / 5];
    else damping *= 5;
  }
  return point;
}
