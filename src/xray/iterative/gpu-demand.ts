import { fillWithPattern, type GpuDemand, type Trial } from '../../compute/gpu/choice';
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { sizeOf, voxelCount } from '../../model/grid';
import { type Geometry, magnification } from '../geometry';
import { Projector, raySystemOf } from './projector';
import { type Support, samplesOf } from './support';

/** What so many iterations, each in so many subsets, ask of a GPU. Every pass takes its arrays there and back. */
export function gpuDemandOf(support: Support, iterations: number, subsets: number, work: Work): GpuDemand {
  const { grid, level, views } = support;
  const [[width, , depth], viewLength] = [sizeOf(grid), level.columns * level.rows];
  return {
    updates: 2 * iterations * samplesOf(support),
    movedBytes: 8 * iterations * (subsets * voxelCount(grid) + views.length * viewLength),
    leastBufferLength: Math.max(width * depth, viewLength),
    trial: (side) => trialOf(support, side, work),
  };
}

/** Forward and back through a made-up grid, with the scan's beam and a coarser detector. */
function trialOf({ level, grid }: Support, side: number, work: Work): Trial {
  const depth = sizeOf(grid)[2] === 1 && level.rows === 1 ? 1 : side >> 1;
  const pixel = (level.pixel[0] * level.columns) / side;
  const geometry: Geometry = {
    ...level,
    columns: side,
    rows: depth,
    pixel: [pixel, pixel],
    offset: [0, 0],
    shifts: undefined,
    pitch: 0,
    startZ: 0,
    angles: Array.from({ length: side >> 1 }, (_, view) => view),
  };
  const spacing = Array(3).fill(pixel / magnification(geometry));
  const system = raySystemOf(geometry, { size: [side, side, depth], spacing, centre: [0, 0, 0] });
  const rays = geometry.angles.length * side * depth;
  return {
    updates: 2 * rays * side,
    async run(gpu) {
      const projector = new Projector(system, work, gpu);
      const [volume, projections] = [fillWithPattern(sharedFloats(projector.voxelCount)), sharedFloats(rays)];
      await projector.forward(volume, projections);
      await projector.backward(projections, volume);
      return volume;
    },
  };
}
