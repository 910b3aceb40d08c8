import { fftNd, nextPowerOfTwo, signedIndex } from '../../math/fft';
import type { ComplexField, Disc } from './disc';

/**
 * The area integral of the paper's (44) by the midpoint rule: (h²/π) Σⱼ Σ aⱼ(z′) (d̄/d)ʲ / d, with d = z − z′.
 * Each mode is one convolution.
 */
export function areaIntegral(modes: readonly ComplexField[], disc: Disc, checkpoint: () => void): ComplexField {
  const side = nextPowerOfTwo(2 * disc.columns);
  const shape = [side, side];
  const places = disc.cells.map((cell) => 2 * (Math.floor(cell / disc.columns) * side + (cell % disc.columns)));
  const total = new Float64Array(2 * side ** 2);
  for (const [order, [real, imaginary]] of modes.entries()) {
    checkpoint();
    const image = new Float64Array(total.length);
    for (const [pixel, place] of places.entries()) image.set([real[pixel], imaginary[pixel]], place);
    const kernel = kernelOf(order, side, disc.pixel);
    fftNd(image, shape);
    fftNd(kernel, shape);
    for (let i = 0; i < total.length; i += 2) {
      total[i] += image[i] * kernel[i] - image[i + 1] * kernel[i + 1];
      total[i + 1] += image[i] * kernel[i + 1] + image[i + 1] * kernel[i];
    }
  }
  fftNd(total, shape, 'inverse');
  return [Float64Array.from(places, (place) => total[place]), Float64Array.from(places, (place) => total[place + 1])];
}

function kernelOf(order: number, side: number, pixel: number): Float64Array {
  const kernel = new Float64Array(2 * side ** 2);
  for (let cell = 1; cell < side ** 2; cell++) {
    const x = signedIndex(cell % side, side);
    const y = signedIndex(Math.floor(cell / side), side);
    const size = pixel / (Math.PI * Math.sqrt(x * x + y * y));
    const angle = -(2 * order + 1) * Math.atan2(y, x);
    kernel[2 * cell] = size * Math.cos(angle);
    kernel[2 * cell + 1] = size * Math.sin(angle);
  }
  return kernel;
}
