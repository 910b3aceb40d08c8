import { type Block, boxBetween, boxOfSize, levelWithin } from '../../../../src/analysis/blocks';
import { type Histogram, robustHistogram } from '../../../../src/analysis/histogram';
import { findPhases } from '../../../../src/analysis/phases';
import { perAxis } from '../../../../src/analysis/vectors';
import type { Box } from '../../../../src/model/volume';
import type { FetchBlock, Source } from './chunk-cache';

/** A first look at a volume, from a coarse level. */
export interface Survey {
  readonly histogram: Histogram;
  /** The voxels of level 0 that hold the part. */
  readonly subject: Box;
}

const mostVoxels = 2 ** 21;
/** The share of the material that may lie beyond each face of the subject. */
const strayShare = 0.0005;

/** The histogram of the coarsest level, which arrives soon enough to set the window of the first slices. */
export async function glance(source: Source, fetchBlock: FetchBlock): Promise<Histogram> {
  const level = source.levels.length - 1;
  return robustHistogram(await fetchBlock(source, level, boxOfSize(source.levels[level])));
}

/** The histogram covers all the layers given. */
export async function survey(sources: readonly Source[], fetchBlock: FetchBlock): Promise<Survey> {
  const { levels } = sources[0];
  const level = levelWithin(levels, mostVoxels / sources.length);
  const box = boxOfSize(levels[level]);
  const layers = await Promise.all(sources.map((source) => fetchBlock(source, level, box)));
  const values = new Float32Array(layers.length * layers[0].length);
  for (const [index, layer] of layers.entries()) values.set(layer, index * layer.length);
  const histogram = robustHistogram(values);
  const { distinct, threshold } = findPhases(histogram);
  if (!distinct) return { histogram, subject: boxOfSize(levels[0]) };
  const limits = materialAlongAxes({ ...box, values }, threshold).map(limitsOf);
  const corner = (end: number) => perAxis((axis) => Math.min(levels[0][axis], limits[axis][end] * 2 ** level));
  return { histogram, subject: boxBetween(corner(0), corner(1)) };
}

/** For each axis, how many voxels of each of its slices lie above the threshold. */
function materialAlongAxes({ size, values }: Block, threshold: number): Uint32Array[] {
  const [xs, ys, zs] = size.map((length) => new Uint32Array(length));
  for (let row = 0, i = 0; i < values.length; row++) {
    let count = 0;
    for (let x = 0; x < size[0]; x++, i++) {
      if (!(values[i] > threshold)) continue;
      xs[x]++;
      count++;
    }
    ys[row % size[1]] += count;
    zs[Math.floor(row / size[1]) % size[2]] += count;
  }
  return [xs, ys, zs];
}

function limitsOf(counts: Uint32Array): [first: number, end: number] {
  const strays = strayShare * counts.reduce((sum, count) => sum + count, 0);
  const emptySlices = (inOrder: Uint32Array) => {
    let [slices, passed] = [0, inOrder[0]];
    while (passed <= strays && slices < inOrder.length - 1) passed += inOrder[++slices];
    return passed > strays ? slices : 0;
  };
  return [emptySlices(counts), counts.length - emptySlices(counts.slice().reverse())];
}
