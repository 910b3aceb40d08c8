import type { Work } from '../../compute/resources';
import { defineTask, sharedFloats, type TaskContext } from '../../compute/task';
import { medianOfFew } from '../../math/ranking';
import { median, thinned } from '../../math/summaries';
import { InputError } from '../../model/errors';
import { indicesOf, lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { ImageStack, ProjectionScan } from '../../model/scan';
import type { FlatField } from '../corrections/normalise';
import type { Geometry } from '../geometry';
import { openTurned, type TurnedScan } from '../views/correction';

/** A pixel whose gain is no more than this share of the median is dead. */
const deadGain = 0.01;

interface AverageInput extends TurnedScan {
  readonly which: 'flats' | 'flatsAfter' | 'darks';
  readonly rows: Range;
  readonly byMedian: boolean;
  /** A whole image, of which the rows are filled. */
  readonly target: Float32Array;
}

const averageFrames = defineTask('xray.averageFrames', async (input: AverageInput, context) => {
  const stack = await openTurned(input, context, input.which);
  const average = await (input.byMedian ? medianFrame : meanFrame)(stack, input.rows, context);
  input.target.set(average, input.rows.first * stack.columns);
});

async function meanFrame(stack: ImageStack, rows: Range, context: TaskContext): Promise<ArrayLike<number>> {
  const mean = new Float64Array(lengthOf(rows) * stack.columns);
  for (let frame = 0; frame < stack.count; frame++) {
    context.throwIfCancelled();
    const values = await stack.read(frame, rows);
    for (let i = 0; i < mean.length; i++) mean[i] += values[i] / stack.count;
  }
  return mean;
}

async function medianFrame(stack: ImageStack, rows: Range, context: TaskContext): Promise<ArrayLike<number>> {
  const frames: Float32Array[] = [];
  for (const frame of indicesOf(wholeRange(stack.count))) frames.push(await stack.read(frame, rows));
  const samples = new Float32Array(frames.length);
  return frames[0].map((_, i) => {
    if (i % stack.columns === 0) context.throwIfCancelled();
    for (let frame = 0; frame < frames.length; frame++) samples[frame] = frames[frame][i];
    return medianOfFew(samples);
  });
}

/** Makes a flat into a gain, in place, with NaN for dead pixels. It gives the median gain. */
const flatToGain = defineTask(
  'xray.flatToGain',
  ({ flat, dark, air }: { flat: Float32Array; dark?: Float32Array; air?: number }) => {
    if (air !== undefined) flat.fill(air);
    if (dark) for (let i = 0; i < flat.length; i++) flat[i] -= dark[i];
    const usual = median(thinned(flat, 50_000));
    for (let i = 0; i < flat.length; i++) if (!(flat[i] > deadGain * usual)) flat[i] = Number.NaN;
    return usual;
  },
);

export const flatFieldTasks = [averageFrames, flatToGain];

export interface FlatFieldSource extends TurnedScan {
  /** The level of the open beam, for a scan with no flats. */
  readonly air?: number;
  /** Takes the frames' median in place of their mean, which keeps zingers out. */
  readonly byMedian: boolean;
}

/** Averages the flats and darks, once for all slabs and threads. */
export async function measureFlatField(
  scan: ProjectionScan,
  source: FlatFieldSource,
  { rows, columns }: Geometry,
  work: Work,
): Promise<FlatField> {
  if (source.air !== undefined && !scan.darks) return { gain: source.air };

  const average = async (which: AverageInput['which']) => {
    const stack = scan[which];
    if (!stack) return undefined;
    checkSize(scan, which, stack);
    const target = sharedFloats(rows * columns);
    const affordableRows =
      work.memoryBytes / (4 * work.pool.threads * 4 * columns * (source.byMedian ? stack.count : 3));
    const bands = splitRange(wholeRange(rows), Math.ceil(Math.min(affordableRows, rows / work.pool.threads)));
    await work.pool.map(
      averageFrames,
      bands.map((band) => ({ ...source, which, rows: band, target })),
      work,
    );
    return target;
  };
  const dark = await average('darks');
  const toGain = async (flat: Float32Array) => {
    if ((await work.pool.run(flatToGain, { flat, dark, air: source.air }, work)) > 0) return flat;
    throw new InputError(
      `The open beam of ${scan.source.path} is no brighter than its darks. Check that flats and darks are not swapped.`,
    );
  };
  const [before, after] = [await average('flats'), await average('flatsAfter')];
  const gain = await toGain(before ?? after ?? sharedFloats(rows * columns));
  return { dark, gain, gainAfter: before && after && (await toGain(after)) };
}

function checkSize({ projections, source }: ProjectionScan, which: string, { rows, columns }: ImageStack): void {
  if (rows === projections.rows && columns === projections.columns) return;
  throw new InputError(
    `The ${which} of ${source.path} are ${columns} × ${rows}, but its projections are ${projections.columns} × ${projections.rows}. Use ones of the same size.`,
  );
}
