import { clamp } from '../math/scalar';
import { lazyKernelModule } from './kernel-module';

const kernelModule = lazyKernelModule<{
  rebin(shares: number, offsets: number, count: number, from: number, strideBytes: number): void;
}>('rebin');

const floatBytes = Float32Array.BYTES_PER_ELEMENT;

/** Makes each value from two of another array, which lie `stride` apart. */
export class Rebinning {
  /** In bytes. Both tables are padded to whole vectors. */
  private readonly offsets: Uint32Array;
  private readonly shares: Float32Array;

  constructor(
    private readonly length: number,
    private readonly stride: number,
  ) {
    this.offsets = new Uint32Array(4 * Math.ceil(length / 4));
    this.shares = new Float32Array(this.offsets.length);
  }

  /** Value `index` lies at a fractional `place` among the `count` samples from `start` on. Beyond them the ends repeat. */
  link(index: number, start: number, place: number, count: number): void {
    const below = clamp(Math.floor(place), 0, count - 2);
    this.offsets[index] = floatBytes * (start + below * this.stride);
    this.shares[index] = clamp(place - below, 0, 1);
  }

  apply(from: Float32Array, to: Float32Array): void {
    const count = this.offsets.length;
    const { kernels, reserve } = kernelModule();
    const { values, offsets, samples } = reserve({ values: count, offsets: count, samples: from.length });
    values.set(this.shares);
    new Uint32Array(offsets.buffer, offsets.byteOffset, count).set(this.offsets);
    samples.set(from);
    kernels.rebin(values.byteOffset, offsets.byteOffset, count, samples.byteOffset, floatBytes * this.stride);
    to.set(values.subarray(0, this.length));
  }
}
