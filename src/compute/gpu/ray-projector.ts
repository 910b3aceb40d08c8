import { lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import { type RaySystem, rayViewLength } from '../ray-projector';
import type { Gpu } from './gpu';
import { projectShader, rayPoseLength, transposeShader } from './ray-shaders';

/** The arrays of one application of the projector, laid out as `RaySystem` says. */
export interface Pass {
  readonly system: RaySystem;
  readonly volume: Float32Array;
  readonly projections: Float32Array;
  readonly views: Range;
}

/** A voxel of the transpose takes about so many rays from each view. */
const raysPerVoxel = 6;

/** Sets those views of `projections` to A `volume`. What does not fit in a buffer goes in slabs along y, which add up. */
export async function projectOnGpu(gpu: Gpu, pass: Pass): Promise<void> {
  const { system } = pass;
  for (const batch of batchesOf(gpu, pass)) {
    await gpu.upload('poses', posesOf(system, batch.views));
    await gpu.allocate('rays', batch.rays.length);
    for (const slab of slabsOf(gpu, pass)) {
      await gpu.upload('volume', slab.voxels);
      const steps = Math.max(system.size[0], lengthOf(slab.rows));
      await gpu.run(projectShader, parametersOf(system, slab.rows, batch.views), { count: batch.rays.length, steps });
    }
    await gpu.download('rays', batch.rays);
  }
}

/** Sets `volume` to Aᵀ of those views. */
export async function transposeOnGpu(gpu: Gpu, pass: Pass): Promise<void> {
  const { system } = pass;
  for (const slab of slabsOf(gpu, pass)) {
    await gpu.allocate('volume', slab.voxels.length);
    for (const batch of batchesOf(gpu, pass)) {
      await gpu.upload('poses', posesOf(system, batch.views));
      await gpu.upload('rays', batch.rays);
      const steps = raysPerVoxel * lengthOf(batch.views);
      await gpu.run(transposeShader, parametersOf(system, slab.rows, batch.views), {
        count: slab.voxels.length,
        steps,
      });
    }
    await gpu.download('volume', slab.voxels);
  }
}

function batchesOf({ bufferLength }: Gpu, { system, projections, views }: Pass) {
  const length = system.columns * system.rows;
  return splitRange(views, Math.floor(bufferLength / Math.max(length, rayPoseLength))).map((part) => ({
    views: part,
    rays: projections.subarray(part.first * length, part.end * length),
  }));
}

function slabsOf({ bufferLength }: Gpu, { system: { size }, volume }: Pass) {
  const length = size[0] * size[2];
  return splitRange(wholeRange(size[1]), Math.floor(bufferLength / length)).map((rows) => ({
    rows,
    voxels: volume.subarray(rows.first * length, rows.end * length),
  }));
}

function posesOf({ views: records, size }: RaySystem, views: Range): Float32Array {
  const poses = new Float32Array(rayPoseLength * lengthOf(views));
  for (let view = views.first; view < views.end; view++) {
    const [x, y, ...rest] = records.subarray(view * rayViewLength, (view + 1) * rayViewLength);
    const [, aheadX, aheadY, sideX, sideY] = rest;
    const toFoot = ((size[0] / 2 - x) * sideY - (size[1] / 2 - y) * sideX) / (aheadX * sideY - aheadY * sideX);
    poses.set([x + toFoot * aheadX, y + toFoot * aheadY, ...rest, toFoot], rayPoseLength * (view - views.first));
  }
  return poses;
}

function parametersOf(system: RaySystem, rows: Range, views: Range) {
  const { size, pitch, curved, shares } = system;
  return {
    ...system,
    width: size[0],
    firstY: rows.first,
    endY: rows.end,
    depth: size[2],
    viewCount: lengthOf(views),
    isCurved: Number(curved),
    columnPitch: pitch[0],
    rowPitch: pitch[1],
    nearestShare: shares[0],
  };
}
