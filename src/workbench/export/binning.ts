import { multiply, perAxis, product } from '../../analysis/vectors';
import { defineTask } from '../../compute/task';
import type { Triple } from '../../model/grid';

interface Part {
  readonly path: string;
  readonly layer: number;
  /** The first voxel that is read. */
  readonly start: Triple;
  /** The size after binning. */
  readonly size: Triple;
  readonly factors: Triple;
  /** How many slices of the volume may be in memory at once. */
  readonly depth: number;
  /** Shared, and of the part's size. */
  readonly into: Float32Array;
}

/** Reads a part of a volume, with each voxel the mean of a block of `factors`. */
export const readBinned = defineTask('export.read', async (part: Part, context) => {
  const { layer, start, size, factors, depth, into } = part;
  const volume = await context.openVolume(part.path);
  const whole = multiply(size, factors);
  if (product(factors) === 1) return into.set(await volume.read({ start, size }, { layer }));
  const sums = new Float64Array(product(size));
  for (let first = 0; first < whole[2]; first += depth) {
    context.throwIfCancelled();
    const box = {
      start: perAxis((axis) => start[axis] + (axis === 2 ? first : 0)),
      size: perAxis((axis) => (axis === 2 ? Math.min(depth, whole[2] - first) : whole[axis])),
    };
    const values = await volume.read(box, { layer });
    let index = 0;
    for (let z = first; z < first + box.size[2]; z++) {
      for (let y = 0; y < whole[1]; y++) {
        const row = (Math.floor(z / factors[2]) * size[1] + Math.floor(y / factors[1])) * size[0];
        for (let x = 0; x < size[0]; x++) for (let i = 0; i < factors[0]; i++) sums[row + x] += values[index++];
      }
    }
  }
  const count = product(factors);
  for (let i = 0; i < sums.length; i++) into[i] = sums[i] / count;
});
