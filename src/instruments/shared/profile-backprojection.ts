// Back-projection of profiles that are constant on parallel planes, or on parallel lines in a slice.

import { lazyKernelModule } from '../../compute/kernel-module';
import type { Work } from '../../compute/resources';
import { defineTask, sharedFloats, type TaskContext } from '../../compute/task';
import { secondsOf } from '../../compute/timing';
import type { Floats } from '../../math/vectors';
import { type Grid, positionAt, sizeOf, spacingOf, type Triple } from '../../model/grid';
import { dot, turned } from './solid';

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
  readonly stencil?: readonly { readonly offset: Triple; readonly gain: number }[];
}

/** Each row is sampled along its normal from `first` on. It is taken as linear between samples, and as 0 beyond them. */
export function profilesOf(
  rows: readonly Floats[],
  directions: readonly Triple[],
  first: number,
  spacing: number,
): Profiles {
  const cellsPerRow = rows[0].length + 1;
  const cells = sharedFloats(2 * cellsPerRow * rows.length);
  const normals = sharedFloats(3 * rows.length);
  for (const [direction, row] of rows.entries()) {
    normals.set(directions[direction], 3 * direction);
    for (let cell = 1; cell < row.length; cell++) {
      cells[2 * (direction * cellsPerRow + cell)] = row[cell - 1];
      cells[2 * (direction * cellsPerRow + cell) + 1] = row[cell] - row[cell - 1];
    }
  }
  return { cells, cellsPerRow, normals, origin: first - spacing, spacing };
}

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

/** The sum over all directions of the profile at each voxel's place along it, as [z][y][x]. Call it within a task. */
export function backprojectProfiles(input: Profiles & { grid: Grid }, context: TaskContext): Float32Array {
  const { grid, cells, cellsPerRow, normals, stencil = [{ offset: [0, 0, 0], gain: 1 }] } = input;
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
}

/** In cells along a normal: where the grid's first voxel lies, and how far each step along its axes goes. */
function gridAlong(normal: Triple, { grid, origin, spacing }: Profiles & { grid: Grid }) {
  const inGrid = turned(normal, [0, 0, -(grid.rotation ?? 0)]);
  const reach = (axis: number) => {
    const middle = grid.centre[axis] ?? 0;
    return normal[axis] * middle + inGrid[axis] * (positionAt(grid, axis, 0) - middle);
  };
  return {
    corner: (reach(0) + reach(1) + reach(2) - origin) / spacing,
    steps: inGrid.map((share, axis) => (share * spacingOf(grid)[axis]) / spacing),
  };
}

/** The seconds that the kernel takes to add one profile's value to one voxel. */
export const timeProfiles = defineTask('profiles.time', async (_: undefined, context) => {
  const [directions, side] = [64, 128];
  const rows = Array.from({ length: directions }, () => new Float64Array(2 * side));
  const profiles = profilesOf(
    rows,
    rows.map(() => [0.6, 0.8, 0]),
    -side,
    1,
  );
  const grid = { size: [side, side], spacing: [1, 1], centre: [0, 0] };
  return (await secondsOf(() => backprojectProfiles({ ...profiles, grid }, context))) / (directions * side * side);
});

/** `timeProfiles`, measured once. The method that calls it lists that among its tasks. */
export function secondsPerProfileUpdate({ pool, cache, signal }: Work): Promise<number> {
  return cache.remember(timeProfiles.name, () => pool.run(timeProfiles, undefined, { signal }));
}
