import type { Tile } from '../../compute/backprojector';
import { type Gpu, succeeds } from '../../compute/gpu/gpu';
import { type Pass, projectOnGpu, transposeOnGpu } from '../../compute/gpu/ray-projector';
import {
  lengthenViews,
  projectViews,
  type RaySystem,
  rayTilesOf,
  rayViewLength,
  transposeTiles,
} from '../../compute/ray-projector';
import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { type Grid, sizeOf, spacingOf } from '../../model/grid';
import { lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import { type Geometry, radians, shiftOf } from '../geometry';

/** Rays are not followed nearer to the source than this share of the way to the axis. */
const nearestShare = 0.1;

/** The rays of a geometry with no roll through a grid. It may be circular or helical, with a flat or a curved detector. */
export function raySystemOf(geometry: Geometry, grid: Grid): RaySystem {
  const { source, columns, rows, pixel, offset, angles } = geometry;
  const [size, spacing] = [sizeOf(grid), spacingOf(grid)];
  const turn = radians(grid.rotation ?? 0);
  const inVoxels = (x: number, y: number) => [
    (x * Math.cos(turn) + y * Math.sin(turn)) / spacing[0],
    (y * Math.cos(turn) - x * Math.sin(turn)) / spacing[1],
  ];
  const toAxis = source?.toAxis ?? 0;
  const views = new Float64Array(new SharedArrayBuffer(8 * rayViewLength * angles.length));
  for (const [view, angle] of angles.entries()) {
    const [cosine, sine, shift] = [Math.cos(angle), Math.sin(angle), shiftOf(geometry, view)];
    const [x, y] = inVoxels(toAxis * cosine - grid.centre[0], toAxis * sine - grid.centre[1]);
    const z = (geometry.startZ + (geometry.pitch * angle) / (2 * Math.PI) - (grid.centre[2] ?? 0)) / spacing[2];
    const place = [x, y, z].map((fromMiddle, axis) => fromMiddle + (size[axis] - 1) / 2);
    const [firstU, firstV] = [columns, rows].map(
      (count, axis) => offset[axis] + shift[axis] - ((count - 1) * pixel[axis]) / 2,
    );
    views.set(
      [...place, ...inVoxels(-cosine, -sine), ...inVoxels(-sine, cosine), firstU, firstV / spacing[2]],
      view * rayViewLength,
    );
  }
  const reach =
    Math.hypot(grid.centre[0], grid.centre[1]) + Math.hypot((size[0] + 1) * spacing[0], (size[1] + 1) * spacing[1]) / 2;
  const distance = source?.toDetector ?? 0;
  const shares = source
    ? ([Math.max(nearestShare * toAxis, toAxis - reach) / distance, (toAxis + reach) / distance] as const)
    : ([1, 1] as const);
  return {
    size,
    columns,
    rows,
    distance,
    curved: geometry.curved,
    pitch: [pixel[0], pixel[1] / spacing[2]],
    millimetresPerSlice: spacing[2],
    shares,
    views,
  };
}

const project = defineTask('iterative.project', ({ system, volume, views, projections }: Pass, context) =>
  projectViews(system, volume, views, projections, context.throwIfCancelled),
);

const lengthen = defineTask('iterative.lengthen', ({ system, views, projections }: Pass) =>
  lengthenViews(system, views, projections),
);

const transpose = defineTask(
  'iterative.transpose',
  ({ system, projections, views, tiles, volume }: Pass & { tiles: readonly Tile[] }, context) =>
    transposeTiles(system, projections, views, tiles, volume, context.throwIfCancelled),
);

export const projectorTasks = [project, lengthen, transpose];

/** The floats of projections that one thread holds at a time. */
export const raysPerTask = 2 ** 22;

/**
 * Joseph's (1982) projector A and its exact transpose, on the pool. Arrays are shared: volumes as [y][x][z], and
 * projections as [view][column][row]. No value depends on the number of threads.
 * Given a GPU, it works there until that fails.
 */
export class Projector {
  readonly allViews: Range;
  readonly voxelCount: number;
  readonly raysPerView: number;

  constructor(
    readonly system: RaySystem,
    private readonly work: Pick<Work, 'pool' | 'signal'>,
    private readonly gpu?: Gpu,
  ) {
    this.allViews = wholeRange(system.views.length / rayViewLength);
    this.voxelCount = system.size[0] * system.size[1] * system.size[2];
    this.raysPerView = system.columns * system.rows;
  }

  /** Sets those views of `projections` to A `volume`. */
  async forward(volume: Float32Array, projections: Float32Array, views = this.allViews): Promise<void> {
    const pass = { system: this.system, volume, projections, views };
    if (this.gpu && (await succeeds(projectOnGpu(this.gpu, pass)))) return;
    await this.work.pool.map(project, this.byViews(pass), { signal: this.work.signal });
  }

  /** Sets `volume` to Aᵀ of those views. It may overwrite them in `projections`. */
  async backward(projections: Float32Array, volume: Float32Array, views = this.allViews): Promise<void> {
    const { pool, signal } = this.work;
    const pass = { system: this.system, volume, projections, views };
    if (this.gpu && (await succeeds(transposeOnGpu(this.gpu, pass)))) return;
    if (this.system.distance > 0 && this.system.rows + this.system.size[2] > 2)
      await pool.map(lengthen, this.byViews(pass), { signal });
    const tiles = rayTilesOf(this.system);
    const groups = splitRange(wholeRange(tiles.length), Math.ceil(tiles.length / (8 * pool.threads)));
    await pool.map(
      transpose,
      groups.map(({ first, end }) => ({ ...pass, tiles: tiles.slice(first, end) })),
      { signal },
    );
  }

  /** As few tasks as keep the threads evenly busy, since each copies the whole volume. */
  private byViews(pass: Pass): Pass[] {
    const { threads } = this.work.pool;
    const rounds = Math.ceil((lengthOf(pass.views) * this.raysPerView) / (raysPerTask * threads));
    return splitRange(pass.views, Math.ceil(lengthOf(pass.views) / (rounds * threads))).map((views) => ({
      ...pass,
      views,
    }));
  }
}
