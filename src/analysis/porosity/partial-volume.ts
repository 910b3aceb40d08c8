import type { Box } from '../../model/volume';
import { type Block, boxOfSize, grow, offsetIn, overlap, readBlock, type Voxels } from '../blocks';
import type { Phases } from '../phases';
import type { Cavity } from './labelling';

/** The most layers of voxels around a pore that are searched for its blurred rim. */
const mostLayers = 7;
/** For a wider pore the rim is a small part, and counting voxels is exact enough. */
const widestRefined = 64;
const groupSide = 128;

/**
 * The volume of each cavity in voxels, with the part-filled voxels of its rim.
 *
 * Blur moves a threshold's surface into a small pore: a sphere of radius r loses 3σ²/r² of its volume. But blur keeps
 * the sum of the missing grey value, so that is summed out to where the material around the pore levels off.
 */
export async function partialVolumes(
  voxels: Voxels,
  cavities: readonly Cavity[],
  { phases, layer }: { phases: Phases; layer: number },
  onProgress: (share: number) => void,
): Promise<number[]> {
  const volumes = cavities.map((cavity) => cavity.voxels);
  const groups = groupByPlace(cavities);
  for (const [done, members] of groups.entries()) {
    onProgress(done / groups.length);
    const around = grow(boundsOfAll(members.map((index) => cavities[index].bounds)), [
      mostLayers,
      mostLayers,
      mostLayers,
    ]);
    const block = await readBlock(voxels, overlap(around, boxOfSize(voxels.levels[0])), { layer });
    const visitedBy = new Int32Array(block.values.length).fill(-1);
    for (const index of members) volumes[index] = missingVolume(block, cavities[index], phases, visitedBy, index);
  }
  return volumes;
}

function groupByPlace(cavities: readonly Cavity[]): number[][] {
  const groups = new Map<string, number[]>();
  cavities.forEach(({ bounds }, index) => {
    if (Math.max(...bounds.size) > widestRefined) return;
    const place = bounds.start.map((position) => Math.floor(position / groupSide)).join();
    if (!groups.has(place)) groups.set(place, []);
    groups.get(place)?.push(index);
  });
  return [...groups.values()];
}

function boundsOfAll(boxes: readonly Box[]): Box {
  return boxes.reduce((all, box) => {
    const [x, y, z] = all.start.map((first, axis) => Math.min(first, box.start[axis]));
    const [endX, endY, endZ] = all.start.map((first, axis) =>
      Math.max(first + all.size[axis], box.start[axis] + box.size[axis]),
    );
    return { start: [x, y, z], size: [endX - x, endY - y, endZ - z] };
  });
}

/** Falls back on the count of voxels where other empty space lies too close to tell the two rims apart. */
function missingVolume(block: Block, cavity: Cavity, phases: Phases, visitedBy: Int32Array, mark: number): number {
  const { values } = block;
  const isEmpty = (at: number) => !(values[at] >= phases.threshold);
  const spread = (from: readonly number[], accept: (at: number) => boolean) => {
    const reached: number[] = [];
    for (const voxel of from) {
      for (const at of neighboursOf(voxel, block)) {
        if (visitedBy[at] === mark || !accept(at)) continue;
        visitedBy[at] = mark;
        reached.push(at);
      }
    }
    return reached;
  };

  let inside = [offsetIn(block, ...cavity.seed)];
  visitedBy[inside[0]] = mark;
  for (let front = inside; front.length > 0; inside = inside.concat(front)) front = spread(front, isEmpty);

  let rim = spread(inside, () => true);
  for (let layers = 2; layers <= mostLayers; layers++) {
    const next = spread(rim, () => true);
    if (next.length < 2 || next.some(isEmpty)) break;
    inside = inside.concat(rim);
    const [inner, outer] = [meanOf(values, rim), meanOf(values, next)];
    const contrast = outer.mean - phases.air;
    const isLevel = outer.mean - inner.mean < Math.max(2 * outer.error, contrast / 1000);
    if (isLevel || layers === mostLayers) {
      const volume = (inside.length * (outer.mean - meanOf(values, inside).mean)) / contrast;
      return volume > 0 ? volume : cavity.voxels;
    }
    rim = next;
  }
  return cavity.voxels;
}

function neighboursOf(at: number, { size }: Block): number[] {
  const neighbours: number[] = [];
  for (let axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
    const position = Math.floor(at / stride) % size[axis];
    if (position > 0) neighbours.push(at - stride);
    if (position < size[axis] - 1) neighbours.push(at + stride);
  }
  return neighbours;
}

/** The mean of some voxels, and its standard error. */
function meanOf(values: Float32Array, places: readonly number[]): { mean: number; error: number } {
  const mean = places.reduce((sum, at) => sum + values[at], 0) / places.length;
  const squares = places.reduce((sum, at) => sum + (values[at] - mean) ** 2, 0);
  return { mean, error: Math.sqrt(squares) / places.length };
}
