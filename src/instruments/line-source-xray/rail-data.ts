import type { Work } from '../../compute/resources';
import type { Matrix } from '../../math/dense/matrix';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { refuseUnfinished } from '../shared/frame-checks';
import { nodesOf, type RailSetup } from './setup';

const rules = {
  sources: { axes: ['source'], holds: 'the place of each source on the rail, in mm' },
  top: { axes: ['source', 'column'], holds: 'the line integrals to the top array, from left to right' },
  left: { axes: ['source', 'row'], holds: 'the line integrals to the left array, from the floor up' },
  right: { axes: ['source', 'row'], holds: 'the line integrals to the right array, from the floor up' },
  attenuation: { axes: ['row', 'column'], holds: 'the known attenuation at each node, in 1/mm', isOptional: true },
} as const;

export interface RailData {
  readonly setup: RailSetup;
  readonly grid: Grid;
  readonly sources: Float64Array;
  /** Each as [source][element]. */
  readonly top: Matrix;
  readonly left: Matrix;
  readonly right: Matrix;
  /** As [row][column]. */
  readonly attenuation?: Float64Array;
  readonly warnings: readonly string[];
}

const leastElements = 4;

export async function readRailData({ scan, setup }: Problem<RailSetup>, work: Work): Promise<RailData> {
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const { source: rows, column: across, row: up } = lengths;
  const { path } = scan.source;
  if (setup.far <= setup.near)
    throw new InputError(
      `setup.far (${setup.far}) must be above setup.near (${setup.near}). Both count from the rail.`,
    );
  if (Math.min(across, up) < leastElements)
    throw new InputError(
      `The arrays of ${path} have ${across} and ${up} elements. Each needs at least ${leastElements}.`,
    );
  if (values.attenuation?.some((value) => value < 0))
    throw new InputError(`data.attenuation of ${path} has negative values. Replace it by ${rules.attenuation.holds}.`);
  return {
    setup,
    grid: nodesOf(setup, across, up),
    sources: values.sources,
    attenuation: values.attenuation,
    warnings,
    top: { rows, columns: across, values: values.top },
    left: { rows, columns: up, values: values.left },
    right: { rows, columns: up, values: values.right },
  };
}

/** The share of a step by which a source or a node may be out of place. */
const slack = 0.02;

/** Both methods need the whole rail, and give their result on the nodes. */
export function checkForImaging({ sources, setup, grid }: RailData, { scan, grid: given }: Problem): void {
  refuseUnfinished(scan, sources.length, 'stops of the source');
  const reach = setup.sourceHalfLength;
  const step = (2 * reach) / (sources.length - 1);
  const stray = sources.findIndex((source, index) => !(Math.abs(source + reach - index * step) <= slack * step));
  if (stray >= 0) {
    throw new InputError(
      `data.sources of ${scan.source.path} must run in equal steps from ${-reach} to ${reach} mm, but its value ${stray} is ${sources[stray]}. Correct it, or setup.sourceHalfLength.`,
    );
  }
  const tolerances = {
    size: [0, 0],
    centre: grid.spacing.map((spacing) => slack * spacing),
    spacing: grid.spacing.map((spacing) => spacing / 1000),
  };
  for (const key of ['size', 'spacing', 'centre'] as const) {
    const differs = (value: number, axis: number) => !(Math.abs(value - grid[key][axis]) <= tolerances[key][axis]);
    if (given[key]?.some(differs))
      throw new InputError(
        `The result lies on the arrays’ nodes, so grid.${key} must be [${grid[key]}]. Leave it out.`,
      );
  }
  if (given.rotation)
    throw new InputError('The result lies on the arrays’ nodes, and cannot be turned. Leave grid.rotation out.');
}
