import { type RunOptions, stepOf } from '../../compute/pool';
import type { Task } from '../../compute/task';
import { secondsOf } from '../../compute/timing';
import { clamp } from '../../math/scalar';
import { coarsenedTo, type Grid, voxelCount } from '../../model/grid';
import type { Method } from '../instrument';
import { compareWithClipping } from './analysis';
import { type Inversion, invertByFiltering, invertByGridding } from './inversion';
import { fourierParameters, type SharedParameters, sharedParameters } from './parameters';
import type { ModuloSetup } from './setup';
import { checkSliceSize, sliceHeader } from './slice';
import { findJumps, readFolded, type Unfolded, unfold, unfoldedRow, type View } from './unfold';

type ModuloMethod = Method<ModuloSetup, SharedParameters>;

const unfoldingShare = 0.7;
/** Along the side of the two slices that the analysis compares. */
const comparedPixels = 384;

function unfoldingBefore(
  invert: Task<Inversion, Float32Array>,
  bytesPerPixel: number,
): Pick<ModuloMethod, 'tasks' | 'plan'> {
  return {
    tasks: [findJumps, invert],
    async plan(problem, work) {
      const { setup, parameters } = problem;
      const { columns, warnings } = await readFolded(problem, work);
      const header = sliceHeader(setup, columns, problem.grid);
      const sliceOf = (views: readonly View[], grid: Grid, options: RunOptions) =>
        work.pool.run(invert, { ...parameters, views, setup, grid }, options);
      return {
        header,
        found: {},
        warnings,
        async run(grid, output) {
          checkSliceSize(grid);
          const unfolded = await unfold(problem, { ...work, ...stepOf(output, 0, unfoldingShare) });
          const views = parameters.clip ? clipped(unfolded, setup) : unfolded.views;
          await output.write({ firstSlice: 0, values: await sliceOf(views, grid, stepOf(output, unfoldingShare, 1)) });
          return failureWarnings(unfolded);
        },
        async estimate(grid, options) {
          const { views, seconds } = await unfold(problem, { ...work, ...options });
          const inverting = await extrapolatedSeconds(views, (some) => sliceOf(some, grid, { signal: options.signal }));
          return {
            seconds: seconds + inverting,
            memoryBytes: 6 * views.length * views[0].folded.byteLength + bytesPerPixel * voxelCount(grid),
          };
        },
        async analyse(_, asked) {
          const unfolded = await unfold(problem, asked);
          const grid = coarsenedTo(header.grid, comparedPixels);
          const [whole, limited] = await Promise.all(
            [unfolded.views, clipped(unfolded, setup)].map((views) => sliceOf(views, grid, asked)),
          );
          return compareWithClipping({ grid, whole, clipped: limited }, unfolded);
        },
      };
    },
  };
}

const trialViews = 16;

/** What inverting all views would take, from trials on one and on a few. */
async function extrapolatedSeconds(
  views: readonly View[],
  invert: (some: readonly View[]) => Promise<unknown>,
): Promise<number> {
  const fixed = await secondsOf(() => invert(views.slice(0, 1)));
  const more = await secondsOf(() => invert(views.slice(0, 1 + trialViews)));
  return fixed + (Math.max(0, more - fixed) * views.length) / trialViews;
}

function clipped({ views, level }: Unfolded, { threshold = level }: ModuloSetup): View[] {
  return views.map((view) => ({
    direction: view.direction,
    folded: unfoldedRow(view).map((value) => clamp(value, -threshold, threshold)),
    jumps: new Float64Array(view.jumps.length),
  }));
}

const mostListed = 12;

function failureWarnings({ flagged, views }: Unfolded): string[] {
  if (flagged.length === 0) return [];
  const listed = flagged.slice(0, mostListed).map((view) => view + 1);
  return [
    `${flagged.length} of ${views.length} views seem not to unfold, and leave streaks: ` +
      `${listed.join(', ')}${flagged.length > mostListed ? ' and more' : ''}. ` +
      'Try another tolerance or unfolding, or scan with more columns.',
  ];
}

export const moduloMethods: readonly ModuloMethod[] = [
  {
    id: 'modulo-fbp',
    title: 'Unfold, then backproject',
    summary: 'Finds the wraps in each view, undoes them, and applies filtered backprojection.',
    parameters: sharedParameters,
    ...unfoldingBefore(invertByFiltering, 12),
  },
  {
    id: 'modulo-fourier',
    title: 'Unfold in Fourier space',
    summary: 'Finds the same wraps, and inverts the views’ spectra by gridding.',
    parameters: fourierParameters,
    ...unfoldingBefore(invertByGridding, 128),
  },
];
