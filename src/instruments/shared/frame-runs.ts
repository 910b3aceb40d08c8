// For instruments whose scan is one frame of channels, or a run of such frames that are solved one by one.
import type { Pool, RunOptions } from '../../compute/pool';
import type { Task } from '../../compute/task';
import { InputError } from '../../model/errors';
import { type Grid, voxelCount } from '../../model/grid';
import { limits } from '../../model/limits';
import { splitRange, wholeRange } from '../../model/range';
import type { Scan } from '../../model/scan';
import { checkFrameIndex } from './frame-checks';

/** The axes to expect of an array that has a value for each channel, and may have an axis of frames before that. */
export function channelAxes<Channel extends string>(scan: Scan, name: string, channel: Channel): ('frame' | Channel)[] {
  const array = scan.kind === 'arrays' ? scan.arrays[name] : undefined;
  return array?.shape.length === 2 && array.shape[1] > 1 && !array.asList ? ['frame', channel] : [channel];
}

/** One frame of such an array. Without an axis of frames, it holds for them all. */
export const frameIn = (array: Float64Array, channels: number, frame: number): Float64Array =>
  array.length === channels ? array : array.subarray(frame * channels, (frame + 1) * channels);

export function frameAt<Frame>(frames: readonly Frame[], index: number): Frame {
  checkFrameIndex(index, frames.length, 'frame');
  return frames[index];
}

/** Fewer frames are not worth preparing a further thread for. */
const leastFramesPerThread = 16;

/** Gives each thread a part of the job's frames, and joins their images as [frame][y][x]. */
export async function solveFrames<Job extends { frames: readonly unknown[] }, Solved extends { image: Float32Array }>(
  task: Task<Job, Solved[]>,
  job: Job,
  grid: Grid,
  pool: Pool,
  options: RunOptions,
): Promise<{ values: Float32Array; solved: Solved[] }> {
  const { frames } = job;
  const length = frames.length * voxelCount(grid);
  if (length * Float32Array.BYTES_PER_ELEMENT > limits.arrayBytes)
    throw new InputError(`${frames.length} frames are too many for this grid. Split the run, or lower grid.size.`);
  const share = Math.max(leastFramesPerThread, Math.ceil(frames.length / pool.threads));
  const jobs = splitRange(wholeRange(frames.length), share).map(({ first, end }) => ({
    ...job,
    frames: frames.slice(first, end),
  }));
  const solved = (await pool.map(task, jobs, options)).flat();
  const values = new Float32Array(length);
  for (const [frame, { image }] of solved.entries()) values.set(image, frame * image.length);
  return { values, solved };
}
