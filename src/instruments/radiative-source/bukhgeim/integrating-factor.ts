// h(z, θ): the factor e^h turns the attenuated transport equation into the plain one, and has no negative angular modes.
import { defineTask, sharedFloats } from '../../../compute/task';
import { type Matrix, matrixOf, product, rowsOf, timesVector } from '../../../math/dense/matrix';
import { bilinear } from '../../../math/interpolation';
import { clamp } from '../../../math/scalar';
import { readMap, type SquareMap } from '../disc-data';

/** Each direction has one chord more than this, with so many steps each. */
const steps = 128;
const side = steps + 1;

/** In shared memory: Re h as [direction][chord][step], and Im h, which is constant along a chord, as [direction][chord]. */
export interface FactorTable {
  readonly directions: number;
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
}

const chordAngle = (chord: number) => (Math.PI * chord) / steps;

/** On Chebyshev's points, the Hilbert transform turns a sine series into a cosine series. */
function hilbertTransform(): Matrix {
  const cosines = matrixOf(side, steps - 1, (chord, k) => Math.cos((k + 1) * chordAngle(chord)));
  return product(
    cosines,
    matrixOf(steps - 1, side, (k, chord) => (2 / steps) * Math.sin((k + 1) * chordAngle(chord))),
  );
}

/** h = (r + i H r) / 2 − b, where b is the integral of the extinction up to a point, and r that along the whole chord. */
export const tabulateFactor = defineTask(
  'radiative-source.factor',
  ({ extinction, directions }: { extinction: SquareMap; directions: number }, context): FactorTable => {
    const [real, imaginary] = [sharedFloats(directions * side * side), sharedFloats(directions * side)];
    const hilbert = hilbertTransform();
    for (let direction = 0; direction < directions; direction++) {
      context.throwIfCancelled();
      const [cosine, sine] = [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * direction) / directions));
      const wholes = new Float64Array(side).map((_, chord) => {
        const [half, offset] = [Math.sin(chordAngle(chord)), Math.cos(chordAngle(chord))];
        const row = real.subarray((direction * side + chord) * side, (direction * side + chord + 1) * side);
        let behind = 0;
        for (let step = 0; step < steps; step++) {
          const along = half * ((2 * step + 1) / steps - 1);
          behind +=
            (readMap(extinction, along * cosine - offset * sine, along * sine + offset * cosine) * 2 * half) / steps;
          row[step + 1] = -behind;
        }
        for (let step = 0; step < side; step++) row[step] += behind / 2;
        return behind;
      });
      imaginary.set(
        timesVector(hilbert, wholes).map((value) => value / 2),
        direction * side,
      );
    }
    return { directions, real, imaginary };
  },
);

/** Functions of the direction, and their angular modes. Each answer lasts until the next call of its function. */
export function angularCalculus({ directions, real, imaginary }: FactorTable, modes: number) {
  const wavesOf = (wave: (angle: number) => number) =>
    rowsOf(matrixOf(modes, directions, (mode, t) => wave((2 * Math.PI * mode * t) / directions)));
  const [cosines, sines] = [wavesOf(Math.cos), wavesOf(Math.sin)];
  const tables = Array.from({ length: directions }, (_, t) => real.subarray(t * side * side, (t + 1) * side * side));
  const [powers, amplitudes] = [new Float64Array(2 * directions), new Float64Array(2 * modes)];
  return {
    /** e^(sign · h) at a point, as a pair for each direction. */
    exponentials(x: number, y: number, sign: 1 | -1): Float64Array {
      for (let t = 0; t < directions; t++) {
        const offset = clamp(y * cosines[1][t] - x * sines[1][t], -1, 1);
        const along = (x * cosines[1][t] + y * sines[1][t]) / (Math.sqrt(1 - offset * offset) + 1e-12);
        const chord = (Math.acos(offset) / Math.PI) * steps;
        const size = Math.exp(sign * bilinear(tables[t], side, side, ((along + 1) * steps) / 2, chord));
        const phase = sign * bilinear(imaginary, side, directions, chord, t);
        powers[2 * t] = size * Math.cos(phase);
        powers[2 * t + 1] = size * Math.sin(phase);
      }
      return powers;
    },
    /** The mean over the directions of some pairs times e^(sign · imθ), as a pair for each m. */
    modesOf(pairs: Float64Array, sign: 1 | -1): Float64Array {
      for (let mode = 0; mode < modes; mode++) {
        const [cosine, sine] = [cosines[mode], sines[mode]];
        let realSum = 0;
        let imaginarySum = 0;
        for (let t = 0; t < directions; t++) {
          realSum += pairs[2 * t] * cosine[t] - sign * pairs[2 * t + 1] * sine[t];
          imaginarySum += pairs[2 * t + 1] * cosine[t] + sign * pairs[2 * t] * sine[t];
        }
        amplitudes[2 * mode] = realSum / directions;
        amplitudes[2 * mode + 1] = imaginarySum / directions;
      }
      return amplitudes;
    },
  };
}
