import { fft, nextPowerOfTwo } from '../math/fft';
import { lazyKernelModule } from './kernel-module';

interface Kernels {
  loadLines(
    samples: number,
    lines: number,
    columns: number,
    weights: number,
    positions: number,
    heights: number,
    inverseDistance: number,
  ): void;
  padLines(samples: number, length: number, columns: number, fade: number, fadeLength: number): void;
  convolve(samples: number, length: number, twiddles: number, factors: number): void;
  storeLines(samples: number, length: number, first: number, count: number, target: number, stride: number): void;
}

const kernelModule = lazyKernelModule<Kernels>('line-filter');
const lanes = 4;
/** The share of a line's length over which its end values fade to zero. */
const fadeShare = 0.45;

export interface LineFilterShape {
  readonly lines: number;
  readonly columns: number;
  /** The columns to give back. They may reach beyond both ends of a line. */
  readonly firstOutput: number;
  readonly outputColumns: number;
  /** Pads with zeros, and so far that nothing wraps round. */
  readonly zeroPadded?: boolean;
}

/** Weights, pads and convolves the lines of one image. Each line's result is independent of the others, bit for bit. */
export interface LineFilter {
  /** Fill it with [line][column]. */
  readonly input: Float32Array;
  /** Fill it with a factor for each column. */
  readonly weights: Float32Array;
  /** For the cosine weight, fill them with u for each column and v for each line. */
  readonly positions: Float32Array;
  readonly heights: Float32Array;
  /** Gives [output column][line], until the next call. With a distance D, it also weights by D / √(D² + u² + v²). */
  apply(distance?: number): Float32Array;
}

/** The length of the circular convolution. Wrapping a little beyond half of it is harmless for a kernel that is flat there. */
export function paddedLength({ columns, firstOutput, outputColumns, zeroPadded }: LineFilterShape): number {
  if (zeroPadded) return nextPowerOfTwo(2 * Math.max(8, columns, columns - firstOutput, firstOutput + outputColumns));
  return nextPowerOfTwo(Math.max(16, (1 + 2 * fadeShare) * Math.max(columns, outputColumns)));
}

/**
 * `response` is the spectrum of a real kernel, as `paddedLength` pairs of (re, im).
 *
 * Lines are padded with their end values, faded by cos². For an object wider than the view, that leaves far less of a
 * bright rim than zeros do. A thread can use one filter at a time.
 */
export function createLineFilter(shape: LineFilterShape, response: Float64Array): LineFilter {
  const { lines, columns, firstOutput, outputColumns } = shape;
  const length = paddedLength(shape);
  const groups = Math.ceil(lines / lanes);
  const { kernels, reserve } = kernelModule();
  const { samples, twiddles, factors, fade, input, weights, positions, heights, output } = reserve({
    samples: length * lanes,
    twiddles: length,
    factors: 2 * length,
    fade: shape.zeroPadded ? 0 : Math.floor(fadeShare * columns),
    input: groups * lanes * columns,
    weights: columns,
    positions: columns,
    heights: groups * lanes,
    output: outputColumns * lines,
  });
  fillTwiddles(twiddles);
  fillFactors(factors, response);
  fade.set(fade.map((_, i) => Math.cos((Math.PI / 2) * ((i + 1) / (fade.length + 1))) ** 2));
  for (const array of [input, positions, heights]) array.fill(0);

  function apply(distance = Number.POSITIVE_INFINITY): Float32Array {
    const buffer = samples.byteOffset;
    // Last group first: its unused lanes spill into the next column's first lines, which are stored later.
    for (let line = (groups - 1) * lanes; line >= 0; line -= lanes) {
      const [from, height] = [input.byteOffset + 4 * line * columns, heights.byteOffset + 4 * line];
      kernels.loadLines(buffer, from, columns, weights.byteOffset, positions.byteOffset, height, 1 / distance);
      kernels.padLines(buffer, length, columns, fade.byteOffset, fade.length);
      kernels.convolve(buffer, length, twiddles.byteOffset, factors.byteOffset);
      kernels.storeLines(buffer, length, firstOutput, outputColumns, output.byteOffset + 4 * line, lines);
    }
    return output;
  }
  return { input: input.subarray(0, lines * columns), weights, positions, heights: heights.subarray(0, lines), apply };
}

/** The spectrum of a kernel given by its signed lag in samples. */
export function responseOf(length: number, kernel: (lag: number) => number): Float64Array {
  const pairs = new Float64Array(2 * length);
  for (let i = 0; i < length; i++) pairs[2 * i] = kernel(2 * i < length ? i : i - length);
  fft(pairs);
  return pairs;
}

/** What the kernels' Fourier transform of `twiddles.length / 2` terms needs. */
export function fillTwiddles(twiddles: Float32Array): void {
  const count = twiddles.length / 2;
  for (let k = 0; k < count; k++) {
    twiddles[2 * k] = Math.cos((2 * Math.PI * k) / count);
    twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / count);
  }
}

/**
 * With even and odd samples as real and imaginary parts, filtering makes term Z[k] into A Z[k] + B conj(Z[−k]).
 * Let S and Δ be half the sum and half the difference of the response at k and at k + N/2, and θ = 2πk/N.
 * Then A = S − Δ sin θ and B = iΔ cos θ. Both also carry the scale of the inverse transform.
 */
function fillFactors(factors: Float32Array, response: Float64Array): void {
  const count = response.length / 4;
  for (let index = 0; index < count; index++) {
    const k = reverseBits(index, Math.log2(count));
    const scaled = (part: number, sign: number) =>
      (response[2 * k + part] + sign * response[2 * (k + count) + part]) / (2 * count);
    const [sine, cosine] = [Math.sin((Math.PI * k) / count), Math.cos((Math.PI * k) / count)];
    factors[4 * index] = scaled(0, 1) - scaled(0, -1) * sine;
    factors[4 * index + 1] = scaled(1, 1) - scaled(1, -1) * sine;
    factors[4 * index + 2] = -scaled(1, -1) * cosine;
    factors[4 * index + 3] = scaled(0, -1) * cosine;
  }
}

export function reverseBits(value: number, bits: number): number {
  let reversed = 0;
  for (let bit = 0; bit < bits; bit++) reversed = (reversed << 1) | ((value >> bit) & 1);
  return reversed;
}
