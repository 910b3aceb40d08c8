import type { Triple } from '../model/grid';
import { splitRange, wholeRange } from '../model/range';
import type { Box } from '../model/volume';
import {
  type Block,
  boxBetween,
  boxOfSize,
  offsetIn,
  readBlock,
  splitBox,
  toLevel,
  type Voxels,
  type Where,
} from './blocks';
import { add, advance, clamp, perAxis, scale } from './vectors';

export const slabModes = ['maximum', 'minimum', 'mean'] as const;
export type SlabMode = (typeof slabModes)[number];

/**
 * Evenly spaced points on a plane of any tilt, or on a stack of such planes.
 * Positions and steps are voxel indices of level 0.
 */
export interface Lattice {
  readonly origin: Triple;
  /** The steps to the next column, row and plane. */
  readonly steps: readonly [Triple, Triple, Triple];
  /** Columns, rows and planes. */
  readonly size: Triple;
  /** How the planes are joined into one image. */
  readonly mode: SlabMode;
}

export interface Sampling extends Where {
  /** Linear between voxels, or else the nearest voxel. */
  readonly interpolate: boolean;
}

const tileSide = 64;
/** Forgives rounding in a position that should lie on a voxel, or on the volume's face. */
const slack = 1e-6;

/** The pieces in which a lattice is sampled, as boxes of columns, rows and planes. */
export const tilesOf = ({ size }: Lattice): Box[] => splitBox(boxOfSize(size), [tileSide, tileSide, size[2]]);

/** The image on a lattice, row by row. It is NaN outside the volume. Little more than the image is held at once. */
export async function sampleLattice(
  voxels: Voxels,
  lattice: Lattice,
  sampling: Sampling,
  afterTile?: () => void,
): Promise<Float32Array> {
  const image = new Float32Array(lattice.size[0] * lattice.size[1]);
  for (const tile of tilesOf(lattice)) {
    await sampleTile(voxels, lattice, tile, sampling, image);
    afterTile?.();
  }
  return image;
}

/** Fills one tile of the lattice's image. */
export async function sampleTile(voxels: Voxels, lattice: Lattice, tile: Box, sampling: Sampling, image: Float32Array) {
  const [columns, rows] = tile.size;
  if (await copyTile(voxels, lattice, tile, sampling, image)) return;
  const joined = new Float64Array(columns * rows);
  const counts = new Uint32Array(columns * rows);
  for (const planes of splitRange(wholeRange(tile.size[2]), tileSide)) {
    const piece = boxBetween(
      [tile.start[0], tile.start[1], planes.first],
      [tile.start[0] + columns, tile.start[1] + rows, planes.end],
    );
    const part = partAtLevel(lattice, piece, sampling.level ?? 0);
    const box = voxelsUnder(voxels, lattice, piece, sampling.level ?? 0);
    if (!box) continue;
    const limit = perAxis((axis) => voxels.levels[0][axis] / 2 ** (sampling.level ?? 0) - 0.5 + slack);
    accumulate(await readBlock(voxels, box, sampling), part, limit, sampling.interpolate, joined, counts);
  }
  for (let row = 0, i = 0; row < rows; row++) {
    const rowStart = (tile.start[1] + row) * lattice.size[0] + tile.start[0];
    for (let column = 0; column < columns; column++, i++) {
      const divisor = lattice.mode === 'mean' ? counts[i] : 1;
      image[rowStart + column] = counts[i] === 0 ? Number.NaN : joined[i] / divisor;
    }
  }
}

/** The quick way for a tile of an upright slice, whose samples are simply voxels. False if it is not one. */
async function copyTile(voxels: Voxels, lattice: Lattice, tile: Box, sampling: Sampling, image: Float32Array) {
  const { origin, steps, size } = partAtLevel(lattice, tile, sampling.level ?? 0);
  const isWhole = (point: Triple) => point.every((at) => Math.abs(at - Math.round(at)) < slack / tileSide);
  if (size[2] > 1 || ![origin, steps[0], steps[1]].every(isWhole)) return false;
  const box = voxelsUnder(voxels, lattice, tile, sampling.level ?? 0);
  const spanOf = (axis: number) => Math.abs(steps[0][axis]) * (size[0] - 1) + Math.abs(steps[1][axis]) * (size[1] - 1);
  if (!box?.size.every((length, axis) => length === Math.round(spanOf(axis)) + 1)) return false;
  const { values } = await readBlock(voxels, box, sampling);
  const offsetOf = (point: Triple) => offsetIn(box, ...perAxis((axis) => Math.round(point[axis])));
  const first = offsetOf(origin);
  const [across, down] = [0, 1].map((step) => offsetOf(add(origin, steps[step])) - first);
  for (let row = 0; row < size[1]; row++) {
    const rowStart = (tile.start[1] + row) * lattice.size[0] + tile.start[0];
    for (let column = 0; column < size[0]; column++)
      image[rowStart + column] = values[first + row * down + column * across];
  }
  return true;
}

/** The voxels of a level that a piece of a lattice needs; nothing if it misses the volume. */
export function voxelsUnder(
  voxels: Pick<Voxels, 'levels'>,
  lattice: Lattice,
  piece: Box,
  level: number,
): Box | undefined {
  const { origin, steps, size } = partAtLevel(lattice, piece, level);
  const reach = (axis: number, pick: typeof Math.min) =>
    steps.reduce((sum, step, index) => sum + pick(0, step[axis] * (size[index] - 1)), origin[axis]);
  const [least, most] = [Math.min, Math.max].map((pick) => perAxis((axis) => reach(axis, pick)));
  const levelSize = voxels.levels[level];
  if (levelSize.some((length, axis) => most[axis] < -0.5 - slack || least[axis] > length - 0.5 + slack)) return;
  return boxBetween(
    perAxis((axis) => clamp(Math.floor(least[axis] + slack), 0, levelSize[axis] - 1)),
    perAxis((axis) => clamp(Math.ceil(most[axis] - slack), 0, levelSize[axis] - 1) + 1),
  );
}

function partAtLevel({ origin, steps, mode }: Lattice, piece: Box, level: number): Lattice {
  const corner = steps.reduce((point, step, index) => advance(point, step, piece.start[index]), origin);
  const [across, down, through] = steps.map((step) => scale(step, 2 ** -level));
  return { origin: toLevel(corner, level), steps: [across, down, through], size: piece.size, mode };
}

function accumulate(
  block: Block,
  { origin, steps, size, mode }: Lattice,
  [limitX, limitY, limitZ]: Triple,
  interpolate: boolean,
  joined: Float64Array,
  counts: Uint32Array,
): void {
  const [[stepX, stepY, stepZ], [startX, startY, startZ], least] = [steps[0], block.start, -0.5 - slack];
  const valueAt = interpolate ? linearAt : nearestAt;
  for (let plane = 0; plane < size[2]; plane++) {
    for (let row = 0, i = 0; row < size[1]; row++) {
      let [x, y, z] = advance(advance(origin, steps[2], plane), steps[1], row);
      for (let column = 0; column < size[0]; column++, i++, x += stepX, y += stepY, z += stepZ) {
        if (x < least || y < least || z < least || x > limitX || y > limitY || z > limitZ) continue;
        const value = valueAt(block, x - startX, y - startY, z - startZ);
        if (Number.isNaN(value)) continue;
        if (counts[i]++ === 0) joined[i] = value;
        else if (mode === 'mean') joined[i] += value;
        else if (mode === 'maximum' ? value > joined[i] : value < joined[i]) joined[i] = value;
      }
    }
  }
}

function nearestAt({ size, values }: Block, x: number, y: number, z: number): number {
  const column = clamp(Math.round(x), 0, size[0] - 1);
  const row = clamp(Math.round(y), 0, size[1] - 1);
  return values[(clamp(Math.round(z), 0, size[2] - 1) * size[1] + row) * size[0] + column];
}

/** The trilinear value at a position counted from the block's start. Beyond the block, its edge goes on. */
export function linearAt({ size, values }: Block, atX: number, atY: number, atZ: number): number {
  const x = clamp(atX, 0, size[0] - 1);
  const y = clamp(atY, 0, size[1] - 1);
  const z = clamp(atZ, 0, size[2] - 1);
  const column = Math.floor(x + slack);
  const row = Math.floor(y + slack);
  const slice = Math.floor(z + slack);
  const at = (slice * size[1] + row) * size[0] + column;
  const near = bilinear(values, at, size[0], x - column, y - row);
  if (z - slice < slack) return near;
  return near + (z - slice) * (bilinear(values, at + size[0] * size[1], size[0], x - column, y - row) - near);
}

function bilinear(values: Float32Array, at: number, width: number, shareX: number, shareY: number): number {
  const near = shareX < slack ? values[at] : values[at] + shareX * (values[at + 1] - values[at]);
  if (shareY < slack) return near;
  const next = at + width;
  const far = shareX < slack ? values[next] : values[next] + shareX * (values[next + 1] - values[next]);
  return near + shareY * (far - near);
}
