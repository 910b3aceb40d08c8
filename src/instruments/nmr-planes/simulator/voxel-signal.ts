// Integrals of a stored volume over the surfaces of equal field. Each voxel is a box of even density.
import { defineTask } from '../../../compute/task';
import type { Grid, Triple } from '../../../model/grid';
import { resample, type VoxelObject } from '../../xray/simulator/voxel-object';
import type { Surfaces } from './signal';

const cellsPerPlane = 16;

interface Measurement {
  readonly object: VoxelObject;
  readonly normal: Triple;
  readonly surfaces: Surfaces;
}

/**
 * In density × mm². The voxels' masses are sorted into fine cells along the gradient, and then spread by the shadow of
 * one voxel and by the slab. Left as points, they would beat against the planes, which the filter would magnify.
 */
export const measureVoxels = defineTask('nmr-planes.voxels', ({ object, normal, surfaces }: Measurement) => {
  const { positions, slabWidth } = surfaces;
  const step = (positions[1] - positions[0]) / cellsPerPlane;
  const widths = [slabWidth, ...object.spacing.map((length, axis) => Math.abs(normal[axis]) * length)].map(
    (width) => width / step,
  );
  const margin = Math.ceil(widths.reduce((sum, width) => sum + width) / 2) + widths.length;
  const cells = new Float64Array((positions.length - 1) * cellsPerPlane + 1 + 2 * margin);
  sortMasses({ object, normal, surfaces }, cells, positions[0] - margin * step, step);
  const spread = widths.reduce(runningMean, cells);
  const voxelVolume = object.spacing[0] * object.spacing[1] * object.spacing[2];
  return positions.map((_, plane) => (spread[margin + plane * cellsPerPlane] * voxelVolume) / step);
});

function sortMasses({ object, normal, surfaces }: Measurement, cells: Float64Array, first: number, step: number): void {
  const { values, size, spacing } = object;
  const radius = surfaces.curvatureRadius;
  const [xs, ys, zs] = size.map((length, axis) =>
    Float64Array.from({ length }, (_, i) => (i - (length - 1) / 2) * spacing[axis]),
  );
  let voxel = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (let column = 0; column < xs.length; column++) {
        const value = values[voxel++];
        if (value === 0) continue;
        const x = xs[column];
        const along = x * normal[0] + y * normal[1] + z * normal[2];
        const bend =
          radius === undefined ? 0 : Math.sqrt(radius * radius - x * x - y * y - z * z + along * along) - radius;
        const place = (along + bend - first) / step;
        if (!(place >= 0 && place < cells.length - 1)) continue;
        const cell = Math.floor(place);
        cells[cell] += value * (cell + 1 - place);
        cells[cell + 1] += value * (place - cell);
      }
    }
  }
}

/** Over a width in cells, which may be fractional. */
function runningMean(cells: Float64Array, width: number): Float64Array {
  if (width <= 1) return cells;
  const sums = new Float64Array(cells.length + 1);
  for (let cell = 0; cell < cells.length; cell++) sums[cell + 1] = sums[cell] + cells[cell];
  const sumUpTo = (place: number) => {
    if (place <= 0) return 0;
    const cell = Math.floor(place);
    return cell >= cells.length ? sums[cells.length] : sums[cell] + (place - cell) * cells[cell];
  };
  return cells.map((_, cell) => (sumUpTo(cell + 0.5 + width / 2) - sumUpTo(cell + 0.5 - width / 2)) / width);
}

export const drawVoxels = defineTask('nmr-planes.draw', ({ object, grid }: { object: VoxelObject; grid: Grid }) =>
  resample(object, grid),
);
