import { lazyKernelModule } from '../../../compute/kernel-module';
import type { Contour } from '../hull';

type Sum = (
  nodes: number,
  stride: number,
  values: number,
  x: number,
  y: number,
  result: number,
  ...room: number[]
) => void;

const kernelModule = lazyKernelModule<{ cauchySum: Sum; bukhgeimSum: Sum }>('cauchy');

/** The nodes that fill the last vector lie here, far from the disc. */
const farAway = 9;

/** Puts a contour and the pairs of each mode on it where the kernels read them. */
function load(contour: Contour, modes: readonly Float64Array[]) {
  const { kernels, reserve } = kernelModule();
  const count = contour.points.length / 2;
  const row = 4 * Math.ceil(count / 4);
  const room = reserve({
    nodes: 4 * row,
    values: 2 * modes.length * row,
    result: 2 * modes.length + 2,
    sums: 8 * modes.length,
  });
  const split = (pairs: Float64Array, target: Float32Array, padding: number) => {
    target.fill(padding, 0, 2 * row);
    for (let part = 0; part < 2 * count; part++) target[(part & 1) * row + (part >> 1)] = pairs[part];
  };
  split(contour.points, room.nodes, farAway);
  split(contour.steps, room.nodes.subarray(2 * row), 0);
  for (const [mode, pairs] of modes.entries()) split(pairs, room.values.subarray(2 * mode * row), 0);
  const run = (sum: Sum, x: number, y: number) =>
    sum(
      room.nodes.byteOffset,
      4 * row,
      room.values.byteOffset,
      x,
      y,
      room.result.byteOffset,
      modes.length,
      room.sums.byteOffset,
    );
  return { kernels, run, result: room.result };
}

/** At each point, Σ c · value over Σ c, or with `isMean` false over πi. c is dζ / (ζ − z). */
export function cauchySums(
  contour: Contour,
  values: Float64Array,
  points: Float64Array,
  isMean: boolean,
): Float64Array {
  const { kernels, run, result } = load(contour, [values]);
  const sums = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 2) {
    run(kernels.cauchySum, points[at], points[at + 1]);
    const real = isMean ? result[2] : 0;
    const imaginary = isMean ? result[3] : Math.PI;
    const square = real * real + imaginary * imaginary;
    sums[at] = (result[0] * real + result[1] * imaginary) / square;
    sums[at + 1] = (result[1] * real - result[0] * imaginary) / square;
  }
  return sums;
}

/**
 * Gives the function that sums Bukhgeim's integral of some modes at a point, as a pair for each mode. Its answer lasts until
 * the next sum. A closed contour lets constants through exactly, so those of the nearest node are taken out of its sum.
 */
export function bukhgeimSummer(contour: Contour, modes: readonly Float64Array[], isClosed: boolean) {
  const { kernels, run, result } = load(contour, modes);
  return (x: number, y: number): Float32Array => {
    result.fill(0);
    if (isClosed) {
      const nearest = nearestPair(contour.points, x, y);
      for (let part = 0; part < 2 * modes.length; part++) result[part] = modes[part >> 1][nearest + (part & 1)];
    }
    run(kernels.bukhgeimSum, x, y);
    return result;
  };
}

function nearestPair(points: Float64Array, x: number, y: number): number {
  let nearest = 0;
  let least = Number.POSITIVE_INFINITY;
  for (let at = 0; at < points.length; at += 2) {
    const square = (points[at] - x) ** 2 + (points[at + 1] - y) ** 2;
    if (square >= least) continue;
    nearest = at;
    least = square;
  }
  return nearest;
}
