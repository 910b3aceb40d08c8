// Functions of depth on a uniform mesh: polynomials that may jump from interval to interval, or cubic B-splines.
import { legendre } from '../../math/quadrature';
import { clamp } from '../../math/scalar';

/** A linear measure of a function, such as its value at a point: the weights of a few of its coefficients. */
export interface Functional {
  readonly indices: readonly number[];
  readonly weights: ArrayLike<number>;
}

/** On a node, which of its two intervals counts. */
export type Side = -1 | 1;

export interface Space {
  /** The number of coefficients. */
  readonly size: number;
  /** The borders of its intervals, from 0 to the length. */
  readonly nodes: readonly number[];
  at(depth: number, side?: Side): { readonly value: Functional; readonly slope: Functional };
}

export function measure({ indices, weights }: Functional, coefficients: Float64Array): number {
  let sum = 0;
  for (let term = 0; term < indices.length; term++) sum += weights[term] * coefficients[indices[term]];
  return sum;
}

/** `shapesAt` gives the functions of an interval, and their slopes, for t from 0 to 1. */
function spaceOf(
  length: number,
  intervals: number,
  size: number,
  shapesAt: (
    interval: number,
    t: number,
  ) => { indices: number[]; values: ArrayLike<number>; slopes: ArrayLike<number> },
): Space {
  return {
    size,
    nodes: Array.from({ length: intervals + 1 }, (_, node) => (node * length) / intervals),
    at(depth, side = 1) {
      const place = (depth * intervals) / length;
      const interval = clamp(Math.floor(place + side * 1e-9), 0, intervals - 1);
      const { indices, values, slopes } = shapesAt(interval, place - interval);
      return {
        value: { indices, weights: values },
        slope: { indices, weights: Array.from(slopes, (slope) => (slope * intervals) / length) },
      };
    },
  };
}

export function polynomialSpace(length: number, intervals: number, degree: number): Space {
  return spaceOf(length, intervals, intervals * (degree + 1), (interval, t) => {
    const { values, slopes } = legendre(degree, 2 * t - 1);
    return {
      indices: Array.from(values, (_, k) => interval * (degree + 1) + k),
      values,
      slopes: slopes.map((slope) => 2 * slope),
    };
  });
}

/** With `hasFlatEnds`, the outermost function on each side joins its mirror image, which leaves no slope on the faces. */
export function splineSpace(length: number, intervals: number, hasFlatEnds = false): Space {
  const folded = (index: number) => intervals - Math.abs(intervals - Math.abs(index - 1));
  return spaceOf(length, intervals, intervals + (hasFlatEnds ? 1 : 3), (interval, t) => ({
    indices: [0, 1, 2, 3].map((k) => (hasFlatEnds ? folded(interval + k) : interval + k)),
    values: [(1 - t) ** 3, 3 * t ** 3 - 6 * t ** 2 + 4, -3 * t ** 3 + 3 * t ** 2 + 3 * t + 1, t ** 3].map(
      (value) => value / 6,
    ),
    slopes: [-((1 - t) ** 2), 3 * t ** 2 - 4 * t, -3 * t ** 2 + 2 * t + 1, t ** 2].map((slope) => slope / 2),
  }));
}
