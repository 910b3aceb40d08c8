// Radiative transport in the unit disc: sweeps along parallel chords, and the scattered light as angular modes on a grid.
import { type Matrix, matrixFromRows, matrixOf, product, transposeTimesVector } from '../../../math/dense/matrix';
import { gmres } from '../../../math/gmres';
import { bilinear } from '../../../math/interpolation';
import { InputError } from '../../../model/errors';
import { readMap, type SquareMap } from '../disc-data';

/** All for each radius of the disc. */
export interface Medium {
  readonly source: SquareMap;
  readonly scattering: SquareMap;
  readonly extinction: SquareMap;
  readonly anisotropy: number;
}

export interface Resolution {
  /** The grid's samples, and the chords and their steps, across the disc. */
  readonly side: number;
  readonly directions: number;
  readonly modes: number;
}

/** The radiance as [term][y][x]. Term 0 is its mean over the directions, and cos mθ and sin mθ follow for m = 1, 2, …. */
export interface Light {
  readonly side: number;
  readonly terms: Matrix;
}

const modeOf = (term: number) => Math.ceil(term / 2);
const waveOf = (term: number, angle: number) =>
  (term % 2 === 0 && term > 0 ? Math.sin : Math.cos)(modeOf(term) * angle);

/** What scattering sends in one direction, before μs. It multiplies mode m by gᵐ. */
export function scatteredToward({ side, terms }: Light, anisotropy: number, angle: number): SquareMap {
  const gains = new Float64Array(terms.rows).map((_, term) => anisotropy ** modeOf(term) * waveOf(term, angle));
  return { side, values: transposeTimesVector(terms, gains) };
}

/** The share of what a step emits that leaves it, for its optical depth. */
const escapingShare = (depth: number): number => (depth < 1e-9 ? 1 : -Math.expm1(-depth) / depth);

/** Modes that scattering weakens below this are left out. */
const leastGain = 1e-3;

export function solveTransport(medium: Medium, { side, directions, modes }: Resolution, onSweep: () => void): Light {
  const count = 1 + 2 * Math.min(modes, Math.ceil(Math.log(leastGain) / Math.log(medium.anisotropy)));
  const angles = Array.from({ length: directions }, (_, direction) => (2 * Math.PI * (direction + 0.5)) / directions);
  const sweeps = angles.map((angle) => sweepAlong(medium, side, angle));
  const analysis = matrixOf(
    count,
    directions,
    (term, direction) => ((term === 0 ? 1 : 2) * waveOf(term, angles[direction])) / directions,
  );
  const lightOf = (values: Float64Array): Light => ({ side, terms: { rows: count, columns: side * side, values } });
  const once = (light?: Light) => {
    onSweep();
    const radiances = sweeps.map((sweep, direction) =>
      sweep(light && scatteredToward(light, medium.anisotropy, angles[direction])),
    );
    return product(analysis, matrixFromRows(radiances)).values;
  };
  const lessScattered = (input: Float64Array, output: Float64Array) =>
    output.set(once(lightOf(input)).map((value, at) => input[at] - value));
  const { solution, hasConverged } = gmres(lessScattered, once(), { iterations: 200, tolerance: 1e-5, restart: 20 });
  if (!hasConverged)
    throw new InputError('The light in this medium does not settle. Lower the scattering or the radius.');
  return lightOf(solution);
}

/** Gives the function that finds the radiance in one direction on the grid: of some scattered light, or else of the source. */
function sweepAlong(medium: Medium, side: number, angle: number): (scattered?: SquareMap) => Float64Array {
  const [cosine, sine, steps] = [Math.cos(angle), Math.sin(angle), side - 1];
  const table = () => new Float32Array(side * side);
  const [xs, ys, passing, gains] = [table(), table(), table(), table()];
  for (let at = 0; at < side * side; at++) {
    const offset = (2 * Math.floor(at / side)) / steps - 1;
    const step = (2 * Math.sqrt(1 - offset * offset)) / steps;
    const along = step * ((at % side) - 0.5 - steps / 2);
    xs[at] = along * cosine - offset * sine;
    ys[at] = along * sine + offset * cosine;
    const depth = step * readMap(medium.extinction, xs[at], ys[at]);
    passing[at] = Math.exp(-depth);
    gains[at] = step * escapingShare(depth);
  }
  const scatterGains = gains.map((gain, at) => gain * readMap(medium.scattering, xs[at], ys[at]));
  const [columns, rows] = placesOnChords(side, cosine, sine);
  return (scattered) => {
    const [emitted, weights] = scattered ? [scattered, scatterGains] : [medium.source, gains];
    const onChords = new Float64Array(side * side);
    for (let entry = 0; entry < side * side; entry += side)
      for (let at = entry + 1; at < entry + side; at++)
        onChords[at] = onChords[at - 1] * passing[at] + weights[at] * readMap(emitted, xs[at], ys[at]);
    const onGrid = new Float64Array(side * side);
    for (let node = 0; node < onGrid.length; node++)
      onGrid[node] = bilinear(onChords, side, side, columns[node], rows[node]);
    return onGrid;
  };
}

/** The fractional step and chord of each node of the grid. A node outside the disc takes the nearest point of the rim. */
function placesOnChords(side: number, cosine: number, sine: number): Float32Array[] {
  const [columns, rows, half] = [new Float32Array(side * side), new Float32Array(side * side), (side - 1) / 2];
  for (let node = 0; node < side * side; node++) {
    const x = (node % side) / half - 1;
    const y = Math.floor(node / side) / half - 1;
    const shrink = 1 / Math.max(1, Math.sqrt(x * x + y * y) + 1e-9);
    const offset = shrink * (y * cosine - x * sine);
    columns[node] = half * (1 + (shrink * (x * cosine + y * sine)) / Math.sqrt(1 - offset * offset));
    rows[node] = half * (1 + offset);
  }
  return [columns, rows];
}

const raySteps = 400;

/** The radiance that leaves the rim at some angle, in a direction: the integral along the ray that ends there. */
export function radianceAtRim(medium: Medium, scattered: SquareMap, place: number, direction: number): number {
  const step = (2 * Math.cos(direction - place)) / raySteps;
  if (step <= 0) return 0;
  const [endX, endY, stepX, stepY] = [
    Math.cos(place),
    Math.sin(place),
    step * Math.cos(direction),
    step * Math.sin(direction),
  ];
  let radiance = 0;
  for (let back = raySteps - 0.5; back > 0; back--) {
    const x = endX - back * stepX;
    const y = endY - back * stepY;
    const emitted = readMap(medium.source, x, y) + readMap(medium.scattering, x, y) * readMap(scattered, x, y);
    // The trapezoidal rule, which is exact enough for such thin steps.
    const halfDepth = (step * readMap(medium.extinction, x, y)) / 2;
    radiance = (radiance * (1 - halfDepth) + step * emitted) / (1 + halfDepth);
  }
  return radiance;
}
