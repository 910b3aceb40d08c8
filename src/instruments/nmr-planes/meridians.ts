// Directions of one azimuth share a meridian plane. Back-projecting into that plane first, and then along it slice by
// slice, takes about (polar angles) / 3 times less work than treating each direction by itself.
import { defineTask } from '../../compute/task';
import { type Grid, positionAt, sizeOf, spacingOf, type Triple, withSlices } from '../../model/grid';
import { backprojectProfiles, type Profiles, profilesOf } from '../shared/profile-backprojection';

export interface Meridian {
  /** The level unit vector in its plane. */
  readonly heading: Triple;
  readonly directions: readonly number[];
}

/** Azimuths that agree to this many radians count as one. It is far below what a voxel can show. */
const sameAzimuth = 1e-6;

export function meridiansOf(normals: readonly Triple[]): Meridian[] {
  const byAzimuth = new Map<number, { heading: Triple; directions: number[] }>();
  for (const [direction, [x, y]] of normals.entries()) {
    const azimuth = Math.atan2(y, x);
    const key = Math.round(azimuth / sameAzimuth);
    const meridian = byAzimuth.get(key) ?? { heading: [Math.cos(azimuth), Math.sin(azimuth), 0], directions: [] };
    meridian.directions.push(direction);
    byAzimuth.set(key, meridian);
  }
  return [...byAzimuth.values()];
}

const samplesPerPlane = 4;

/** The samples along a meridian's heading that cover a grid's slices. They lie on one lattice for every grid. */
function reachOf(grid: Grid, planeSpacing: number): { count: number; step: number } {
  const step = planeSpacing / samplesPerPlane;
  const radius =
    Math.hypot(grid.centre[0], grid.centre[1]) +
    Math.hypot(grid.size[0] * grid.spacing[0], grid.size[1] * grid.spacing[1]) / 2;
  return { count: 2 * Math.ceil(radius / step) + 3, step };
}

/** The values that the kernel adds for one slice, by way of the meridians. */
export function updatesByMeridians(meridians: readonly Meridian[], grid: Grid, planeSpacing: number): number {
  const { count } = reachOf(grid, planeSpacing);
  return meridians.reduce((sum, { directions }) => sum + directions.length * count + grid.size[0] * grid.size[1], 0);
}

export const backprojectMeridians = defineTask(
  'nmr-planes.meridians',
  (input: Profiles & { meridians: readonly Meridian[]; grid: Grid }, context) => {
    const { meridians, grid } = input;
    const [columns, rows, slices] = sizeOf(grid);
    const { count, step } = reachOf(grid, input.spacing);
    const plane = {
      size: [count, slices],
      spacing: [step, spacingOf(grid)[2]],
      centre: [0, positionAt(grid, 2, (slices - 1) / 2)],
    };
    const quiet = { ...context, reportProgress: () => {} };
    const planes = meridians.map(({ directions }) =>
      backprojectProfiles({ ...withinMeridian(input, directions), grid: plane }, quiet),
    );
    const headings = meridians.map(({ heading }) => heading);
    const values = new Float32Array(columns * rows * slices);
    for (let slice = 0; slice < slices; slice++) {
      const lines = planes.map((sums) => sums.subarray(slice * count, (slice + 1) * count));
      const profiles = profilesOf(lines, headings, positionAt(plane, 0, 0), step);
      values.set(
        backprojectProfiles({ ...profiles, grid: withSlices(grid, { first: slice, end: slice + 1 }) }, quiet),
        slice * columns * rows,
      );
    }
    return values;
  },
);

/** Some directions' profiles, with their normals in the axes of their plane: along its heading, and up. */
function withinMeridian(profiles: Profiles, directions: readonly number[]): Profiles {
  const length = 2 * profiles.cellsPerRow;
  const [cells, normals] = [new Float32Array(length * directions.length), new Float32Array(3 * directions.length)];
  for (const [index, direction] of directions.entries()) {
    const [x, y, z] = profiles.normals.subarray(3 * direction, 3 * direction + 3);
    cells.set(profiles.cells.subarray(direction * length, (direction + 1) * length), index * length);
    normals.set([Math.hypot(x, y), z], 3 * index);
  }
  return { ...profiles, cells, normals };
}
