import { lazyKernelModule } from './kernel-module';

const kernelModule = lazyKernelModule<{ negativeLogarithm(values: number, count: number, least: number): void }>(
  'logarithm',
);
/** Small enough to stay in the first-level cache. */
const pieceLength = 4096;

/** Replaces each value x by −ln max(x, least), in place. `least` must be positive. */
export function negativeLogarithm(values: Float32Array, least: number): void {
  const { kernels, reserve } = kernelModule();
  const { piece } = reserve({ piece: pieceLength });
  for (let start = 0; start < values.length; start += pieceLength) {
    const part = values.subarray(start, start + pieceLength);
    piece.set(part);
    kernels.negativeLogarithm(piece.byteOffset, part.length, least);
    part.set(piece.subarray(0, part.length));
  }
}
