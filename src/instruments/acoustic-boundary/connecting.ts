// The connecting operator K of Yang and Yang (2021), which gives the inner product of two waves at the time T from
// their drives. A drive is stored as [time][source], scaled by the root of each face's length.
import { type Matrix, timesVector, transposeTimesVector, zeroMatrix } from '../../math/dense/matrix';
import { fft, nextPowerOfTwo } from '../../math/fft';
import type { LinearOperator, Product } from '../../math/krylov';
import { addScaled } from '../../math/vectors';
import type { Echoes } from './echoes';
import type { Harmonics } from './harmonics';
import { alongFace } from './tank';

export interface Connecting {
  readonly steps: number;
  readonly sources: number;
  /** Half the running integral of the response between the sources, as [time][receiver][source]. */
  readonly integrals: Float64Array;
}

export function connectingOf({ faces, sources, response, timeStep, steps }: Echoes): Connecting {
  const count = sources.length;
  const integrals = new Float64Array((2 * steps + 1) * count ** 2);
  for (let pair = 0; pair < count ** 2; pair++) {
    const [receiver, column] = [sources[Math.floor(pair / count)], pair % count];
    const scale = (timeStep / 2) * Math.sqrt(faces[receiver].length / faces[sources[column]].length);
    let sum = 0;
    for (let time = 0; time <= 2 * steps; time++) {
      const value = scale * response[(time * faces.length + receiver) * count + column];
      integrals[time * count ** 2 + pair] = sum + value / 2;
      sum += value;
    }
  }
  return { steps, sources: count, integrals };
}

function hankelEntry({ steps, sources, integrals }: Connecting, sum: number, row: number, column: number): number {
  return integrals[((2 * steps - sum) * sources + row) * sources + column];
}

function toeplitzEntry({ sources, integrals }: Connecting, lag: number, row: number, column: number): number {
  const later = lag >= 0 ? integrals[(lag * sources + row) * sources + column] : 0;
  return lag <= 0 ? later + integrals[(-lag * sources + column) * sources + row] : later;
}

/** The paper's (6) in closed form. The times may lie one step beyond either end, if their sum is not negative. */
export const connectingEntry = (connecting: Connecting, time: number, row: number, otherTime: number, column: number) =>
  hankelEntry(connecting, time + otherTime, row, column) - toeplitzEntry(connecting, time - otherTime, row, column);

export const transformLength = (steps: number): number => nextPowerOfTwo(2 * steps - 1);

/** K by FFT along time. At each frequency it is one real matrix, on the real and then the imaginary parts. */
export function connectingOperator(connecting: Connecting): LinearOperator {
  const { steps, sources } = connecting;
  const matrices = frequencyMatrices(connecting);
  const line = new Float64Array(2 * transformLength(steps));
  const spectra = matrices.map(() => new Float64Array(2 * sources));
  const productBy =
    (multiply: typeof timesVector): Product =>
    (input, output) => {
      for (let source = 0; source < sources; source++) {
        line.fill(0);
        for (let time = 0; time < steps; time++) line[2 * time] = input[time * sources + source];
        fft(line);
        for (let term = 0; term < spectra.length; term++) {
          spectra[term][source] = line[2 * term];
          spectra[term][sources + source] = line[2 * term + 1];
        }
      }
      const images = matrices.map((matrix, term) => multiply(matrix, spectra[term]));
      for (let source = 0; source < sources; source++) {
        line.fill(0);
        for (let term = 0; term < images.length; term++) {
          // The real part of the inverse stands for the conjugate term too.
          const copies = term === 0 || term === images.length - 1 ? 1 : 2;
          line[2 * term] = copies * images[term][source];
          line[2 * term + 1] = copies * images[term][sources + source];
        }
        fft(line, 'inverse');
        for (let time = 0; time < steps; time++) output[time * sources + source] = line[2 * time];
      }
    };
  const size = steps * sources;
  return { rows: size, columns: size, apply: productBy(timesVector), applyTransposed: productBy(transposeTimesVector) };
}

/** A Hankel matrix acts on the conjugate spectrum, and a Toeplitz matrix on the spectrum itself. */
function frequencyMatrices(connecting: Connecting): Matrix[] {
  const { steps, sources } = connecting;
  const length = transformLength(steps);
  const matrices = Array.from({ length: length / 2 + 1 }, () => zeroMatrix(2 * sources, 2 * sources));
  const [hankel, toeplitz] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  for (let pair = 0; pair < sources ** 2; pair++) {
    const [row, column] = [Math.floor(pair / sources), pair % sources];
    hankel.fill(0);
    toeplitz.fill(0);
    for (let lag = 1 - steps; lag < steps; lag++) {
      hankel[2 * (lag + steps - 1)] = hankelEntry(connecting, lag + steps - 1, row, column);
      toeplitz[2 * ((lag + length) % length)] = toeplitzEntry(connecting, lag, row, column);
    }
    fft(hankel);
    fft(toeplitz);
    const [upper, lower] = [2 * sources * row + column, 2 * sources * (sources + row) + column];
    for (let term = 0; term < matrices.length; term++) {
      const { values } = matrices[term];
      values[upper] = hankel[2 * term] - toeplitz[2 * term];
      values[upper + sources] = hankel[2 * term + 1] + toeplitz[2 * term + 1];
      values[lower] = hankel[2 * term + 1] - toeplitz[2 * term + 1];
      values[lower + sources] = -hankel[2 * term] - toeplitz[2 * term];
    }
  }
  return matrices;
}

/** The paper's (9): for each harmonic function, its inner product with the wave of every unit drive. */
export function harmonicTargets(
  { faces, sources, response, timeStep, steps }: Echoes,
  harmonics: Harmonics,
): Float64Array[] {
  const gaussPoints = faces.map((face) => [-1, 1].map((side) => alongFace(face, side / Math.sqrt(12))));
  const meanOf = ([first, second]: Float64Array[]) => first.map((value, order) => (value + second[order]) / 2);
  const values = gaussPoints.map((points) => meanOf(points.map(harmonics.valuesAt)));
  const slopes = gaussPoints.map((points, face) =>
    meanOf(points.map((at) => harmonics.slopesAt(at, faces[face].normal))),
  );
  const perimeter = faces.reduce((sum, { length }) => sum + length, 0);
  const count = sources.length;
  return Array.from({ length: harmonics.count }, (_, order) => {
    // No flux leaves a harmonic function in all. What the quadrature leaves would be magnified by the wave's growing mean.
    const leak = faces.reduce((sum, { length }, face) => sum + length * slopes[face][order], 0) / perimeter;
    const heard = new Float64Array(steps * count);
    for (let row = 0; row < steps * faces.length; row++) {
      const face = row % faces.length;
      const start = Math.floor(row / faces.length) * count;
      addScaled(
        heard.subarray(start, start + count),
        faces[face].length * (slopes[face][order] - leak),
        response.subarray(row * count),
      );
    }
    return heard.map((_, unknown) => {
      const [time, column] = [Math.floor(unknown / count), unknown % count];
      const { length } = faces[sources[column]];
      let sum = (steps - time) * length * values[sources[column]][order];
      for (let lag = 0; time + lag < steps; lag++) sum -= (steps - time - lag) * heard[lag * count + column];
      return (timeStep * sum) / Math.sqrt(length);
    });
  });
}
