import type { Work } from '../../compute/resources';
import { type Matrix, matrixOf, rowsOf } from '../../math/dense/matrix';
import { InputError } from '../../model/errors';
import type { Scan } from '../../model/scan';
import { readArrays } from '../shared/arrays';

const rules = {
  meanPhotons: { axes: ['probe'], holds: 'the mean photon number of each probe pulse' },
  counts: { axes: ['probe', 'outcome'], holds: 'the trials that gave each outcome, for each probe' },
  binClicks: { axes: ['probe', 'bin'], holds: 'the trials in which each time bin clicked', isOptional: true },
} as const;

export interface CountData {
  /** For each probe. */
  readonly means: Float64Array;
  readonly trials: Float64Array;
  readonly largestMean: number;
  /** P, as [probe][outcome]. Each row adds up to 1. */
  readonly frequencies: Matrix;
  /** As [probe][bin]: the share of the trials in which a bin clicked. */
  readonly binRates?: Matrix;
  readonly warnings: readonly string[];
}

export async function readCountData(scan: Scan, work: Work): Promise<CountData> {
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const { meanPhotons: means, counts, binClicks } = values;
  const { path } = scan.source;
  for (const [name, array] of Object.entries(values)) {
    const negative = array?.find((value) => value < 0);
    if (negative)
      throw new InputError(
        `data.${name} of ${path} holds ${negative}. It counts photons or trials, so none is negative.`,
      );
  }
  if (lengths.outcome < 2)
    throw new InputError(`data.counts of ${path} has one outcome. It needs a column for each, from 0 clicks up.`);
  const rows = rowsOf({ rows: lengths.probe, columns: lengths.outcome, values: counts });
  const trials = Float64Array.from(rows, (row) => row.reduce((sum, count) => sum + count));
  if (trials.includes(0))
    throw new InputError(
      `Probe ${trials.indexOf(0) + 1} in data.counts of ${path} has no trials. Remove it from both arrays.`,
    );
  checkFirstColumn(
    path,
    rows.map((row) => row[0]),
    means,
  );
  const shares = (array: Float64Array, columns: number) =>
    matrixOf(rows.length, columns, (probe, column) => array[probe * columns + column] / trials[probe]);
  const fractional =
    'data.counts holds fractions, so the shot noise is not known. If points group its thousands, save it without them.';
  return {
    means,
    trials,
    largestMean: means.reduce((most, mean) => Math.max(most, mean)),
    frequencies: shares(counts, lengths.outcome),
    binRates: binClicks && shares(binClicks, lengths.bin),
    warnings: counts.every(Number.isInteger) ? warnings : [...warnings, fractional],
  };
}

/** A table often starts with a column of labels, which would shift every outcome by one. */
function checkFirstColumn(path: string, column: readonly number[], means: Float64Array): void {
  const isLabels =
    column.every((value, probe) => value === column[0] + probe) ||
    column.every((value, probe) => value === means[probe]);
  if (isLabels && column.length > 3)
    throw new InputError(
      `The first column of data.counts of ${path} lists the probes. Remove it, so that the table starts with outcome 0.`,
    );
}
