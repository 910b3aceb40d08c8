// Work on volumes in the projector's order, [y][x][z].
import { defineTask, sharedFloats } from '../../compute/task';
import { clamp } from '../../math/scalar';
import type { Triple } from '../../model/grid';
import type { Range } from '../../model/range';

interface Image {
  readonly values: Float32Array;
  readonly size: Triple;
}

/** Puts a slab, [z][y][x], into a volume. */
export const interleaveSlab = defineTask(
  'metal.interleave',
  ({ values, size, slab, firstSlice }: Image & { slab: Float32Array; firstSlice: number }) => {
    const [area, depth] = [size[0] * size[1], size[2]];
    const slices = slab.length / area;
    for (let place = 0; place < area; place++) {
      for (let z = 0; z < slices; z++) values[place * depth + firstSlice + z] = slab[z * area + place];
    }
  },
);

/** Repeats the first and last of the slices that a scan shows. Its outer rays pass beyond them, where the object goes on. */
export const continueEnds = defineTask('metal.continueEnds', ({ values, size, seen }: Image & { seen: Range }) => {
  for (let start = 0; start < values.length; start += size[2]) {
    values.fill(values[start + seen.first], start, start + seen.first);
    values.fill(values[start + seen.end - 1], start + seen.end, start + size[2]);
  }
});

/** 1 above the threshold, and 0 elsewhere. */
export const findMetal = defineTask(
  'metal.find',
  ({ rough, threshold }: { rough: Float32Array; threshold: number }) => {
    const metal = sharedFloats(rough.length);
    for (let i = 0; i < rough.length; i++) if (rough[i] > threshold) metal[i] = 1;
    return metal;
  },
);

export const pasteMetal = defineTask(
  'metal.paste',
  ({ values, rough, metal }: { values: Float32Array; rough: Float32Array; metal: Float32Array }) => {
    for (let i = 0; i < values.length; i++) if (metal[i] > 0) values[i] = rough[i];
  },
);

/** A Gaussian blur of `sigma` voxels along every axis. The outermost voxels repeat. */
function blurred({ values, size }: Image, sigma: number): Float32Array {
  const reach = Math.ceil(3 * sigma);
  const bell = Float64Array.from({ length: 2 * reach + 1 }, (_, i) => Math.exp(-0.5 * ((i - reach) / sigma) ** 2));
  const total = bell.reduce((sum, weight) => sum + weight);
  const strides = [size[2], size[2] * size[0], 1];
  const result = values.slice();
  for (const [axis, count] of size.entries()) {
    if (count === 1) continue;
    const stride = strides[axis];
    const line = new Float32Array(count + 2 * reach);
    for (let index = 0; index < values.length / count; index++) {
      const start = Math.floor(index / stride) * stride * count + (index % stride);
      for (let i = 0; i < line.length; i++) line[i] = result[start + clamp(i - reach, 0, count - 1) * stride];
      for (let i = 0; i < count; i++) {
        let sum = 0;
        for (let tap = 0; tap < bell.length; tap++) sum += bell[tap] * line[i + tap];
        result[start + i * stride] = sum / total;
      }
    }
  }
  return result;
}

type WithMetal = Image & { readonly metal: Float32Array; readonly bulk: number };

/** In units of the bulk material. */
const [airBelow, boneAbove] = [0.5, 1.4];

/** Turns an image into NMAR's prior: air and bulk material are made even, metal becomes bulk, and the rest stays. */
export const flattenToPrior = defineTask('metal.prior', ({ values, size, metal, bulk }: WithMetal) => {
  const smooth = blurred({ values, size }, 1);
  for (let i = 0; i < values.length; i++) {
    if (smooth[i] < airBelow * bulk) values[i] = 0;
    else if (smooth[i] < boneAbove * bulk || metal[i] > 0) values[i] = bulk;
  }
});

/** The total variation of one blurred slice, with the metal and two pixels around it set to the bulk level. */
export const measureStreaks = defineTask('metal.streaks', ({ values, size, metal, bulk }: WithMetal) => {
  const [width, height] = size;
  const masked = values.slice();
  for (let i = 0; i < metal.length; i++) {
    if (metal[i] === 0) continue;
    for (let down = -2; down <= 2; down++) {
      const [row, reach] = [clamp(Math.floor(i / width) + down, 0, height - 1), 2 - Math.abs(down)];
      const [left, right] = [Math.max(0, (i % width) - reach), Math.min(width, (i % width) + reach + 1)];
      masked.fill(bulk, row * width + left, row * width + right);
    }
  }
  const smooth = blurred({ values: masked, size }, 1.5);
  let variation = 0;
  for (let i = 0; i < smooth.length; i++) {
    const x = (i + 1) % width > 0 ? smooth[i + 1] - smooth[i] : 0;
    const y = i + width < smooth.length ? smooth[i + width] - smooth[i] : 0;
    variation += Math.sqrt(x * x + y * y);
  }
  return variation;
});

/** Numbers the 8-connected pieces of metal in one slice from 0. Other pixels get −1. */
export const labelPieces = defineTask('metal.label', ({ values, size: [width, height] }: Image) => {
  const labels = sharedFloats(values.length).fill(-1);
  let count = 0;
  for (let seed = 0; seed < values.length; seed++) {
    if (values[seed] === 0 || labels[seed] >= 0) continue;
    labels[seed] = count;
    const piece = [seed];
    for (const pixel of piece) {
      const [column, row] = [pixel % width, Math.floor(pixel / width)];
      for (let y = Math.max(0, row - 1); y < Math.min(height, row + 2); y++) {
        for (let x = Math.max(0, column - 1); x < Math.min(width, column + 2); x++) {
          const next = y * width + x;
          if (values[next] === 0 || labels[next] >= 0) continue;
          labels[next] = count;
          piece.push(next);
        }
      }
    }
    count++;
  }
  return { labels, count };
});

/** The masks of the pieces whose label has a 0, and a 1, in one binary digit. */
export const splitPieces = defineTask('metal.split', ({ labels, digit }: { labels: Float32Array; digit: number }) => {
  const masks = [sharedFloats(labels.length), sharedFloats(labels.length)];
  for (let i = 0; i < labels.length; i++) if (labels[i] >= 0) masks[(labels[i] >> digit) & 1][i] = 1;
  return masks;
});

export const imageTasks = [
  interleaveSlab,
  continueEnds,
  findMetal,
  pasteMetal,
  flattenToPrior,
  measureStreaks,
  labelPieces,
  splitPieces,
];
