import type { Work } from '../../compute/resources';
import { defineTask, referTo } from '../../compute/task';
import { median, quantile } from '../../math/summaries';
import { InputError } from '../../model/errors';
import { splitRange, wholeRange } from '../../model/range';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { highPass, pursueJumps, staircaseOf, unlimitedJumps } from './jumps';
import type { SharedParameters } from './parameters';
import { columnDirection, type ModuloSetup, oversamplingOf } from './setup';

const rules = {
  projections: { axes: ['view', 1, 'column'], holds: 'the folded line integrals' },
  angles: { axes: ['view'], holds: 'the angle of each view, in degrees' },
} as const;

export type ModuloProblem = Problem<ModuloSetup, SharedParameters>;

export interface View {
  /** Of the detector's columns, in radians from x. */
  readonly direction: number;
  readonly folded: Float64Array;
  readonly jumps: Float64Array;
}

export interface Unfolded {
  readonly views: readonly View[];
  /** The converter's threshold, as the data show it. */
  readonly level: number;
  /** The views whose unfolding has probably failed, from 0. */
  readonly flagged: readonly number[];
  readonly seconds: number;
}

export function unfoldedRow({ folded, jumps }: View): Float64Array {
  return staircaseOf(jumps).map((step, column) => step + folded[column]);
}

const leastColumns = 8;
const toleratedUnevenness = 0.02;

/** Reads a scan, and checks that it can be unfolded as asked. */
export async function readFolded({ scan, setup, parameters: { unfolding, snap } }: ModuloProblem, work: Work) {
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const columns = lengths.column;
  if (columns < leastColumns)
    throw new InputError(`data.projections of ${scan.source.path} has ${columns} columns. It needs ${leastColumns}.`);
  if (
    oversamplingOf(setup) <= 1 ||
    (unfolding === 'omp' && highPass(columns - 1, Math.PI / oversamplingOf(setup))[0] <= 0)
  )
    throw new InputError('setup.bandwidth leaves no spectrum above it. Give it in rad/mm, well below π / pixel.');
  if (setup.threshold === undefined && (unfolding === 'unlimited' || (unfolding === 'omp' && snap)))
    throw new InputError(`${unfolding === 'omp' ? 'snap' : 'unfolding=unlimited'} needs setup.threshold. Set it.`);
  const directions = Array.from(values.angles, columnDirection);
  const meanOf = (wave: (angle: number) => number) =>
    directions.reduce((sum, direction) => sum + wave(2 * direction), 0) / directions.length;
  const isUneven = Math.hypot(meanOf(Math.cos), meanOf(Math.sin)) > toleratedUnevenness;
  const uneven = 'The views are not spread evenly over 180°, so the slice is distorted. Is data.angles in degrees?';
  return {
    projections: values.projections,
    columns,
    directions,
    warnings: isUneven ? [...warnings, uneven] : warnings,
  };
}

interface Search extends Pick<SharedParameters, 'unfolding' | 'tolerance' | 'snap' | 'order'> {
  readonly setup: ModuloSetup;
}

export const findJumps = defineTask(
  'modulo-xray.jumps',
  ({ rows, level, search }: { rows: readonly Float64Array[]; level: number; search: Search }, context) => {
    const { setup, unfolding, tolerance, snap, order } = search;
    const { threshold = level } = setup;
    const filter = highPass(rows[0].length - 1, setup.bandwidth * setup.pixel[0]);
    return rows.map((row) => {
      context.throwIfCancelled();
      if (unfolding === 'none') return new Float64Array(row.length - 1);
      if (unfolding === 'unlimited') return unlimitedJumps(row, threshold, order);
      const jumps = pursueJumps(row, filter, 2 * level * tolerance);
      return snap ? jumps.map((jump) => 2 * threshold * Math.round(jump / (2 * threshold))) : jumps;
    });
  },
);

const viewsPerTask = 16;

export function unfold(problem: ModuloProblem, work: Work): Promise<Unfolded> {
  const { unfolding, tolerance, snap, order } = problem.parameters;
  const search = { setup: problem.setup, unfolding, tolerance, snap, order };
  const compute = async () => {
    const { projections, columns, directions } = await readFolded(problem, work);
    const started = performance.now();
    const level = quantile(projections.map(Math.abs), 0.99);
    const rows = directions.map((_, view) => projections.slice(view * columns, (view + 1) * columns));
    const batches = splitRange(wholeRange(rows.length), viewsPerTask);
    const inputs = batches.map(({ first, end }) => ({ rows: rows.slice(first, end), level, search }));
    const jumps = (await work.pool.map(findJumps, inputs, work)).flat();
    const views = rows.map((folded, view) => ({ direction: directions[view], folded, jumps: jumps[view] }));
    const flagged = unfolding === 'none' ? [] : failedViews(views, level);
    return { views, level, flagged, seconds: (performance.now() - started) / 1000 };
  };
  const bytesOf = ({ views }: Unfolded) => 2 * views.length * views[0].folded.byteLength;
  return work.cache.remember([findJumps.name, referTo(problem.scan), search], compute, bytesOf);
}

/** A view is flagged if its sum strays as far as from one fold that is missed over this share of the row. */
const strayShare = 0.05;

/** A row must end on the fold that it began on, and all rows of a parallel beam have the same sum. */
function failedViews(views: readonly View[], level: number): number[] {
  const sumOf = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);
  const sums = views.map((view) => sumOf(unfoldedRow(view)));
  const usual = median(sums);
  return views.flatMap(({ jumps }, view) => {
    const strays = Math.abs(sums[view] - usual) > 2 * level * strayShare * jumps.length;
    return strays || Math.abs(sumOf(jumps)) > level ? [view] : [];
  });
}
