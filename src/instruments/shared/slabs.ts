import { type Pool, stepOf } from '../../compute/pool';
import type { Task } from '../../compute/task';
import { type Grid, sizeOf, withSlices } from '../../model/grid';
import { splitRange, wholeRange } from '../../model/range';
import type { Output } from '../instrument';

const slabVoxels = 2 ** 16;
/** So that a thread seldom waits for the others. */
const slabsPerThread = 4;

/**
 * Runs a method whose slices do not depend on each other. The task gets the input with a few slices of the grid, and
 * gives their values as [z][y][x]. The input is copied for every slab, so put large arrays in shared memory.
 */
export async function writeBySlabs<Input>(
  task: Task<Input & { grid: Grid }, Float32Array>,
  input: Input & { grid: Grid },
  pool: Pool,
  output: Output,
): Promise<void> {
  const [columns, rows, slices] = sizeOf(input.grid);
  const slabs = splitRange(output.slices ?? wholeRange(slices), Math.ceil(slabVoxels / (columns * rows)));
  for (const { first, end } of splitRange(wholeRange(slabs.length), slabsPerThread * pool.threads)) {
    const inputs = slabs.slice(first, end).map((slab) => ({ ...input, grid: withSlices(input.grid, slab) }));
    const results = await pool.map(task, inputs, stepOf(output, first / slabs.length, end / slabs.length));
    for (const [index, values] of results.entries())
      await output.write({ firstSlice: slabs[first + index].first, values });
  }
}

/** The most that `writeBySlabs` holds of a grid's values at once. */
export function slabBytes({ size }: Grid, { threads }: Pool): number {
  return Float32Array.BYTES_PER_ELEMENT * slabsPerThread * threads * Math.max(slabVoxels, size[0] * size[1]);
}
