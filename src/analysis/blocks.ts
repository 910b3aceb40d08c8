import type { Triple } from '../model/grid';
import { splitRange } from '../model/range';
import type { Box, Volume } from '../model/volume';
import { add, clamp, perAxis, product, subtract } from './vectors';

/** As much of a volume as reading needs. The viewer's chunk cache is one too. */
export type Voxels = Pick<Volume, 'levels' | 'read'>;

export interface Where {
  readonly level?: number;
  readonly layer?: number;
}

/** The values of a box, as [z][y][x]. */
export interface Block extends Box {
  readonly values: Float32Array;
}

export const endOf = (box: Box): Triple => add(box.start, box.size);

/** The box from `start` up to, but without, `end`. */
export const boxBetween = (start: Triple, end: Triple): Box => ({ start, size: subtract(end, start) });

export const isEmpty = (box: Box): boolean => box.size.some((length) => length <= 0);

export function overlap(a: Box, b: Box): Box {
  return boxBetween(
    perAxis((axis) => Math.max(a.start[axis], b.start[axis])),
    perAxis((axis) => Math.min(endOf(a)[axis], endOf(b)[axis])),
  );
}

export const grow = (box: Box, margin: Triple): Box => boxBetween(subtract(box.start, margin), add(endOf(box), margin));

export const boxOfSize = (size: Triple): Box => ({ start: [0, 0, 0], size });

/** Cuts a box into pieces of the given size, x fastest. The last along each axis may be smaller. */
export function splitBox(box: Box, pieceSize: Triple): Box[] {
  const [xs, ys, zs] = [0, 1, 2].map((axis) =>
    splitRange({ first: box.start[axis], end: endOf(box)[axis] }, pieceSize[axis]),
  );
  return zs.flatMap((z) =>
    ys.flatMap((y) => xs.map((x) => boxBetween([x.first, y.first, z.first], [x.end, y.end, z.end]))),
  );
}

/** The place in a block's values of a voxel of the volume. */
export function offsetIn({ start, size }: Box, x: number, y: number, z: number): number {
  return ((z - start[2]) * size[1] + y - start[1]) * size[0] + x - start[0];
}

/** Copies the voxels that two blocks share. */
export function copyOverlap(from: Block, to: Block): void {
  const shared = overlap(from, to);
  if (isEmpty(shared)) return;
  const [[x, firstY, firstZ], [, endY, endZ], width] = [shared.start, endOf(shared), shared.size[0]];
  const [source, target] = [from.values, to.values];
  for (let z = firstZ; z < endZ; z++) {
    for (let y = firstY; y < endY; y++) {
      const [read, write] = [offsetIn(from, x, y, z), offsetIn(to, x, y, z)];
      if (width > 32) target.set(source.subarray(read, read + width), write);
      else for (let i = 0; i < width; i++) target[write + i] = source[read + i];
    }
  }
}

export async function readBlock(voxels: Voxels, box: Box, where: Where): Promise<Block> {
  return { start: box.start, size: box.size, values: await voxels.read(box, where) };
}

/** Reads a box that may reach past the volume. Beyond it lies `outside`, or else the nearest voxel. */
export async function readPadded(voxels: Voxels, box: Box, where: Where, outside?: number): Promise<Block> {
  const inside = await readBlock(voxels, overlap(box, boxOfSize(voxels.levels[where.level ?? 0])), where);
  if (product(inside.size) === product(box.size)) return inside;
  const padded = { ...box, values: new Float32Array(product(box.size)) };
  if (outside === undefined) repeatEdges(inside, padded);
  else {
    padded.values.fill(outside);
    copyOverlap(inside, padded);
  }
  return padded;
}

function repeatEdges(inside: Block, padded: Block): void {
  const [first, end] = [inside.start, endOf(inside)];
  const [width, left] = [inside.size[0], first[0] - padded.start[0]];
  const [, endY, endZ] = endOf(padded);
  for (let z = padded.start[2], write = 0; z < endZ; z++) {
    for (let y = padded.start[1]; y < endY; y++, write += padded.size[0]) {
      const read = offsetIn(inside, first[0], clamp(y, first[1], end[1] - 1), clamp(z, first[2], end[2] - 1));
      padded.values.fill(inside.values[read], write, write + left);
      padded.values.set(inside.values.subarray(read, read + width), write + left);
      padded.values.fill(inside.values[read + width - 1], write + left + width, write + padded.size[0]);
    }
  }
}

/** The position at a level of the pyramid of a voxel index of level 0. */
export const toLevel = (index: Triple, level: number): Triple =>
  perAxis((axis) => (index[axis] + 0.5) / 2 ** level - 0.5);

/** The finest level with at most so many voxels, or else the coarsest. */
export function levelWithin(levels: readonly Triple[], voxels: number): number {
  const level = levels.findIndex((size) => product(size) <= voxels);
  return level < 0 ? levels.length - 1 : level;
}

/** The voxels of a level that cover a box of level 0. */
export function boxAtLevel(box: Box, level: number): Box {
  return boxBetween(
    perAxis((axis) => Math.floor(box.start[axis] / 2 ** level)),
    perAxis((axis) => Math.ceil(endOf(box)[axis] / 2 ** level)),
  );
}
