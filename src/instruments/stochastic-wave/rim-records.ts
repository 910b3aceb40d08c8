import type { Work } from '../../compute/resources';
import { addScaled, dot } from '../../math/vectors';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { requireGrid } from '../shared/plane-maps';
import { type MembraneSetup, rimNodes, sides } from './membrane';

/** One release of the membrane. Heights and slopes are [time][sensor]. */
export interface Shot {
  readonly value: Float64Array;
  readonly slope: Float64Array;
  /** The change of W about each sample but the last. */
  readonly kicks?: Float64Array;
}

export interface RimRecords {
  readonly grid: Grid;
  readonly times: number;
  readonly shots: readonly Shot[];
  readonly warnings: readonly string[];
}

const leastNodes = 5;

export async function readRimRecords(
  { scan, setup, grid: given }: Problem<MembraneSetup>,
  work: Work,
): Promise<RimRecords> {
  const grid = requireGrid(given, 2, 'the outer nodes are the sensors');
  if (Math.min(...grid.size) < leastNodes)
    throw new InputError(`grid.size must be at least ${leastNodes} along each axis.`);
  const nodes = `a grid of ${grid.size.join(' × ')} nodes`;
  const rules = {
    value: {
      axes: ['shot', 'time', rimNodes(grid, sides).length],
      holds: `the heights on the left, right, bottom and top of ${nodes}`,
    },
    slope: {
      axes: ['shot', 'time', rimNodes(grid, setup.slopeSides).length],
      holds: `the outward slopes on the ${setup.slopeSides.join(', ')} of ${nodes}`,
    },
    kicks: { axes: ['shot', 'step'], holds: 'the change of W about each sample', isOptional: true },
  } as const;
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const { path } = scan.source;
  if (lengths.time < 3) throw new InputError(`data.value of ${path} has ${lengths.time} samples. It needs at least 3.`);
  if (values.kicks && lengths.step !== lengths.time - 1)
    throw new InputError(
      `data.kicks of ${path} has ${lengths.step} steps. Give ${lengths.time - 1}: one for each sample but the last.`,
    );
  const shots = Array.from({ length: lengths.shot }, (_, shot): Shot => {
    const partOf = (all: Float64Array) =>
      all.subarray((shot * all.length) / lengths.shot, ((shot + 1) * all.length) / lengths.shot);
    return { value: partOf(values.value), slope: partOf(values.slope), kicks: values.kicks && partOf(values.kicks) };
  });
  const found = [...cornerWarnings(grid, values.value), ...durationWarnings(grid, (lengths.time - 1) * setup.timeStep)];
  return { grid, times: lengths.time, shots, warnings: [...warnings, ...found] };
}

export function meanOfShots(shots: readonly Shot[], name: 'value' | 'slope'): Float64Array {
  const mean = new Float64Array(shots[0][name].length);
  for (const shot of shots) addScaled(mean, 1 / shots.length, shot[name]);
  return mean;
}

/** Each corner is recorded twice, which shows sides that are swapped or run backward. */
function cornerWarnings({ size: [columns, rows] }: Grid, heights: Float64Array): string[] {
  const [bottom, top, sensors] = [2 * rows, 2 * rows + columns, 2 * (rows + columns)];
  const twins = [
    [0, bottom],
    [rows - 1, top],
    [rows, top - 1],
    [2 * rows - 1, sensors - 1],
  ];
  let gap = 0;
  for (let start = 0; start < heights.length; start += sensors)
    for (const [one, other] of twins) gap += (heights[start + one] - heights[start + other]) ** 2;
  if (gap / twins.length <= (0.25 * dot(heights, heights)) / sensors) return [];
  return [
    'The two readings of a corner disagree. Check that data.value goes left, right, bottom, top, each by rising coordinate.',
  ];
}

export function durationWarnings({ size, spacing }: Grid, duration: number): string[] {
  const toMiddle = Math.min(...size.map((count, axis) => ((count - 1) * spacing[axis]) / 2));
  if (duration >= toMiddle) return [];
  return [
    'The record ends before a wave from the middle reaches the rim, so the middle is not seen. Record for longer.',
  ];
}
