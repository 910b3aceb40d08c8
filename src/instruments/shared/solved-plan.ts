import type { RunOptions } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { type Grid, positionAt, sizeOf, voxelCount } from '../../model/grid';
import type { Settings } from '../../model/recipe';
import { layerCount, type VolumeHeader } from '../../model/volume';
import type { Plan, Problem } from '../instrument';
import type { Analysis, Focus } from '../raw-data';

export interface Solution {
  /** On the header's grid, as [frame][channel][z][y][x]. */
  readonly values: Float32Array;
  /** Those that only solving could raise. */
  readonly warnings?: readonly string[];
}

export interface WholeMethod<Solved extends Solution> {
  /** The method's id. With the problem, it names the solution in the cache. */
  readonly id: string;
  readonly header: VolumeHeader;
  readonly found?: Settings;
  readonly warnings?: readonly string[];
  readonly estimate?: Plan['estimate'];
  solve(options: RunOptions): Promise<Solved>;
  analyse?(solution: Solved, focus: Focus, work: Work): Analysis | Promise<Analysis>;
}

/** The plan of a method that finds its whole result at once. Previews and the analysis share one solution. */
export function solvedPlan<Solved extends Solution>(problem: Problem, work: Work, method: WholeMethod<Solved>): Plan {
  const { id, header, found = {}, warnings = [], analyse, estimate } = method;
  const key = [id, referTo(problem.scan), problem.setup, problem.parameters, header.grid];
  const solve = (options: RunOptions) => work.cache.share(key, options, method.solve, bytesIn);
  return {
    header,
    found,
    warnings,
    estimate,
    dependsOnGrid: true,
    async run(grid, output) {
      const solution = await solve(output);
      const count = voxelCount(header.grid);
      for (let layer = 0; layer < layerCount(header); layer++) {
        const whole = solution.values.subarray(layer * count, (layer + 1) * count);
        await output.write({ firstSlice: 0, layer, values: nearestOn(grid, header.grid, whole) });
      }
      return solution.warnings ?? [];
    },
    analyse: analyse && (async (focus, asked) => analyse(await solve(asked), focus, asked)),
  };
}

/** The size of all arrays in a value, for the cache. */
export function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce<number>((sum, part) => sum + bytesIn(part), 0);
}

/** The nearest values of `from` on another grid with the same axes, and 0 beyond it. */
export function nearestOn(grid: Grid, from: Grid, values: Float32Array): Float32Array {
  const [width, height] = sizeOf(from);
  const [columns, rows, slices] = sizeOf(grid).map((count, axis) =>
    Array.from({ length: count }, (_, index) => {
      if (axis >= from.size.length) return 0;
      const nearest = Math.round((positionAt(grid, axis, index) - positionAt(from, axis, 0)) / from.spacing[axis]);
      return nearest >= 0 && nearest < from.size[axis] ? nearest : Number.NaN;
    }),
  );
  const taken = new Float32Array(voxelCount(grid));
  let next = 0;
  for (const z of slices)
    for (const y of rows) for (const x of columns) taken[next++] = values[(z * height + y) * width + x] ?? 0;
  return taken;
}
