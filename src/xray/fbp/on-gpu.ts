import { type BackprojectionSpace, type FilteredViews, poseLength } from '../../compute/backprojector';
import { GpuBackprojector } from '../../compute/gpu/backprojector';
import { fillWithPattern, type GpuDemand, type Trial, withChosenGpu } from '../../compute/gpu/choice';
import { type Gpu, succeeds } from '../../compute/gpu/gpu';
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { type Grid, sizeOf } from '../../model/grid';
import { lengthOf, overlapOf, type Range, wholeRange } from '../../model/range';
import type { Slab } from '../../model/volume';
import type { FilterSettings } from '../settings';
import type { PreparedViews } from '../views/view-supply';
import { filteredBackprojection } from './fbp';
import { type Layout, layoutOf } from './layout';
import { directSummation, type Summation } from './summation';

/** Filtered backprojection on the device that the work asks for. If the GPU fails, the CPU makes the slabs that are left. */
export function fbpOnChosenDevice(
  views: PreparedViews,
  settings: FilterSettings,
  grid: Grid,
  write: (slab: Slab) => Promise<void>,
  work: Work,
  slices = wholeRange(sizeOf(grid)[2]),
): Promise<string[]> {
  const layout = layoutOf(views.geometry, grid);
  return withChosenGpu(demandOf(layout, slices, work), work, async (gpu) => {
    if (!gpu) return filteredBackprojection(views, settings, grid, write, work, directSummation, slices);
    const [width, height] = sizeOf(grid);
    let written = slices.first;
    const writeAndCount = async (slab: Slab) => {
      await write(slab);
      written = slab.firstSlice + slab.values.length / (width * height);
    };
    const summation = gpuSummation(gpu, layout.space, layout.geometry.angles.length);
    const onGpu = filteredBackprojection(views, settings, grid, writeAndCount, work, summation, slices);
    if (await succeeds(onGpu)) return onGpu;
    const rest = { ...work, ...stepOf(work, (written - slices.first) / lengthOf(slices), 1) };
    return filteredBackprojection(views, settings, grid, write, rest, directSummation, { ...slices, first: written });
  });
}

function gpuSummation(gpu: Gpu, { size }: BackprojectionSpace, viewCount: number): Summation {
  const backprojector = new GpuBackprojector(gpu);
  const fitting = 2 ** Math.floor(Math.log2(gpu.bufferLength / (size[0] * size[1])));
  let added = 0;
  return {
    ...directSummation,
    thickestSlab: Math.min(fitting, directSummation.thickestSlab),
    scratchBytes: () => 0,
    async add(space, views, { values, slices, isEmpty }, { onProgress }) {
      if (isEmpty) await backprojector.start(space, slices);
      await backprojector.add(space, views, slices);
      added = (isEmpty ? 0 : added) + views.poses.length / poseLength;
      if (added === viewCount) await backprojector.finish(values);
      onProgress?.(1);
    },
  };
}

function demandOf({ space, geometry, filteredColumns, seenSlices }: Layout, wanted: Range, work: Work): GpuDemand {
  const [sliceLength, slices] = [space.size[0] * space.size[1], Math.max(0, lengthOf(overlapOf(seenSlices, wanted)))];
  return {
    updates: geometry.angles.length * sliceLength * slices,
    movedBytes: 4 * slices * (sliceLength + geometry.angles.length * lengthOf(filteredColumns)),
    leastBufferLength: sliceLength,
    trial: (side) => trialOf(space, side, work),
  };
}

/** Made-up views of a grid of unit voxels, for the job's kernel and its kind of beam. */
function trialOf({ kernel, inverseSourceDistance }: BackprojectionSpace, side: number, work: Work): Trial {
  const [viewCount, columns] = [side, 2 * side];
  const depth = kernel === 'addSlice' ? 1 : 16 * Math.ceil(side / 32);
  const lines = wholeRange(kernel === 'addCone' ? 2 * depth : depth);
  const space: BackprojectionSpace = {
    kernel,
    size: [side, side, depth],
    origin: [(1 - side) / 2, (1 - side) / 2, (1 - depth) / 2],
    perColumn: [1, 0],
    perRow: [0, 1],
    perSlice: 1,
    radius: side,
    inverseSourceDistance: inverseSourceDistance === 0 ? 0 : 0.2 / side,
    columnsPerLength: 1,
    linesPerLength: 1,
  };
  const poses = Array.from({ length: viewCount }, (_, angle) => [Math.cos(angle), Math.sin(angle), side, depth]);
  const values = fillWithPattern(sharedFloats(viewCount * columns * lengthOf(lines)));
  const views: FilteredViews = { values, poses: Float32Array.from(poses.flat()), columns, lines };
  return {
    updates: viewCount * side * side * depth,
    async run(gpu) {
      const slab = { values: sharedFloats(side * side * depth), slices: wholeRange(depth), isEmpty: true };
      const summation = gpu ? gpuSummation(gpu, space, viewCount) : directSummation;
      await summation.add(space, views, slab, { ...work, onProgress: undefined });
      return slab.values;
    },
  };
}
