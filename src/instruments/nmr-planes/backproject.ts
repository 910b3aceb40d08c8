import { lazyKernelModule } from '../../compute/kernel-module';
import { defineTask, sharedFloats } from '../../compute/task';
import { type Grid, positionAt, sizeOf, type Triple } from '../../model/grid';
import { turned } from '../solid';
import { dot } from './directions';
import { secondDifference, smoothed } from './filter';
import type { PlaneData } from './plane-data';
import { type PlaneSetup, planePosition } from './setup';

export const variants = ['filtered', 'laplacian'] as const;

interface Filtering {
  readonly data: PlaneData;
  readonly setup: PlaneSetup;
  readonly variant: (typeof variants)[number];
  readonly smoothing: number;
}

/** Weighted rows, ready for the kernel. */
export interface Profiles {
  /** As [direction][cell][value, slope]. A row's first and last cell are zeros. */
  readonly cells: Float32Array;
  readonly cellsPerRow: number;
  /** As [direction][x, y, z]. */
  readonly normals: Float32Array;
  /** Where cell 0 starts along each normal, and the length of a cell, in mm. */
  readonly origin: number;
  readonly spacing: number;
  /** A voxel is the sum of the back-projection at these offsets from it, in cells, each times its gain. */
  readonly stencil: readonly { readonly offset: Triple; readonly gain: number }[];
}

const itself = (gain: number) => ({ offset: [0, 0, 0] as const, gain });
const neighbours = [1, -1].flatMap((step): Triple[] => [
  [step, 0, 0],
  [0, step, 0],
  [0, 0, step],
]);

/** Shepp's (2.17) and (2.18). */
function laplacianStencil(spacing: number): Profiles['stencil'] {
  return [itself(6 / spacing ** 2), ...neighbours.map((offset) => ({ offset, gain: -1 / spacing ** 2 }))];
}

export const filterPlanes = defineTask('nmr-planes.filter', (input: Filtering, context): Profiles => {
  const { data, setup, variant, smoothing } = input;
  const { planes } = data;
  const spacing = setup.planeSpacing;
  const isFiltered = variant === 'filtered';
  const cellsPerRow = isFiltered ? planes - 1 : planes + 1;
  const cells = sharedFloats(2 * cellsPerRow * data.normals.length);
  const normals = sharedFloats(3 * data.normals.length);
  for (const [direction, normal] of data.normals.entries()) {
    context.throwIfCancelled();
    normals.set(normal, 3 * direction);
    const smooth = smoothed(data.projections.subarray(direction * planes, (direction + 1) * planes), smoothing);
    const row = isFiltered ? secondDifference(smooth, spacing) : smooth;
    const weight = data.solidAngles[direction] / (8 * Math.PI ** 2);
    for (let cell = 1; cell < row.length; cell++) {
      cells[2 * (direction * cellsPerRow + cell)] = weight * row[cell - 1];
      cells[2 * (direction * cellsPerRow + cell) + 1] = weight * (row[cell] - row[cell - 1]);
    }
  }
  const origin = planePosition(setup, planes, isFiltered ? 0 : -1);
  return {
    cells,
    cellsPerRow,
    normals,
    origin,
    spacing,
    stencil: isFiltered ? [itself(1)] : laplacianStencil(spacing),
  };
});

const kernelModule = lazyKernelModule<{
  addProfile(
    slice: number,
    width: number,
    height: number,
    cells: number,
    lastCell: number,
    start: number,
    stepX: number,
    stepY: number,
    gain: number,
  ): void;
}>('backproject-planes');

/** Shepp's (2.14), on a few slices. */
export const backprojectPlanes = defineTask('nmr-planes.backproject', (input: Profiles & { grid: Grid }, context) => {
  const { grid, cells, cellsPerRow, normals, stencil } = input;
  const [columns, rows, slices] = sizeOf(grid);
  const width = 4 * Math.ceil(columns / 4);
  const { kernels, reserve } = kernelModule();
  const { slab, profile } = reserve({ slab: width * rows * slices, profile: 2 * cellsPerRow });
  slab.fill(0);
  const directions = normals.length / 3;
  for (let direction = 0; direction < directions; direction++) {
    context.throwIfCancelled();
    context.reportProgress(direction / directions);
    profile.set(cells.subarray(direction * profile.length, (direction + 1) * profile.length));
    const normal: Triple = [normals[3 * direction], normals[3 * direction + 1], normals[3 * direction + 2]];
    const { corner, steps } = gridAlong(normal, input);
    for (let slice = 0; slice < slices; slice++) {
      const at = slab.byteOffset + slice * rows * width * slab.BYTES_PER_ELEMENT;
      for (const { offset, gain } of stencil) {
        const start = corner + slice * steps[2] + dot(offset, normal);
        kernels.addProfile(at, width, rows, profile.byteOffset, cellsPerRow - 1, start, steps[0], steps[1], gain);
      }
    }
  }
  const values = new Float32Array(columns * rows * slices);
  for (let row = 0; row < rows * slices; row++)
    values.set(slab.subarray(row * width, row * width + columns), row * columns);
  return values;
});

/** In cells along a normal: where the grid's first voxel lies, and how far each step along its axes goes. */
function gridAlong(normal: Triple, { grid, origin, spacing }: Profiles & { grid: Grid }) {
  const inGrid = turned(normal, [0, 0, -(grid.rotation ?? 0)]);
  const reach = (axis: number) =>
    normal[axis] * grid.centre[axis] + inGrid[axis] * (positionAt(grid, axis, 0) - grid.centre[axis]);
  return {
    corner: (reach(0) + reach(1) + reach(2) - origin) / spacing,
    steps: inGrid.map((share, axis) => (share * grid.spacing[axis]) / spacing),
  };
}
