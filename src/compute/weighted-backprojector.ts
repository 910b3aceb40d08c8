import type { BackprojectionKernel, Kernel, KernelFamily } from './backprojector';
import { lazyKernelModule } from './kernel-module';

const module = lazyKernelModule<Record<BackprojectionKernel, Kernel>>('backproject-weighted');

/** In the order of the kernel's own list. */
const weightings = ['distance', 'distanceSquared', 'chords', 'piInterval', 'window'] as const;

/**
 * The source's path, and how a view counts for a voxel at the distance L from the source. Angles are radians.
 *
 * Each weighting multiplies by the view's share of the path and by R / L. `distanceSquared` takes R / L twice, and the
 * others keep to the views between the ends of a voxel's chords, or to the voxels in the Tam-Danielsson window.
 */
export interface WeightedPath {
  readonly weighting: (typeof weightings)[number];
  readonly curved: boolean;
  readonly firstAngle: number;
  readonly lastAngle: number;
  readonly slicesPerRadian?: number;
  /** Half the width of the window's soft edge, in lines. */
  readonly softness?: number;
}

/**
 * A pose goes on with the two angles that the view stands between, counted from the first, and the fractional slice that
 * is level with the source.
 */
export const weightedPoseLength = 7;

/** The kernels for a fan or a cone. There is none for a parallel beam. */
export function weightedKernels(path: WeightedPath): KernelFamily {
  const { weighting, curved, firstAngle, lastAngle, slicesPerRadian = 0, softness = 0 } = path;
  const ends = [firstAngle, lastAngle].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
  const fields = [
    weightings.indexOf(weighting),
    Number(curved),
    lastAngle - firstAngle,
    slicesPerRadian,
    softness,
    ...ends,
  ];
  return { module, poseLength: weightedPoseLength, fields, curved };
}
