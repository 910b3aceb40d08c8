import { z } from 'zod';
import { lazyKernelModule } from '../compute/kernel-module';
import { stepOf } from '../compute/pool';
import type { Work } from '../compute/resources';
import { defineTask, sharedFloats } from '../compute/task';
import { type Grid, sizeOf, spacingOf, type Triple } from '../model/grid';
import { limits } from '../model/limits';
import { type Box, layerCount, type Slab, type Volume, wholeBox } from '../model/volume';
import { type Block, copyOverlap, grow, readPadded, splitBox } from './blocks';
import { clamp, perAxis, product } from './vectors';

export const denoisingSchema = z.discriminatedUnion('filter', [
  /** σ is in voxels along the finest axis, and is the same length along the others. */
  z.object({ filter: z.literal('gaussian'), sigma: z.number().min(0.3).max(8) }),
  /** The median of a cube of 2 · radius + 1 voxels a side. */
  z.object({ filter: z.literal('median'), radius: z.int().min(1).max(2) }),
]);

export type Denoising = z.infer<typeof denoisingSchema>;

export function describeDenoising(denoising: Denoising): string {
  if (denoising.filter === 'gaussian') return `Gaussian, σ ${denoising.sigma} voxels`;
  return `median, ${2 * denoising.radius + 1} voxels wide`;
}

const filterModule = lazyKernelModule<{
  convolve(from: number, to: number, length: number, weights: number, taps: number, stride: number): void;
  median(from: number, to: number, length: number, offsets: number, count: number, scratch: number): void;
}>('denoise');

interface PieceInput {
  readonly path: string;
  readonly grid: Grid;
  readonly layer: number;
  readonly denoising: Denoising;
  readonly piece: Box;
  readonly slab: Block;
}

export const denoiseTask = defineTask('analysis.denoise', async (input: PieceInput, { openVolume }) => {
  const { denoising, piece, grid } = input;
  const spacing = spacingOf(grid);
  const finest = Math.min(...spacing);
  const sigmas = perAxis((axis) => (denoising.filter === 'gaussian' ? (denoising.sigma * finest) / spacing[axis] : 0));
  const reach = (axis: number) => (denoising.filter === 'gaussian' ? Math.ceil(4 * sigmas[axis]) : denoising.radius);
  const margin = perAxis((axis) => (sizeOf(grid)[axis] > 1 ? reach(axis) : 0));
  const padded = await readPadded(await openVolume(input.path), grow(piece, margin), { layer: input.layer });
  const values = denoising.filter === 'gaussian' ? blur(padded, sigmas, margin) : takeMedians(padded, margin);
  // The kernels leave each result at the first voxel of its neighbourhood.
  const result = { ...piece, values: new Float32Array(product(piece.size)) };
  copyOverlap({ start: piece.start, size: padded.size, values }, result);
  copyOverlap(result, input.slab);
});

const stridesOf = ({ size }: Block): Triple => [1, size[0], size[0] * size[1]];

function blur(block: Block, sigmas: Triple, margin: Triple): Float32Array {
  const { kernels, reserve } = filterModule();
  let length = block.values.length;
  let { from, to, weights } = reserve({ from: length, to: length, weights: 2 * Math.max(...margin) + 1 });
  from.set(block.values);
  stridesOf(block).forEach((stride, axis) => {
    const bell = Array.from({ length: 2 * margin[axis] + 1 }, (_, i) =>
      Math.exp(-0.5 * ((i - margin[axis]) / sigmas[axis]) ** 2),
    );
    const total = bell.reduce((sum, weight) => sum + weight);
    weights.set(bell.map((weight) => weight / total));
    length -= 2 * margin[axis] * stride;
    kernels.convolve(from.byteOffset, to.byteOffset, length, weights.byteOffset, bell.length, stride);
    [from, to] = [to, from];
  });
  return from;
}

function takeMedians(block: Block, margin: Triple): Float32Array {
  const { kernels, reserve } = filterModule();
  const [, rowStride, sliceStride] = stridesOf(block);
  const window = splitBox({ start: [0, 0, 0], size: perAxis((axis) => 2 * margin[axis] + 1) }, [1, 1, 1]);
  const neighbours = window.map(({ start: [x, y, z] }) => x + y * rowStride + z * sliceStride);
  const [length, count] = [block.values.length, neighbours.length];
  const { from, to, offsets, scratch } = reserve({ from: length, to: length, offsets: count, scratch: 4 * count });
  from.set(block.values);
  new Int32Array(offsets.buffer, offsets.byteOffset, count).set(neighbours);
  const results = length - neighbours[count - 1];
  kernels.median(from.byteOffset, to.byteOffset, results, offsets.byteOffset, count, scratch.byteOffset);
  return to;
}

/** Filters every layer of a volume, slab by slab. Beyond its faces, the nearest voxel goes on. */
export async function denoise(volume: Volume, denoising: Denoising, write: (slab: Slab) => Promise<void>, work: Work) {
  const { path, header } = volume;
  const [columns, rows] = sizeOf(header.grid);
  const slabBytes = Math.min(work.memoryBytes / 2, limits.arrayBytes);
  const depth = 2 ** Math.floor(Math.log2(clamp(slabBytes / (4 * columns * rows), 1, 64)));
  const boxes = splitBox(wholeBox(header.grid), [columns, rows, depth]);
  const buffer = sharedFloats(product(boxes[0].size));
  const steps = boxes.length * layerCount(header);
  for (let step = 0; step < steps; step++) {
    const [box, layer] = [boxes[step % boxes.length], Math.floor(step / boxes.length)];
    const slab = { ...box, values: buffer.subarray(0, product(box.size)) };
    const pieces = splitBox(box, [192, 192, depth]);
    const inputs = pieces.map((piece) => ({ path, grid: header.grid, layer, denoising, piece, slab }));
    await work.pool.map(denoiseTask, inputs, stepOf(work, step / steps, (step + 1) / steps));
    await write({ firstSlice: box.start[2], layer, values: slab.values });
  }
}
