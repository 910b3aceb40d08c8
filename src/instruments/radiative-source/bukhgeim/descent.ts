// From the two modes at the order M down to the source. Each step solves ∂̄ Iₘ = −∂ Iₘ₊₂ − (μt − μs gᵐ⁺¹) Iₘ₊₁.
import { defineTask } from '../../../compute/task';
import { fftNd, nextPowerOfTwo, signedIndex } from '../../../math/fft';
import { imageSampler } from '../../../math/interpolation';
import { norm } from '../../../math/vectors';
import { mapOver, pointsIn } from '../../shared/plane-grid';
import { readMap } from '../disc-data';
import { contoursOf, isInHull, joined } from '../hull';
import { type Cells, complexSlope } from './cells';
import { chordSolver } from './chord';
import { cauchySums } from './contour-sums';
import type { Inverse, Modes } from './modes';

export interface Descent {
  readonly order: number;
  /** q on the work cells, for each radius of the disc. */
  readonly source: Float32Array;
  /** The norm of μa Im I₀, which would be 0 if the order were right and the data exact. */
  readonly imaginary: number;
}

/** The imaginary part is judged this far within the hull, in radii. */
const judgedGap = 0.08;

export const descend = defineTask(
  'radiative-source.descend',
  (input: { inverse: Inverse; modes: Modes; orders: readonly number[] }, context) => {
    const { inverse, modes, orders } = input;
    const { cells, data, anisotropy } = inverse;
    const [absorption, scattering] = [data.absorption, data.scattering].map((map) =>
      mapOver(cells.grid, (x, y) => readMap(map, x, y)),
    );
    const judged = mapOver(cells.grid, (x, y, cell) => (isInHull(data.hull, x, y, judgedGap) ? absorption[cell] : 0));
    const solveMode = modeSolver(inverse);
    const allSteps = orders.reduce((sum, order) => sum + order, 0);
    let stepsDone = 0;
    return orders.map((order): Descent => {
      let [upper, lower] = [order + 1, order].map((mode) => onAllCells(inverse, modes.inside, mode));
      for (let mode = order - 1; mode >= 0; mode--) {
        context.throwIfCancelled();
        context.reportProgress(stepsDone++ / allSteps);
        const lostShare = 1 - anisotropy ** (mode + 1);
        const drive = complexSlope(cells, upper).map(
          (slope, at) => -slope - (absorption[at >> 1] + lostShare * scattering[at >> 1]) * lower[at],
        );
        [upper, lower] = [lower, solveMode(drive, modes.onArc[mode])];
      }
      const slope = complexSlope(cells, upper);
      return {
        order,
        source: Float32Array.from(absorption, (loss, cell) => 2 * slope[2 * cell] + loss * lower[2 * cell]),
        imaginary: cells.grid.spacing[0] * norm(judged.map((loss, cell) => loss * lower[2 * cell + 1])),
      };
    });
  },
);

function onAllCells({ cells, modes }: Inverse, inside: Float32Array, mode: number): Float64Array {
  const pairs = new Float64Array(2 * cells.isInside.length);
  for (const [index, cell] of cells.inside.entries()) {
    const at = 2 * (index * modes + mode);
    pairs.set(inside.subarray(at, at + 2), 2 * cell);
  }
  return pairs;
}

/** Solves ∂̄ I = drive for given values on the arc: Pompeiu's integral, plus the analytic function that makes up the rest. */
function modeSolver(inverse: Inverse) {
  const { cells, data } = inverse;
  const { arc, chord, whole } = contoursOf(data.hull, data.radiance.rows);
  const detectors = pointsIn(arc.points);
  const solveChord = chordSolver(chord.points.length / 2, inverse);
  const integrate = pompeiuIntegral(cells);
  return (drive: Float64Array, onArc: Float64Array): Float64Array => {
    const parts = integrate(drive);
    const samplers = parts.map((part) => imageSampler(part, cells.grid));
    const rest = onArc.map((value, at) => value - samplers[at & 1](...detectors[at >> 1]));
    const onContour = joined(rest, solveChord(cauchySums(arc, rest, chord.points, false)));
    const analytic = cauchySums(whole, onContour, cells.centres, true);
    const mode = new Float64Array(drive.length);
    for (let at = 0; at < analytic.length; at++) {
      const cell = cells.inside[at >> 1];
      mode[2 * cell + (at & 1)] = parts[at & 1][cell] + analytic[at];
    }
    return mode;
  };
}

/** The convolution of pairs with 1 / πz, by padded Fourier transforms. It gives the real and the imaginary part. */
function pompeiuIntegral({ grid }: Cells): (pairs: Float64Array) => Float64Array[] {
  const [side] = grid.size;
  const padded = nextPowerOfTwo(2 * side - 1);
  const shape = [padded, padded];
  const kernel = new Float64Array(2 * padded * padded).map((_, at) => {
    const [x, y] = [signedIndex((at >> 1) % padded, padded), signedIndex(Math.floor((at >> 1) / padded), padded)];
    return at < 2 ? 0 : (grid.spacing[0] * (at & 1 ? -y : x)) / (Math.PI * (x * x + y * y));
  });
  fftNd(kernel, shape);
  const spectrum = new Float64Array(kernel.length);
  return (pairs) => {
    spectrum.fill(0);
    for (let row = 0; row < side; row++)
      spectrum.set(pairs.subarray(2 * row * side, 2 * (row + 1) * side), 2 * row * padded);
    fftNd(spectrum, shape);
    for (let at = 0; at < spectrum.length; at += 2) {
      const real = spectrum[at];
      spectrum[at] = real * kernel[at] - spectrum[at + 1] * kernel[at + 1];
      spectrum[at + 1] = real * kernel[at + 1] + spectrum[at + 1] * kernel[at];
    }
    fftNd(spectrum, shape, 'inverse');
    return [0, 1].map((part) =>
      new Float64Array(side * side).map(
        (_, cell) => spectrum[2 * (Math.floor(cell / side) * padded + (cell % side)) + part],
      ),
    );
  };
}
