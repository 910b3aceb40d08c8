import { type Block, boxAtLevel, splitBox } from '../../../../src/analysis/blocks';
import { perAxis, product } from '../../../../src/analysis/vectors';
import type { Triple } from '../../../../src/model/grid';
import type { Box } from '../../../../src/model/volume';
import type { Source } from './chunk-cache';

export interface TextureRequest {
  readonly source: Source;
  /** In voxels of level 0. */
  readonly box: Box;
  readonly mostVoxels: number;
  readonly longestSide: number;
  /** The values that become 0 and 1. */
  readonly range: readonly [low: number, high: number];
}

/** A part of a volume as half-precision floats, ready for the graphics card. */
export interface TextureData {
  readonly level: number;
  /** In voxels of that level. */
  readonly box: Box;
  readonly range: TextureRequest['range'];
  readonly values: Uint16Array;
  /** The highest value in and next to each cell, which lets a ray skip what it cannot see. */
  readonly peaks: Uint16Array;
  readonly cells: Triple;
}

/** The side of a cell, in voxels. */
export const cellSide = 8;

/** The finest level at which a box fits the graphics card. */
export function textureLevel({ source, box, mostVoxels, longestSide }: TextureRequest): number {
  const fits = ({ size }: Box) => product(size) <= mostVoxels && Math.max(...size) <= longestSide;
  const level = source.levels.findIndex((_, index) => fits(boxAtLevel(box, index)));
  return level < 0 ? source.levels.length - 1 : level;
}

export async function loadTexture(
  request: TextureRequest,
  read: (level: number, box: Box) => Promise<Float32Array>,
): Promise<TextureData> {
  const level = textureLevel(request);
  const box = boxAtLevel(request.box, level);
  const area = box.size[0] * box.size[1];
  const values = new Uint16Array(product(box.size));
  for (const slab of splitBox(box, [box.size[0], box.size[1], Math.ceil(2 ** 21 / area)])) {
    const block = { ...slab, values: await read(level, slab) };
    toHalves(block, request.range, values.subarray((slab.start[2] - box.start[2]) * area));
  }
  const cells = perAxis((axis) => Math.ceil(box.size[axis] / cellSide));
  const peaks = [2, 1, 0].reduce(
    ({ size, values }, axis) => ({
      size: perAxis((i) => (i === axis ? cells[i] : size[i])),
      values: peaksAlong(values, size, axis),
    }),
    { size: box.size, values: values as Uint16Array },
  ).values;
  return { level, box, range: request.range, values, peaks, cells };
}

/** Scales values to their range, from 0 up to 4. Halves of one sign are ordered as their bits are. */
function toHalves({ values }: Block, [low, high]: TextureRequest['range'], halves: Uint16Array): void {
  const bits = new Uint32Array(values.buffer, values.byteOffset, values.length);
  const smallest = 2 ** -14;
  for (let i = 0; i < values.length; i++) {
    const scaled = (values[i] - low) / (high - low);
    values[i] = Math.min(scaled, 4);
    // Rebiases the exponent from 127 to 15, and rounds the fraction from 23 bits to 10.
    halves[i] = scaled >= smallest ? (bits[i] - (112 << 23) + (1 << 12)) >>> 13 : 0;
  }
}

function peaksAlong(values: Uint16Array, size: Triple, axis: number): Uint16Array {
  const stride = size.slice(0, axis).reduce((count, length) => count * length, 1);
  const [length, cells] = [size[axis], Math.ceil(size[axis] / cellSide)];
  const peaks = new Uint16Array((values.length / length) * cells);
  for (let write = 0, line = 0; write < peaks.length; line += length * stride) {
    for (let cell = 0; cell < cells; cell++, write += stride) {
      for (let at = Math.max(0, cell * cellSide - 1); at < Math.min(length, (cell + 1) * cellSide + 1); at++) {
        for (let i = 0, read = line + at * stride; i < stride; i++, read++) {
          if (values[read] > peaks[write + i]) peaks[write + i] = values[read];
        }
      }
    }
  }
  return peaks;
}
