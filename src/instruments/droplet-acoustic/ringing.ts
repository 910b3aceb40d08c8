import type { Work } from '../../compute/resources';
import { defineTask, referTo, sharedFloats } from '../../compute/task';
import { turnPair } from '../../math/convolution';
import { matrixOf, timesVector } from '../../math/dense/matrix';
import { InputError } from '../../model/errors';
import { type Grid, voxelCount } from '../../model/grid';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { refuseUnfinished } from '../shared/frame-checks';
import { requireGrid } from '../shared/plane-maps';
import { type DropletSetup, distanceBetween, lineOf, placeOfNode, rootOf, windowOf } from './droplet';

export interface Ringing {
  readonly setup: DropletSetup;
  readonly grid: Grid;
  /** As [node][sample]. */
  readonly traces: Float64Array;
  readonly samples: number;
  /** The first so many samples span one window. */
  readonly windowSamples: number;
  readonly warnings: readonly string[];
}

const leastSamples = 4;

export async function readRinging({ scan, setup, grid: given }: Problem<DropletSetup>, work: Work): Promise<Ringing> {
  const grid = requireGrid(given, 3, 'they are the droplet’s raster');
  const [columns, rows, slices] = grid.size;
  if (scan.kind === 'arrays' && scan.arrays.ringing) refuseUnfinished(scan, scan.arrays.ringing.shape[0], 'planes');
  const rules = {
    ringing: {
      axes: [slices, rows, columns, 'sample'],
      holds: 'the pressure for each node of the grid, as [z][y][x][sample]',
    },
  } as const;
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  if (setup.dropletSpeed >= setup.soundSpeed)
    throw new InputError('setup.dropletSpeed must be far below setup.soundSpeed.');
  const steps = windowOf(setup) / setup.timeStep;
  const windowSamples = Math.round(steps);
  if (Math.abs(steps - windowSamples) > 0.01 || windowSamples < leastSamples || windowSamples > lengths.sample)
    throw new InputError(
      `The window 2 · dropletRadius / dropletSpeed spans ${Number(steps.toPrecision(5))} time steps. It must span a whole number, ` +
        `from ${leastSamples} to the record’s ${lengths.sample}. Check those three keys of setup, and their units.`,
    );
  return { setup, grid, traces: values.ringing, samples: lengths.sample, windowSamples, warnings };
}

/** The undisturbed field at every node, as the series V(t) = Re Σ cₘ exp(iωₘt), which holds over one window. */
export interface Series {
  readonly lines: number;
  /** As [node][line][re, im], in shared memory. */
  readonly coefficients: Float32Array;
  /** The mean square of each line of the ringing, over all nodes. */
  readonly powers: Float32Array;
}

/** The paper's (2.23) to (2.31), which for orthogonal lines come down to one Fourier sum. */
export const findSeries = defineTask('droplet-acoustic.series', (ringing: Ringing, context): Series => {
  const { setup, grid, traces, samples, windowSamples } = ringing;
  const [lines, nodes] = [Math.floor(windowSamples / 2), voxelCount(grid)];
  const fourier = matrixOf(2 * lines, windowSamples, (part, sample) => {
    const phase = -lineOf(setup, part >> 1) * sample * setup.timeStep;
    return (2 / windowSamples) * (part % 2 === 0 ? Math.cos(phase) : Math.sin(phase));
  });
  const coefficients = sharedFloats(2 * lines * nodes);
  const powers = new Float64Array(lines);
  for (let node = 0; node < nodes; node++) {
    context.throwIfCancelled();
    const distance = distanceBetween(placeOfNode(grid, node), setup.receiver);
    const spectrum = timesVector(fourier, traces.subarray(node * samples, node * samples + windowSamples));
    const delay = setup.recordStart - distance / setup.soundSpeed;
    for (let line = 0; line < lines; line++) {
      powers[line] += (distance ** 2 * (spectrum[2 * line] ** 2 + spectrum[2 * line + 1] ** 2)) / nodes;
      turnPair(spectrum, line, Math.PI / 2 - lineOf(setup, line) * delay);
    }
    coefficients.set(
      spectrum.map((value, part) => (value * distance * rootOf(part >> 1)) / (2 * setup.dropletRadius)),
      2 * lines * node,
    );
  }
  return { lines, coefficients, powers: Float32Array.from(powers) };
});

export const seriesOf = ({ scan }: Problem, ringing: Ringing, work: Work): Promise<Series> =>
  work.cache.share(
    [findSeries.name, referTo(scan), ringing.setup, ringing.grid],
    work,
    (options) => work.pool.run(findSeries, ringing, options),
    ({ coefficients }) => coefficients.byteLength,
  );

/** 0 asks for all lines up to the last that stands out from the noise, which the top line is taken to show. */
export function modesToKeep({ lines, powers }: Series, asked: number): number {
  if (asked > lines) throw new InputError(`The record has only ${lines} lines. Lower modes, or take 0 for automatic.`);
  return asked || powers.reduce((kept, power, line) => (power > 2 * powers[lines - 1] ? line + 1 : kept), 1);
}
