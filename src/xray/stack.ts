import type { RunOptions } from '../compute/pool';
import { stepOf } from '../compute/pool';
import type { Work } from '../compute/resources';
import { defineTask, sharedFloats } from '../compute/task';
import { findShift } from '../math/registration';
import { clamp } from '../math/scalar';
import { type Grid, positionAt, sizeOf, type Triple, voxelCount, withSlices } from '../model/grid';
import { lengthOf, overlapOf, type Range, splitRange, wholeRange } from '../model/range';
import type { Slab } from '../model/volume';
import { fieldOfView } from './field-of-view';
import type { Geometry } from './geometry';

/** One scan of a stack, ready to be reconstructed on any grid. */
export interface Part {
  readonly geometry: Geometry;
  run(grid: Grid, output: RunOptions & { write(slab: Slab): Promise<void> }): Promise<readonly string[]>;
}

/** A part, and how far its object lies from where the lowest part has it, in the grid's unit. */
export interface PlacedPart extends Part {
  readonly shift: Triple;
}

interface Heights {
  readonly low: number;
  readonly high: number;
}

/**
 * Where a part and the next one up hand over. That is the heights that both see fully, out to the rim, or else a thin
 * layer in the middle of what both see at the axis. `high` lies below `low` if there is a gap between them.
 */
export function handover(lower: PlacedPart, upper: PlacedPart): Heights {
  const edges = ({ geometry, shift }: PlacedPart, side: 'top' | 'bottom') => {
    const field = fieldOfView(geometry);
    const rimShare = geometry.source ? 1 - field.radius / geometry.source.toAxis : 1;
    const atRim = geometry.startZ + (field[side] - geometry.startZ) * rimShare;
    return { atAxis: field[side] - shift[2], atRim: atRim - shift[2] };
  };
  const [top, bottom] = [edges(lower, 'top'), edges(upper, 'bottom')];
  const middle = (top.atAxis + bottom.atAxis) / 2;
  const shared = top.atAxis - bottom.atAxis;
  const half = Math.min(shared, Math.max(top.atRim - bottom.atRim, shared / 2)) / 2;
  return { low: middle - half, high: middle + half };
}

const shifted = (grid: Grid, shift: Triple): Grid => ({
  ...grid,
  centre: grid.centre.map((place, axis) => place + shift[axis]),
});

async function inMemory(part: PlacedPart, grid: Grid, options: RunOptions) {
  const values = sharedFloats(voxelCount(grid));
  const write = async (slab: Slab) => values.set(slab.values, slab.firstSlice * grid.size[0] * grid.size[1]);
  return { values, warnings: await part.run(shifted(grid, part.shift), { ...options, write }) };
}

const comparedSide = 192;
const mostComparedSlices = 48;
const fewestComparedSlices = 6;

export const compareOverlaps = defineTask(
  'xray.compareOverlaps',
  ({ lower, upper, size }: { lower: Float32Array; upper: Float32Array; size: Triple }) =>
    findShift({ values: lower, size }, { values: upper, size }, [4, 4, size[2] / 3]),
);

/** How much further `upper` must be shifted to match `lower`, or nothing if they share too few slices to tell. */
export async function measureOffset(
  lower: PlacedPart,
  upper: PlacedPart,
  voxel: Triple,
  work: Work,
): Promise<Triple | undefined> {
  const { low, high } = handover(lower, upper);
  const slices = Math.min(mostComparedSlices, Math.floor((high - low) / voxel[2]));
  if (slices < fewestComparedSlices) return undefined;
  // The square inside the field of view leaves out its rim, which would match at no shift.
  const width = Math.SQRT2 * Math.min(...[lower, upper].map((part) => fieldOfView(part.geometry).radius));
  const side = Math.min(comparedSide, Math.floor(width / voxel[0]));
  const grid = {
    size: [side, side, slices],
    spacing: [width / side, width / side, voxel[2]],
    centre: [0, 0, (low + high) / 2],
  };
  const options = { signal: work.signal };
  const input = {
    lower: (await inMemory(lower, grid, options)).values,
    upper: (await inMemory(upper, grid, options)).values,
    size: sizeOf(grid),
  };
  const [x, y, z] = await work.pool.run(compareOverlaps, input, options);
  return [x * grid.spacing[0], y * grid.spacing[1], z * grid.spacing[2]];
}

/** Mixes `upper` into `lower`, in place, with a share for each slice. */
export const blendSlices = defineTask(
  'xray.blendSlices',
  ({ lower, upper, shares }: { lower: Float32Array; upper: Float32Array; shares: number[] }) => {
    const area = lower.length / shares.length;
    for (const [slice, share] of shares.entries()) {
      for (let i = slice * area; i < (slice + 1) * area; i++) lower[i] += share * (upper[i] - lower[i]);
    }
  },
);

/**
 * Reconstructs a stack, lowest part first, slab by slab. Each part is computed straight on the shared grid, so a shift
 * costs no interpolation. Where two hand over, one fades into the other. The fading slices take `work.memoryBytes`.
 */
export async function runStack(
  parts: readonly PlacedPart[],
  grid: Grid,
  write: (slab: Slab) => Promise<void>,
  work: Work,
): Promise<string[]> {
  const [width, height, depth] = sizeOf(grid);
  const sliceAbove = (z: number) => Math.ceil((z - positionAt(grid, 2, 0)) / grid.spacing[2]);
  const progressOf = (slices: Range) => stepOf(work, slices.first / depth, slices.end / depth);
  const warnings: string[] = [];
  let next = 0;
  const take = (end: number): Range => {
    const slices = overlapOf({ first: next, end: Math.max(next, end) }, wholeRange(depth));
    next = slices.end;
    return slices;
  };

  for (const [index, part] of parts.entries()) {
    const upper = parts.at(index + 1);
    const { low, high } = upper
      ? handover(part, upper)
      : { low: Number.POSITIVE_INFINITY, high: Number.POSITIVE_INFINITY };
    const alone = take(sliceAbove(low));
    if (lengthOf(alone) > 0) {
      const writeInPlace = (slab: Slab) => write({ ...slab, firstSlice: alone.first + slab.firstSlice });
      warnings.push(
        ...(await part.run(shifted(withSlices(grid, alone), part.shift), {
          ...progressOf(alone),
          write: writeInPlace,
        })),
      );
    }
    if (!upper) break;
    const thickness = clamp(
      Math.floor(work.memoryBytes / (8 * width * height)),
      1,
      Math.ceil(2 ** 28 / (width * height)),
    );
    for (const slices of splitRange(take(sliceAbove(high)), thickness)) {
      const layer = withSlices(grid, slices);
      const below = await inMemory(part, layer, stepOf(progressOf(slices), 0, 0.5));
      const above = await inMemory(upper, layer, stepOf(progressOf(slices), 0.5, 1));
      const shares = Array.from(
        { length: lengthOf(slices) },
        (_, slice) => Math.sin(((Math.PI / 2) * (positionAt(layer, 2, slice) - low)) / (high - low)) ** 2,
      );
      await work.pool.run(blendSlices, { lower: below.values, upper: above.values, shares }, { signal: work.signal });
      await write({ firstSlice: slices.first, values: below.values });
    }
  }
  return warnings;
}
