import type { Work } from '../../compute/resources';
import { median } from '../../math/summaries';
import { InputError } from '../../model/errors';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import type { SlabSetup } from './setup';

const rules = {
  sources: { axes: ['source'], holds: 'the depth of each source, in mm' },
  readings: {
    axes: ['source', 2],
    holds: 'the light that leaves the front and the back face, in the unit of setup.sourcePower',
  },
} as const;

export const faces = ['Front', 'Back'] as const;

export interface SlabData {
  /** Their depths, rising. */
  readonly sources: Float64Array;
  /** As [source][face]. */
  readonly readings: Float64Array;
  readonly warnings: readonly string[];
}

const mostSources = 2000;
/** The sources should span at least this share of the slab. */
const leastCover = 0.5;

export async function readSlabData({ scan, setup }: Problem<SlabSetup>, work: Work): Promise<SlabData> {
  const { values, warnings } = await readArrays(scan, rules, work);
  const { path } = scan.source;
  const order = [...values.sources.keys()].sort((a, b) => values.sources[a] - values.sources[b]);
  if (order.length > mostSources)
    throw new InputError(
      `data.sources of ${path} has ${order.length} depths, and may have ${mostSources}. Average some.`,
    );
  const sources = Float64Array.from(order, (source) => values.sources[source]);
  const pairs = order.map((source) => [values.readings[2 * source], values.readings[2 * source + 1]]);
  const [first, last] = [sources[0], sources[sources.length - 1]];
  if (first < 0 || last > setup.length)
    throw new InputError(
      `data.sources of ${path} runs from ${first} to ${last}, but the slab from 0 to ${setup.length} mm. Give depths in mm.`,
    );
  checkReadings(path, pairs, setup);
  const partial = `The sources span only ${first.toPrecision(3)} to ${last.toPrecision(3)} mm of ${setup.length}. Beyond them the profile is mostly the nominal one. Check that the depths are in mm.`;
  return {
    sources,
    readings: Float64Array.from(pairs.flat()),
    warnings: last - first < leastCover * setup.length ? [...warnings, partial] : warnings,
  };
}

/** A reading may exceed what it should by this factor, for its noise. */
const tolerated = 1.5;

function checkReadings(path: string, pairs: readonly number[][], { sourcePower }: SlabSetup): void {
  const dark = pairs.flat().find((reading) => reading <= 0);
  if (dark !== undefined)
    throw new InputError(
      `data.readings of ${path} holds ${dark}. Leave out the sources whose light is lost in the noise.`,
    );
  if (median(pairs.map(([front, back]) => front + back)) > tolerated * sourcePower)
    throw new InputError(
      `In ${path}, more light leaves the slab than setup.sourcePower sends in. Give both in one unit.`,
    );
  const [shallowest, deepest] = [pairs[0], pairs[pairs.length - 1]].map(([front, back]) => front / back);
  if (deepest > tolerated ** 2 * shallowest)
    throw new InputError(
      `In data.readings of ${path}, the first face gains light as the source goes deeper. Swap the two columns.`,
    );
}
